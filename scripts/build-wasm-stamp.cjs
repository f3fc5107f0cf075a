// Ties a built plugin to the sources that it was built from, so that a test can tell a stale one.
const { createHash } = require("node:crypto");
const { readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..");
const crate = join(root, "packages/swc-plugin");
const SECTION = "ownkey-sources";

/** The texts that the plugin is built from. The runtime counts as what it compiles to. */
function readSources() {
  const rust = readdirSync(join(crate, "src"), { recursive: true })
    .filter((file) => file.endsWith(".rs"))
    .map((file) => `src/${file.replaceAll("\\", "/")}`)
    .sort();
  const files = ["Cargo.toml", "Cargo.lock", "abi-1.15/Cargo.toml", ...rust];
  const tables = ["packages/babel-plugin/src/analysis/tools.json", "dist/runtime/helpers.tsv"];
  return [...files.map((file) => join(crate, file)), ...tables.map((file) => join(root, file))].map(
    (path) => readFileSync(path, "utf8"),
  );
}

const digest = (sources) => createHash("sha256").update(JSON.stringify(sources)).digest();

/** A custom section of a Wasm module. It is short enough for one-byte lengths. */
function section(sources) {
  const content = Buffer.concat([Buffer.of(SECTION.length), Buffer.from(SECTION), digest(sources)]);
  return Buffer.concat([Buffer.of(0, content.length), content]);
}

const stamp = (wasm) => Buffer.concat([wasm, section(readSources())]);

function isBuiltFrom(wasm, sources) {
  const wanted = section(sources);
  return wasm.subarray(-wanted.length).equals(wanted);
}

module.exports = { stamp, isBuiltFrom, readSources };
