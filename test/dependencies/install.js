// A project with the libraries of testbed/dependencies, and every package guarded.
const fs = require("node:fs");
const { join } = require("node:path");
const { root } = require("../support/testbed");

const LIBRARIES = join(root, "test/testbed/dependencies/node_modules");

/** Hard links, since Node would follow a symbolic one out of the project. */
function linkTree(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map((folder) => join(folder, entry.name));
    if (entry.name.startsWith(".")) continue;
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isFile()) linkOrCopy(source, target);
  }
}

function linkOrCopy(source, target) {
  try {
    fs.linkSync(source, target);
  } catch {
    fs.copyFileSync(source, target);
  }
}

function installLibraries(folder, files) {
  linkTree(LIBRARIES, join(folder, "node_modules"));
  fs.symlinkSync(root, join(folder, "node_modules/ownkey"), "junction");
  const all = { "package.json": "{}", "ownkey.config.json": '{ "packages": ["*"] }', ...files };
  for (const [name, text] of Object.entries(all)) fs.writeFileSync(join(folder, name), text);
}

/** A real package with a pin that ownkey ships. It is an earlier release than the pin was made on. */
const PATHVAL = {
  "node_modules/pathval/package.json": { name: "pathval", version: "1.1.0" },
  "node_modules/pathval/index.js": fs.readFileSync(join(LIBRARIES, "old-pathval/index.js"), "utf8"),
};

module.exports = { installLibraries, LIBRARIES, PATHVAL };
