// What the pages say in their code, other than a command's output.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { runInNewContext } = require("node:vm");
const { root } = require("../support/testbed");
const { twins } = require("../support/twins");
const { filesIn, readPage } = require("./pages");
const { ownkey, readerProject } = require("./transcript");

const pages = filesIn(root, /\.md$/);

/** `a; // was 1, is now 2`, `a; // threw, is now 2` or `a; // still 1`. */
const CLAIM = /^(.*); \/\/ (?:still (.*)|(?:threw|was (.*)), is now (.*))$/gm;

const examples = pages.flatMap((name) =>
  readPage(join(root, name))
    .parts.filter(({ language, code }) => language === "js" && code.match(CLAIM))
    .map(({ code, line }) => ({ place: `${name}:${line}`, code })),
);

describe.each(examples)("the example at $place", ({ code }) => {
  const claims = [...code.matchAll(CLAIM)];
  const program = code.replace(CLAIM, "claim(() => $1);");

  function valuesOf(text) {
    const values = [];
    function claim(read) {
      try {
        values.push(JSON.stringify(read()));
      } catch {
        values.push("threw");
      }
    }
    runInNewContext(text, { claim });
    return values;
  }
  const asJson = (text) => text && JSON.stringify(runInNewContext(text));

  test("says what happens without ownkey", () => {
    const before = claims.map(([, , still, was]) => still ?? was);
    expect(valuesOf(program)).toEqual(before.map((text) => (text ? asJson(text) : "threw")));
  });

  test("and with it", () => {
    const after = claims.map(([, , still, , now]) => asJson(still ?? now));
    expect(valuesOf(twins.babel(program, { filename: "example.js" }))).toEqual(after);
  });
});

test("each flag that a page gives to a command is in its --help", async () => {
  const text = pages.map((name) => readFileSync(join(root, name), "utf8")).join("\n");
  const uses = [...text.matchAll(/ownkey (\w+) ([^`\n&|#]*)/g)].map(([, command, rest]) => ({
    command,
    flags: rest.split(/(?:^| )-- /)[0].match(/(?<=^| )--\w[\w-]*/g) ?? [],
  }));
  const project = readerProject();
  const helps = new Map();
  for (const { command, flags } of uses.filter(({ flags }) => flags.length > 0)) {
    if (!helps.has(command)) {
      helps.set(command, await project.output(process.execPath, [ownkey, command, "--help"]));
    }
    const known = helps.get(command).match(/--[\w-]+/g);
    expect([command, flags.filter((flag) => !known.includes(flag))]).toEqual([command, []]);
  }
  expect(helps.size).toBeGreaterThan(0);
});

test("the stored files of formats.md open", async () => {
  const project = readerProject().write({
    "ownkey.config.json": {},
    "src/lodash.js": "",
    "node_modules/settings/package.json": { name: "settings", version: "1.0.0" },
    "node_modules/settings/lib/merge.js": "for (var key in source) {\n}\n",
  });
  const files = readPage(join(root, "docs/formats.md")).parts.filter(({ file }) => file);
  project.write(Object.fromEntries(files.map(({ file, code }) => [file, code])));
  const run = (...args) => project.output(process.execPath, [ownkey, ...args]);
  expect(await run("scan", "--packages=settings", "--format=json")).toContain(
    '"loosenedBy": "pin"',
  );
  expect(await run("check")).toContain("Passed");
});
