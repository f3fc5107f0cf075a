// Puts each part's figures between its markers in docs/performance.md, and the chart beside it.
// The terminal gets more detail.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { writeAtomically } = require("../../dist/core/src");
const { root } = require("../../test/support/testbed");
const { drawChart } = require("./chart");
const { conditions, format, ratio, table } = require("./markdown");
const { growthTable, HOSTS, startupSection, VARIANTS } = require("./sections");

const PAGE = join(root, "docs/performance.md");
const CHART = "performance.svg";

/** By the part of the benchmark whose result they take. */
const BLOCKS = {
  runtime: runtimeBlock,
  build: buildBlock,
  size: ({ growth }) => [growthTable(growth)],
  startup: startupSection,
};

function runtimeBlock(engines) {
  const line = (title, figureOf) => [title, ...engines.map((each) => ratio(figureOf(each)))];
  const libraries = (micro) =>
    engines[0].rows.flatMap(({ library }, index) =>
      Boolean(library.micro) === micro
        ? [line(library.name, ({ rows }) => rows[index].figures.ownkey)]
        : [],
    );
  return [
    `![Run time of each library with ownkey and guarded by hand](${CHART})`,
    table(
      ["Over untransformed", ...engines.map(({ engine }) => engine.title)],
      [
        ...libraries(false),
        line("**Geometric mean**", ({ mean }) => mean.ownkey),
        ...["by-hand", "control"].map((name) => line(VARIANTS[name], ({ mean }) => mean[name])),
        ...libraries(true),
      ],
    ),
  ];
}

function buildBlock({ engine, corpora }) {
  const rows = corpora.flatMap(({ title, hosts }) =>
    hosts.map(({ host, time, memory }, index) => [
      index === 0 ? title : "",
      HOSTS[host],
      time.under.toFixed(2),
      ratio(time),
      memory.value.toFixed(2),
    ]),
  );
  return [table([`On ${engine.title}`, "Host", "Seconds without", "Time", "Memory"], rows)];
}

/** The text of the page up to a part's figures, and after them. */
function around(part) {
  const text = readFileSync(PAGE, "utf8");
  const [first, last] = [`<!-- ${part}:start -->`, `<!-- ${part}:end -->`];
  const [start, end] = [text.indexOf(first), text.indexOf(last)];
  if (start === -1 || end < start) throw new Error(`${PAGE} needs ${first} and then ${last}.`);
  return { before: text.slice(0, start + first.length), after: text.slice(end) };
}

const partsOnPage = ({ only }) => only.filter((part) => Object.hasOwn(BLOCKS, part));

/** A page without its markers should fail before the measuring. */
const checkPage = (flags) => partsOnPage(flags).forEach(around);

async function writePage(results, flags) {
  for (const part of partsOnPage(flags)) {
    const markdown = await format([...BLOCKS[part](results[part]), conditions(flags)]);
    const { before, after } = around(part);
    writeAtomically(PAGE, [before, markdown.trim(), after].join("\n\n"));
  }
  if (results.runtime) writeAtomically(join(root, "docs", CHART), drawChart(results.runtime));
}

module.exports = { checkPage, writePage };
