const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Project } = require("../support/project");
const { root } = require("../support/testbed");
const { brokenLinks, filesIn, resolves } = require("./pages");

test("every link between pages leads to a file and a heading", () => {
  expect(brokenLinks(root)).toEqual([]);
});

test("so does every page that a message or a comment names", () => {
  const broken = filesIn(root, /\.([cm]?[jt]s|rs)$/).flatMap((file) =>
    [...readFileSync(join(root, file), "utf8").matchAll(/\b(docs\/[\w-]+\.md)(?:#([\w-]+))?/g)]
      .filter(([, page, anchor]) => !resolves(join(root, page), anchor))
      .map(([link]) => `${file}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("a missing file or heading is found", () => {
  const { dir } = new Project({
    "a.md": "# A\n[1](#a) [2](#b) [3](sub/b.md#the-b-file) [4](sub/b.md#a) ![5](c.svg)",
    "sub/b.md": "## The `b` file!\n[6](../a.md)",
  });
  expect(brokenLinks(dir)).toEqual(["a.md: #b", "a.md: sub/b.md#a", "a.md: c.svg"]);
});
