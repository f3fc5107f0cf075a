// Each command that a page shows with its output is run, in one project for the page. The files
// that the page shows are written as they come. `setups/<page>.js` may prepare more: it maps a
// heading to a function that gets the project when that heading is reached.
const { existsSync } = require("node:fs");
const { basename, join } = require("node:path");
const { testOnPosix } = require("../support/project");
const { root } = require("../support/testbed");
const { filesIn, parsePage, readPage } = require("./pages");
const { readerProject, replay } = require("./transcript");

const pages = filesIn(root, /\.md$/).map((name) => ({ name, ...readPage(join(root, name)) }));

const isTranscript = ({ language }) => language === "console";

function setupsOf(name) {
  const file = join(__dirname, "setups", `${basename(name, ".md")}.js`);
  return new Map(Object.entries(existsSync(file) ? require(file) : {}));
}

testOnPosix.each(pages.filter(({ parts }) => parts.some(isTranscript)))(
  "$name shows what its commands print",
  async ({ name, parts }) => {
    const setups = setupsOf(name);
    expect(parts.map(({ heading }) => heading)).toEqual(expect.arrayContaining([...setups.keys()]));
    const project = readerProject();
    for (const part of parts) {
      await setups.get(part.heading)?.(project);
      if (part.file) project.write({ [part.file]: part.code });
      if (!isTranscript(part)) continue;
      const { shown, printed } = await replay(project, part.code);
      expect(printed).toBe(shown);
    }
  },
);

/** Whether a block may hold output that is not compared. */
function escapes({ language, code }) {
  if (code === undefined) return false;
  if (language === "console") return !code.startsWith("$ ");
  return !/^(sh|[jt]sx?|jsonc?|toml|yaml|dockerfile)$/.test(language) || /^\$ /m.test(code);
}

test("no page shows output in another kind of block", () => {
  const places = pages.flatMap(({ name, parts }) =>
    parts.filter(escapes).map(({ line }) => `${name}:${line}`),
  );
  expect(places).toEqual([]);
});

describe("these checks can fail", () => {
  test.each([
    "```\nok\n```",
    "```text\nok\n```",
    "```console\nok\n```",
    "```sh\n$ a\n```",
    "    ok",
  ])("on the block %j", (text) => expect(parsePage(text).parts.map(escapes)).toEqual([true]));

  testOnPosix.each([
    ["$ seq 3\n1\n2\n3\n", true],
    ["$ seq 3\n...\n3\n", true],
    ["$ seq 3\n1\n3\n", false],
    ["$ seq 3\n1\n...\n2\n", false],
    ["$ seq 3\n", false],
    ["$ echo a.c >&2\na.c\n$ false\n$ echo $?\n1\n", true],
    ["$ echo abc\na.c\n", false],
  ])("%j agrees: %s", async (block, agrees) => {
    const { shown, printed } = await replay(readerProject(), block);
    expect(printed === shown).toBe(agrees);
  });
});
