// The targets for default options, and whether the results meet them.

const MEAN_RUN_TIME = 1.06;
const SHORT_LOOPS = { 22: 1.3, 24: 1.45 };
const WORST_RUN_TIME = 1.3;
const WARM_START = 1.25;

/** Returns { title, bound, limit, value, unit, met } for each target that was measured. */
function judge({ runtime = [], build, size, startup }) {
  return [
    ...runtime.filter(({ engine }) => engine.family === "Node").flatMap(runtimeTargets),
    ...(build ? buildTargets(build.corpora) : []),
    ...(size ? sizeTargets(size) : []),
    ...atMost(
      WARM_START,
      "Start with a warm cache",
      (startup?.engines ?? []).map(({ engine, mean }) => [engine.title, mean.warm.value]),
    ),
  ];
}

function runtimeTargets({ engine, rows, mean }) {
  if (!mean?.ownkey) return [];
  const ratios = rows
    .filter(({ library }) => !library.micro)
    .map(({ library, figures }) => [library.name, figures.ownkey.value]);
  const shortLoops = rows
    .filter(({ library }) => library.name === "vue-props")
    .map(({ library, figures }) => [library.name, figures.ownkey.value]);
  return [
    ...atMost(MEAN_RUN_TIME, `Run time on ${engine.title}`, [
      [`mean of ${ratios.length}`, mean.ownkey.value],
    ]),
    ...atMost(WORST_RUN_TIME, `Slowest library on ${engine.title}`, ratios),
    ...atMost(SHORT_LOOPS[/\d+/.exec(engine.title)], `Short loops on ${engine.title}`, shortLoops),
  ];
}

function buildTargets(corpora) {
  const cases = (name, quantity) =>
    corpora.flatMap(({ title, hosts }) =>
      hosts.filter(({ host }) => host === name).map((row) => [title, row[quantity].value]),
    );
  const speedups = corpora.flatMap(({ title, speedup }) =>
    speedup ? [[title, speedup.value]] : [],
  );
  return [
    ...atMost(1.4, "Babel twin over Babel alone", cases("babel", "time")),
    ...atMost(1.15, "Babel twin beside three presets", cases("babel-presets", "time")),
    ...atMost(1.3, "SWC twin over an idle plugin", cases("swc-idle", "time")),
    ...atLeast(2, "Speed of the SWC twin over the Babel twin", speedups),
    ...atMost(1.5, "Peak memory over Babel alone", cases("babel", "memory")),
    ...atMost(1.5, "Peak memory over SWC alone", cases("swc", "memory")),
  ];
}

function sizeTargets({ growth, runtime }) {
  const bundles = growth.filter(({ isBundle }) => isBundle);
  return [
    ...bundles.flatMap((row) => atMost(0.03, "Growth", [[row.title, row.growth]], "percent")),
    ...atMost(1000, "Runtime", [["default options", runtime.defaults.bytes]], "bytes"),
    ...atMost(1000, "Runtime", [["all of enforce mode", runtime.all.bytes]], "bytes"),
  ];
}

const atMost = (...target) => judgeWorst("at most", (value, limit) => value - limit, ...target);
const atLeast = (...target) => judgeWorst("at least", (value, limit) => limit - value, ...target);

/** `cases` are [name, value]. The one furthest on the wrong side of the limit decides. */
function judgeWorst(bound, excess, limit, title, cases, unit = "ratio") {
  if (cases.length === 0) return [];
  const [name, value] = cases.toSorted(([, a], [, b]) => excess(b, a))[0];
  return [
    { title: `${title}: ${name}`, bound, limit, value, unit, met: excess(value, limit) <= 0 },
  ];
}

module.exports = { judge };
