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

/** The recipe with source maps turned on: by `flags` for its command, or by an `edit` of its files. */
function withMaps({ files, command, ...rest }, { flags = "", edit: [from, to] = ["", ""] } = {}) {
  const edited = Object.entries(files).map(([name, text]) => [name, text.replace(from, to)]);
  return { ...rest, files: Object.fromEntries(edited), command: `${command} ${flags}` };
}

module.exports = { readRecipes, withMaps };
