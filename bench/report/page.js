// Puts the figures between the markers of docs/performance.md, and the chart beside it.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { writeAtomically } = require("../../dist/core/src");
const { root } = require("../../test/support/testbed");

const PAGE = join(root, "docs/performance.md");
const CHART = "performance.svg";

/** The page's blocks of figures, and the parts of the benchmark that fill each. */
const BLOCKS = { figures: ["runtime", "build", "size"], startup: ["startup"] };

/** The blocks that these parts fill. Throws if that would leave one half done. */
function blocksOf(parts) {
  const blocks = Object.keys(BLOCKS).filter((name) =>
    BLOCKS[name].some((part) => parts.includes(part)),
  );
  const missing = blocks.flatMap((name) => BLOCKS[name]).filter((part) => !parts.includes(part));
  if (missing.length > 0) throw new Error(`--write also needs ${missing.join(" and ")}.`);
  blocks.forEach(around);
  return blocks;
}

/** The text of the page up to a block's figures, and after them. */
function around(name) {
  const text = readFileSync(PAGE, "utf8");
  const [first, last] = [`<!-- ${name}:start -->`, `<!-- ${name}:end -->`];
  const [start, end] = [text.indexOf(first), text.indexOf(last)];
  if (start === -1 || end < start) throw new Error(`${PAGE} needs ${first} and then ${last}.`);
  return { before: text.slice(0, start + first.length), after: text.slice(end) };
}

function writeBlock(name, markdown, svg) {
  const { before, after } = around(name);
  const image = svg
    ? [`![Run time of each library with ownkey and guarded by hand](${CHART})`]
    : [];
  if (svg) writeAtomically(join(root, "docs", CHART), svg);
  writeAtomically(PAGE, [before, ...image, markdown.trim(), after].join("\n\n"));
}

module.exports = { blocksOf, writeBlock };
