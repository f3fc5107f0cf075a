// The results of measure.js as Markdown, and as figures for the targets.
const { table } = require("../report/markdown");

const TITLES = {
  polluting: "Old releases that pollute: found at a line that `run` confirms",
  mended: "Mended releases: no `pollution` finding",
  libraries: "Other libraries: no `pollution` finding",
  tables: 'Releases that fail on "constructor": `dictionary` at a confirmed line',
};

const total = (rows, count) => rows.reduce((sum, row) => sum + count(row), 0);
const share = (rows) => total(rows, ({ isMet }) => isMet) / rows.length;
const perLines = (rows, lines, count) =>
  (lines * total(rows, count)) / total(rows, (row) => row.lines);

function auditFigures({ groups, stillOpen }) {
  const [polluting, mended, libraries, tables] = Object.keys(TITLES).map((name) =>
    groups[name].flat(),
  );
  return {
    found: share(polluting),
    silent: share(mended),
    silentIfClosed: share(mended.filter(({ name }) => !stillOpen.includes(name))),
    noise: perLines(libraries, 100_000, ({ audited }) => audited.length),
    tables: share(tables),
    dictionaries: perLines(libraries, 1000, ({ dictionaries }) => dictionaries),
  };
}

function auditSection(results) {
  const { groups, stillOpen, times } = results;
  const met = (rows, name) => `${total(rows, (row) => row[name])} of ${rows.length}`;
  const line = ([name, title]) => {
    const [rows, [, heldOut]] = [groups[name].flat(), groups[name]];
    const counts = [({ audited }) => audited.length, ({ linted }) => linted.length].map((count) =>
      total(rows, count),
    );
    return [
      title,
      total(rows, ({ lines }) => lines),
      met(rows, "isMet"),
      met(heldOut, "isMet"),
      counts[0],
      met(rows, "isMetByLint"),
      counts[1],
    ];
  };
  const missed = Object.values(groups)
    .flat(2)
    .filter(({ isMet }) => !isMet)
    .map(({ name }) => name);
  return [
    "### Audit",
    table(
      [
        "Corpus",
        "Lines",
        "`audit`",
        "Held out",
        "Findings",
        "`detect-object-injection`",
        "Warnings",
      ],
      Object.entries(TITLES).map(line),
    ),
    `Not met: ${missed.join(", ") || "none"}. Of those, another call still pollutes through: ${stillOpen.join(", ") || "none"}.`,
    `\`dictionary\` has ${auditFigures(results).dictionaries.toFixed(2)} findings in 1,000 lines of the other libraries.`,
    table(
      ["CPU time", "`audit` over `scan`"],
      times.overScan.map(([name, ratio]) => [name, ratio.toFixed(2)]),
    ),
    `Ten copies of lodash in one file take ${times.growth.toFixed(1)} times as long as one.`,
  ];
}

module.exports = { auditFigures, auditSection };
