// The targets for default options, and whether the results meet them.

const { auditFigures } = require("./audit/report");

const MEAN_RUN_TIME = 1.08;
const WORST_RUN_TIME = 1.3;
const SHORT_LOOPS = 1.35;
const BARE_LOOP_ON_BUN = 2.5;
const VERIFY_SECONDS = 10;
const WARM_START = 1.2;

/** Returns { title, bound, limit, value, unit, met } for each target that was measured. */
function judge({ runtime = [], build, size, startup, audit, verify = [] }) {
  return [
    ...runtime.flatMap(runtimeTargets),
    ...(build ? buildTargets(build.corpora) : []),
    ...(size ? sizeTargets(size) : []),
    ...atMost(
      VERIFY_SECONDS,
      "Seconds to verify 10 MB",
      verify.map(({ title, seconds }) => [title, seconds]),
    ),
    ...(audit ? auditTargets(audit) : []),
    ...atMost(
      WARM_START,
      "Start with a warm cache",
      (startup?.engines ?? []).map(({ engine, mean }) => [engine.title, mean.warm.value]),
    ),
  ];
}

function runtimeTargets({ engine, rows, mean }) {
  const ratiosOf = (test) =>
    rows
      .filter(({ library, figures }) => figures.ownkey && test(library))
      .map(({ library, figures }) => [library.name, figures.ownkey.value]);
  const named = (wanted) => ratiosOf(({ name }) => name === wanted);
  const on = `on ${engine.title}`;
  if (engine.family === "Bun") return atMost(BARE_LOOP_ON_BUN, `Bare loop ${on}`, named("loop"));

  const ratios = ratiosOf(({ micro }) => !micro);
  const means = mean?.ownkey ? [[`mean of ${ratios.length}`, mean.ownkey.value]] : [];
  return [
    ...atMost(MEAN_RUN_TIME, `Run time ${on}`, means),
    ...atMost(WORST_RUN_TIME, `Slowest library ${on}`, ratios),
    ...atMost(SHORT_LOOPS, `Short loops ${on}`, named("vue-props")),
  ];
}

function buildTargets(corpora) {
  const cases = (name, quantity, among = corpora) =>
    among.flatMap(({ title, hosts }) =>
      hosts.filter(({ host }) => host === name).map((row) => [title, row[quantity].value]),
    );
  const speedups = corpora.flatMap(({ title, speedup }) =>
    speedup ? [[title, speedup.value]] : [],
  );
  const large = corpora.filter(({ name }) => name !== "small");
  return [
    ...atMost(1.2, "Babel twin over Babel alone", cases("babel", "time", large)),
    ...atMost(1.15, "Babel twin beside three presets", cases("babel-presets", "time")),
    ...atMost(1.3, "SWC twin over an idle plugin", cases("swc-idle", "time")),
    ...atLeast(2, "Speed of the SWC twin over the Babel twin", speedups),
    ...atMost(1.5, "Peak memory over Babel alone", cases("babel", "memory")),
    ...atMost(1.5, "Peak memory over SWC alone", cases("swc", "memory")),
  ];
}

function sizeTargets({ growth }) {
  const documented = growth.filter(({ isDocumented }) => isDocumented);
  return documented.flatMap((row) => atMost(0.03, "Growth", [[row.title, row.growth]], "percent"));
}

function auditTargets(audit) {
  const { found, silent, silentIfClosed, noise, tables } = auditFigures(audit);
  return [
    ...atLeast(0.95, "Audit", [["polluting releases found", found]], "percent"),
    ...atLeast(0.85, "Audit", [["mended releases with no finding", silent]], "percent"),
    ...atLeast(
      0.85,
      "Audit",
      [["the same, of those that no call pollutes", silentIfClosed]],
      "percent",
    ),
    ...atMost(5, "Audit", [["findings in 100,000 lines of other libraries", noise]]),
    ...atLeast(0.8, "Audit", [['bugs on "constructor" found', tables]], "percent"),
    ...atMost(2, "Audit over scan", audit.times.overScan),
    ...atMost(10, "Audit", [["time at ten times the size", audit.times.growth]]),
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
