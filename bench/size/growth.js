// How much ownkey adds to each library, and to bundles of them.
const { readFileSync } = require("node:fs");
const { twins } = require("../../test/support/twins");
const { gzippedBytes } = require("./gzip");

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
  bundles.push(await transformedByFile("that bundle, transformed file by file", others, twin));
  return [...rows, ...bundles.map((row) => ({ ...row, isBundle: true }))];
}

/** Each library is already one file, so it holds one copy of the helpers. */
async function transformedWhole(title, subjects) {
  const size = (variant) => gzippedBytes(exportAll(subjects.map(({ files }) => files[variant])));
  return toRow(title, await size("untransformed"), await size("ownkey"));
}

/** As in a bundler's plugin: each source file gets its own copy of the helpers it uses. */
async function transformedByFile(title, subjects, twin) {
  const entry = exportAll(subjects.map(({ library }) => library.entry));
  const load = ({ path }) => ({
    contents: twins[twin](readFileSync(path, "utf8"), { filename: path }),
  });
  const plugin = { name: "ownkey", setup: (build) => build.onLoad({ filter: /\.m?js$/ }, load) };
  return toRow(title, await gzippedBytes(entry), await gzippedBytes(entry, [plugin]));
}

const exportAll = (paths) =>
  paths.map((path, index) => `export * as m${index} from ${JSON.stringify(path)};`).join("\n");

const toRow = (title, before, after) => ({ title, before, after, growth: after / before - 1 });

module.exports = { measureGrowth };
