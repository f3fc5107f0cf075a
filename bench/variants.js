// Writes each variant of a library to a file.
const { writeFileSync } = require("node:fs");
const { basename, join } = require("node:path");
const { twins } = require("../test/support/twins");
const { guardByHand } = require("./by-hand");
const { bundle } = require("./libraries");

function variantPath(folder, library, variant) {
  return join(folder, `${library.name}.${variant}.${library.format === "esm" ? "mjs" : "cjs"}`);
}

/** Builds the untransformed library and the named variants. Returns their paths by name. */
function buildVariants(library, names, { folder, twin }) {
  const source = bundle(library);
  const sourceType = library.format === "esm" ? "module" : "script";
  const builders = {
    untransformed: () => source,
    control: () => source,
    ownkey: (filename) => twins[twin](source, { filename, sourceType }),
    "by-hand": () => guardByHand(source, sourceType, library.name),
  };
  return Object.fromEntries(
    ["untransformed", ...names].map((name) => {
      const path = variantPath(folder, library, name);
      writeFileSync(path, builders[name](basename(path)));
      return [name, path];
    }),
  );
}

module.exports = { buildVariants, variantPath };
