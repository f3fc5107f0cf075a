// Reads the recipes of a page of the docs.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("./testbed");

/** By heading: the files, the packages to install and the command. A section without a command is none. */
function readRecipes(page) {
  const sections = readFileSync(join(root, "docs", page), "utf8")
    .split(/^## /m)
    .slice(1);
  return Object.fromEntries(
    sections
      .filter((text) => text.includes("```sh"))
      .map((text) => {
        const files = [...text.matchAll(/^`(\S+)`\n\n```\w+\n([^]*?)```/gm)];
        const [, packages, command] = /```sh\n(?:npm install (?:-D )?(.*)\n)?(.*)\n```/.exec(text);
        const recipe = {
          files: Object.fromEntries(files.map(([, name, content]) => [name, content])),
          packages: ["ownkey", ...(packages?.split(" ") ?? [])],
          command,
        };
        return [text.split("\n", 1)[0], recipe];
      }),
  );
}

module.exports = { readRecipes };
