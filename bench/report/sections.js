// The results as Markdown, for the terminal.
const { auditSection } = require("../audit/report");
const { CONCESSIONS } = require("../by-hand");
const { judge } = require("../targets");
const { verifySection } = require("../verify/measure");
const { conditions, format, ratio, table } = require("./markdown");

const VARIANTS = { ownkey: "ownkey", earlier: "Earlier", "by-hand": "By hand", control: "Control" };
const HOSTS = {
  babel: "Babel",
  "babel-presets": "Babel with three presets",
  swc: "SWC",
  "swc-idle": "SWC with an idle plugin",
  "swc-idle-import": 'The same, `helpers: "import"`',
};
const UNITS = {
  ratio: (value) => value.toFixed(3),
  percent: (value) => `${(value * 100).toFixed(2)}%`,
  bytes: (value) => `${value.toLocaleString("en-US")} B`,
};

function describeResults(results, flags) {
  const { runtime, build, size, startup, audit, verify } = results;
  const blocks = [
    conditions(flags),
    ...(runtime ? [...runtime.flatMap(runtimeSection), ...concessions(runtime[0].rows)] : []),
    ...(build ? buildSection(build) : []),
    ...(size ? sizeSection(size) : []),
    ...(startup ? startupSection(startup) : []),
    ...(audit ? auditSection(audit) : []),
    ...(verify ? verifySection(verify) : []),
  ];
  return format(blocks);
}

function runtimeSection({ engine, rows, mean }) {
  const variants = Object.keys(VARIANTS).filter((variant) => variant in rows[0].figures);
  const line = (title, figures) => [title, ...variants.map((variant) => ratio(figures[variant]))];
  const libraries = rows.filter(({ library }) => !library.micro);
  const micros = rows.filter(({ library }) => library.micro);
  return [
    `### Run time on ${engine.title}`,
    table(
      ["Over untransformed", ...variants.map((variant) => VARIANTS[variant])],
      [
        ...libraries.map(({ library, figures }) => line(library.name, figures)),
        ...(mean ? [line("**Geometric mean**", mean)] : []),
        ...micros.map(({ library, figures }) => line(`${library.name} (not in the mean)`, figures)),
      ],
    ),
    ...rows.flatMap(({ library, figures }) => {
      const why = figures["by-hand"]?.broken;
      return why ? [`Guarding by hand breaks ${library.name}: \`${JSON.stringify(why)}\``] : [];
    }),
  ];
}

function concessions(rows) {
  const notes = rows
    .filter(({ library, figures }) => figures["by-hand"] && CONCESSIONS[library.name])
    .map(({ library: { name } }) => `${name} \`${CONCESSIONS[name].join("`, `")}\``);
  if (notes.length === 0) return [];
  return [
    `Reads left unguarded by hand, because the library breaks otherwise: ${notes.join("; ")}.`,
  ];
}

function buildSection({ engine, corpora }) {
  const input = ({ title, bytes }) => `${title}, ${(bytes / 1e6).toFixed(1)} MB`;
  const both = ({ under, over }, digits) => `${under.toFixed(digits)} → ${over.toFixed(digits)}`;
  const speedups = corpora.filter(({ speedup }) => speedup);
  return [
    `### Build on ${engine.title}, without the plugin → with it`,
    table(
      ["Input", "Host", "Seconds", "Time ratio", "CPU ratio", "Peak MB", "Memory ratio"],
      corpora.flatMap((corpus) =>
        corpus.hosts.map(({ host, time, cpu, memory }) => [
          input(corpus),
          HOSTS[host],
          ...[both(time, 2), ratio(time), ratio(cpu), both(memory, 0), ratio(memory)],
        ]),
      ),
    ),
    table(
      ["Input", "Speed of the SWC plugin over the Babel plugin"],
      speedups.map(({ title, speedup }) => [title, ratio(speedup)]),
    ),
  ];
}

function sizeSection({ growth, runtime }) {
  const { bytes } = UNITS;
  return [
    "### Size",
    growthTable(growth),
    table(
      ["Imported from `ownkey/runtime`", "Helpers", "Size"],
      [
        ["reads and calls alone", runtime.reads.helpers, bytes(runtime.reads.bytes)],
        ["every form, default options", runtime.defaults.helpers, bytes(runtime.defaults.bytes)],
        ["all of enforce mode", runtime.all.helpers, bytes(runtime.all.bytes)],
      ],
    ),
  ];
}

function growthTable(growth) {
  const count = (bytes) => bytes.toLocaleString("en-US");
  return table(
    ["Minified and gzipped", "Bytes", "Added", "Growth"],
    growth.map(({ title, before, after, growth }) => [
      title,
      count(before),
      count(after - before),
      UNITS.percent(growth),
    ]),
  );
}

function startupSection({ engines, disk }) {
  const span = ([low, high], digits) => `${low.toFixed(digits)} to ${high.toFixed(digits)}`;
  const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(0)} MB`;
  return [
    table(
      ["Over plain Node", "Warm cache", "Cold cache"],
      engines.flatMap(({ engine, count, mean, warm, cold, large, largeFiles }) => [
        [
          `${engine.title}, geometric mean of ${count} programs`,
          ratio(mean.warm),
          mean.cold.value.toFixed(1),
        ],
        ["The lowest and highest of them", span(warm, 2), span(cold, 1)],
        [
          `One program of ${largeFiles.toLocaleString("en-US")} files`,
          ratio(large.warm),
          large.cold.value.toFixed(1),
        ],
      ]),
    ),
    `With every file of every package in it, the cache has ${disk.files.toLocaleString("en-US")} entries and ` +
      `${megabytes(disk.bytes)}, for ${megabytes(disk.sourceBytes)} of scripts.`,
  ];
}

/** The manual gives figures, not goals. */
function describeTargets(results) {
  const targets = judge(results);
  if (targets.length === 0) return "";
  const rows = targets.map(({ title, bound, limit, value, unit, met }) => [
    title,
    `${bound} ${UNITS[unit](limit).replace(/\.?0+(?=%?$)/, "")}`,
    UNITS[unit](value),
    met ? "met" : "**missed**",
  ]);
  return format(["### Targets", table(["Target", "Limit", "Measured", "Result"], rows)]);
}

module.exports = { describeResults, describeTargets, growthTable, startupSection, HOSTS, VARIANTS };
