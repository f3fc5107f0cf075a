// Renders the READMEs of four packages to HTML.
const { testbedText } = require("./data");

function prepare({ marked }) {
  const pages = ["acorn", "ajv", "qs", "ramda"].map((name) => testbedText(`${name}/README.md`));
  return () => pages.map((page) => marked.parse(page));
}

module.exports = { prepare, warmUpRuns: 70, runsPerTurn: 1 };
