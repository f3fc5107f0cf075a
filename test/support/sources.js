// Source text that shows whether it was guarded.

/** Evaluates to "undefined" when guarded, and to "function" when not. */
const PROBE = `((key) => typeof {}[key])("constructor")`;
const GUARDED = "undefined";
const UNGUARDED = "function";

const commonJsProbe = `module.exports = ${PROBE};`;
const moduleProbe = `export default ${PROBE};`;

/** Three dependencies, to opt in or leave. */
const dependencies = {
  "node_modules/old/package.json": { name: "old", version: "1.0.0" },
  "node_modules/old/index.js": commonJsProbe,
  "node_modules/@new/one/package.json": { name: "@new/one", type: "module", main: "index.js" },
  "node_modules/@new/one/index.js": moduleProbe,
  "node_modules/other/package.json": { name: "other", version: "1.0.0" },
  "node_modules/other/index.js": commonJsProbe,
};

/** The guard before the throw moves its line and its column. */
const thrower = `export function fail(table, key) {
  for (const name in table) table[name] = 0;
  if (!table[key]) throw new Error("no such key");
}
`;

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

module.exports = {
  PROBE,
  GUARDED,
  UNGUARDED,
  commonJsProbe,
  moduleProbe,
  dependencies,
  thrower,
  utf16,
};
