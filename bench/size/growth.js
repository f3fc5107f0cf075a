// How much ownkey adds to each library, and to bundles of them.
const { join } = require("node:path");
const ownkey = require("ownkey/esbuild");
const testbed = require("../../test/dependencies/install");
const { LIBRARIES } = require("../libraries");
const { gzippedBytes } = require("./gzip");
const { webpackBytes } = require("./webpack");

/** The libraries, and what they depend on. */
const PACKAGES = [
  ...LIBRARIES.filter(({ micro }) => !micro).map(({ name }) => name),
  ...["reactivity", "runtime-core", "runtime-dom", "shared"].map((name) => `@vue/${name}`),
  "source-map",
  "immer",
];

/** A small library, of which the helpers are a large share. */
const IMMER = join(testbed.LIBRARIES, "immer/dist/immer.mjs");

/** `subjects` are { library, files }. Returns rows of { title, before, after, growth, isDocumented }. */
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
  const entry = exportAll(others.map(({ library }) => library.entry));
  return [
    ...rows,
    ...bundles,
    { ...(await throughBabelLoader("that bundle", entry)), isDocumented: true },
    { ...(await throughEsbuild(entry, { compiler: twin })), isDocumented: true },
    await throughEsbuild(entry, { compiler: twin, helpers: "inline" }),
    await throughBabelLoader("Immer alone", exportAll([IMMER])),
  ];
}

/** Each library is already one file, so it holds one copy of the helpers. */
async function transformedWhole(title, subjects) {
  const size = (variant) => gzippedBytes(exportAll(subjects.map(({ files }) => files[variant])));
  return toRow(title, await size("untransformed"), await size("ownkey"));
}

/** The README's Babel config, with the libraries selected. */
async function throughBabelLoader(what, entry) {
  const plugin = [require.resolve("ownkey/babel"), { packages: PACKAGES }];
  const title = `${what}, by webpack with \`ownkey/babel\``;
  return toRow(title, await webpackBytes(entry, []), await webpackBytes(entry, [plugin]));
}

async function throughEsbuild(entry, options) {
  const plugin = ownkey({ ...options, packages: PACKAGES });
  const how = options.helpers ? `\`helpers: "${options.helpers}"\`` : "`ownkey/esbuild`";
  const title = `that bundle, by esbuild with ${how}`;
  return toRow(title, await gzippedBytes(entry), await gzippedBytes(entry, [plugin]));
}

const exportAll = (paths) =>
  paths.map((path, index) => `export * as m${index} from ${JSON.stringify(path)};`).join("\n");

const toRow = (title, before, after) => ({ title, before, after, growth: after / before - 1 });

module.exports = { measureGrowth };
