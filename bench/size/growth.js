// How much ownkey adds to each library, and to bundles of them.
const ownkey = require("ownkey/esbuild");
const { LIBRARIES } = require("../libraries");
const { gzippedBytes } = require("./gzip");

/** The libraries, and what they depend on. */
const PACKAGES = [
  ...LIBRARIES.filter(({ micro }) => !micro).map(({ name }) => name),
  ...["reactivity", "runtime-core", "runtime-dom", "shared"].map((name) => `@vue/${name}`),
  "source-map",
];

/** `subjects` are { library, files }. Returns rows of { title, before, after, growth, isBundle }. */
async function measureGrowth(subjects, twin) {
  const rows = [];
  for (const subject of subjects)
    rows.push(await transformedWhole(subject.library.name, [subject]));
  if (subjects.length < 2) return rows;

  const bundles = [await transformedWhole(`bundle of all ${subjects.length}`, subjects)];
  // The compiler is several times the size of the others together, and would hide their growth.
  const others = subjects.filter(({ library }) => library.name !== "typescript");
  if (others.length < subjects.length) {
    bundles.push(await transformedWhole("bundle without typescript", others));
  }
  for (const helpers of ["import", "inline"]) {
    bundles.push(await transformedByFile(others, twin, helpers));
  }
  return [...rows, ...bundles.map((row) => ({ ...row, isBundle: true }))];
}

/** Each library is already one file, so it holds one copy of the helpers. */
async function transformedWhole(title, subjects) {
  const size = (variant) => gzippedBytes(exportAll(subjects.map(({ files }) => files[variant])));
  return toRow(title, await size("untransformed"), await size("ownkey"));
}

/** The bundler plugins import the helpers by default, and the twins on their own inline them. */
async function transformedByFile(subjects, twin, helpers) {
  const entry = exportAll(subjects.map(({ library }) => library.entry));
  const plugin = ownkey({ helpers, compiler: twin, packages: PACKAGES });
  const title = `that bundle, file by file, \`helpers: "${helpers}"\``;
  return toRow(title, await gzippedBytes(entry), await gzippedBytes(entry, [plugin]));
}

const exportAll = (paths) =>
  paths.map((path, index) => `export * as m${index} from ${JSON.stringify(path)};`).join("\n");

const toRow = (title, before, after) => ({ title, before, after, growth: after / before - 1 });

module.exports = { measureGrowth };
