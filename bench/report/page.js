// Puts the figures between the markers of docs/performance.md, and the chart beside it.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { writeAtomically } = require("../../dist/core/src");
const { root } = require("../../test/support/testbed");

const PAGE = join(root, "docs/performance.md");
const CHART = "performance.svg";
const START = "<!-- figures:start -->";
const END = "<!-- figures:end -->";

/** The text of the page up to its figures, and after them. */
function readPage() {
  const text = readFileSync(PAGE, "utf8");
  const [start, end] = [text.indexOf(START), text.indexOf(END)];
  if (start === -1 || end < start) throw new Error(`${PAGE} needs ${START} and then ${END}.`);
  return { before: text.slice(0, start + START.length), after: text.slice(end) };
}

function writePage(markdown, svg) {
  const { before, after } = readPage();
  const image = `![Run time of each library with ownkey and guarded by hand](${CHART})`;
  writeAtomically(join(root, "docs", CHART), svg);
  writeAtomically(PAGE, [before, image, markdown.trim(), after].join("\n\n"));
}

module.exports = { readPage, writePage };
