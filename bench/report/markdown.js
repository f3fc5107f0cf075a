// What the reports for the terminal and for the manual are both made of.
const { cpus } = require("node:os");

// Loaded late, since jest cannot load it, and tests use the rest.
const format = (blocks) => require("prettier").format(blocks.join("\n\n"), { parser: "markdown" });

function conditions({ rounds, time }) {
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${process.platform} ${process.arch}`;
  return `Measured on ${machine}, with \`--rounds ${rounds} --time ${time}\`.`;
}

function ratio(figure) {
  if (!figure) return "none";
  if (figure.broken) return "broken";
  const [value, low, high] = [figure.value, figure.low, figure.high].map((n) => n.toFixed(2));
  return figure.rounds.length > 1 ? `${value} (${low}–${high})` : value;
}

function table(header, rows) {
  if (rows.length === 0) return "";
  const lines = [header, header.map(() => "-"), ...rows];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

module.exports = { conditions, format, ratio, table };
