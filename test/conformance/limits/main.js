// Measures how the cost of compiling grows, and where it stops: node test/conformance/limits/main.js
const { Command, Option } = require("commander");
const { twins } = require("../../support/twins");
const { attempt, ceiling } = require("./attempt");
const { DEEP, WIDE } = require("./shapes");

const DEEPEST = 20_000;
/** Chains that the plugin leaves flat, and so accepts at length. */
const LONG_CHAINS = { "a[b][c]": 100, "a[b] + a[c]": 100, "else if": 100 };

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const ratio = (one, other, field) => (one[field] / Math.max(other[field], 1)).toFixed(1);

function heading(...titles) {
  console.log();
  row(...titles);
  row(...titles.map(() => "---"));
}

function printGrowth(twin, isWanted) {
  heading(
    twin,
    "Size",
    "Time, 10x over 1x",
    "Memory, 10x over 1x",
    "Time over host",
    "Memory over host",
  );
  for (const shape of [...Object.keys(WIDE), ...Object.keys(LONG_CHAINS)].filter(isWanted)) {
    const usual = WIDE[shape]?.usual ?? LONG_CHAINS[shape];
    const small = attempt({ twin, shape, size: usual });
    const large = attempt({ twin, shape, size: usual * 10 });
    const host = attempt({ twin, shape, size: usual * 10, alone: true });
    const error = small.error ?? large.error ?? host.error;
    const ratios = (other) => ["milliseconds", "kilobytes"].map((of) => ratio(large, other, of));
    row(shape, usual * 10, ...(error ? [error] : [...ratios(small), ...ratios(host)]));
  }
}

function printDepth(twin, isWanted) {
  heading(twin, "Host alone", "With the plugin", "Beyond that");
  const shown = ({ size, error }) => (error ? size : `${size} or more`);
  for (const shape of Object.keys(DEEP).filter(isWanted)) {
    const host = ceiling({ twin, shape, alone: true }, DEEPEST);
    const plugin = ceiling({ twin, shape }, DEEPEST);
    row(
      shape,
      shown(host),
      shown(plugin),
      plugin.error?.replace(/^ownkey: .*?:\d+:\d+: (.*?)[.,] .*/, "refused: $1") ?? "",
    );
  }
}

const TABLES = { growth: printGrowth, depth: printDepth };
const list = (flags, description, choices, chosen = choices) =>
  new Option(flags, description).choices(choices).default(chosen);

new Command("node test/conformance/limits/main.js")
  .addOption(list("--twin <names...>", "the twins", Object.keys(twins), ["babel", "swc"]))
  .addOption(list("--table <names...>", "what to measure", Object.keys(TABLES)))
  .addOption(list("--shape <names...>", "the sources", Object.keys({ ...WIDE, ...DEEP })))
  .action((chosen) => {
    for (const table of chosen.table) {
      for (const twin of chosen.twin) TABLES[table](twin, (shape) => chosen.shape.includes(shape));
    }
  })
  .parse();
