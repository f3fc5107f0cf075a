const { chmodSync, cpSync, lstatSync, symlinkSync } = require("node:fs");
const { testOnPosix } = require("../../../test/support/project");
const { ENCODINGS, latin1, lines, project } = require("./project");

const PIN = "pin";
const SETUP = lines(
  "class Shape { get area() { return 1; } }",
  "Object.assign(globalThis, {",
  "  o: Object.create({ inherited: 1 }), shape: new Shape(), c: 'constructor', a: 'area',",
  "  see: (value) => console.log(String(value)),",
  "});",
);
const LOOP = "for (const k in o) see(k);";

/** A project whose files have all been run under watch. */
function watched(files, flags = []) {
  const loads = Object.keys(files).map((name) => `require(${JSON.stringify(`./${name}`)});`);
  const p = project({ ...files, "main.js": SETUP + lines(...loads) });
  const { status, stdout } = p.ownkey(["run", ...flags, "--", process.execPath, "main.js"]);
  expect(status).toBe(0);
  return { ...p, output: stdout };
}

/** Nothing goes wrong, though `pin` warns of each guard that it switches off. */
function expectPinned(p) {
  const { status, stderr } = p.ownkey(PIN);
  expect([status, stderr.replace(/.*switches the guard off.*\n/g, "")]).toEqual([0, ""]);
}

function enforced(p, flags = []) {
  expect(p.ownkey(["build", ".", "-d", "../out", ...flags]).status).toBe(0);
  return p.node(["../out/main.js"]).stdout;
}

describe("places its comment", () => {
  const L = "// ownkey: loops=inherited";
  const OFF = "// ownkey: lookups=off";
  // Each case is the expected file. What pin is to insert stands between « and ».
  const CASES = {
    "above a loop, at its indentation": `{\n\t// why\n«\t${L}\n»\t${LOOP}\n}`,
    "on the first line": `«${L}\n»${LOOP}`,
    "after a shebang": `#!/usr/bin/env node\n«${L}\n»${LOOP}`,
    "after a directive and a file comment": `// ownkey-file: order=standard\n"use strict";\n«${L}\n»${LOOP}`,
    "on the one of two equal loops that relied": `let o = { own: 1 };\n${LOOP}\no = globalThis.o;\n«${L}\n»${LOOP}`,
    "above a label": `«${L}\n»outer: for (const k in o) { see(k); continue outer; }`,
    "above `else for` when that takes in no other loop": `«${L}\n»if (!o) see(0); else ${LOOP}`,
    "inside `else for` when it would": `if (!o) for (const k in o); else«\n  ${L}\n » ${LOOP}`,
    "inside an `else for` that starts a line": `if (!o) {\n} else«\n  ${L}\n » ${LOOP}`,
    "above a one-line function": `«${L}\n»function f() { ${LOOP} }\nf();`,
    "inside minified code": `for(var j in{})see(j);«\n  ${L}\n  »for(var k in o)see(k)`,
    "above a case's statement": `switch (1) {\n  case 1:«\n    ${L}\n   » ${LOOP}\n}`,
    "inside a template literal's code": `see(\`a\n  \${(() => {«\n    ${L}\n   » for (const k in o) return k; })()}\n\`);`,
    "outside a template literal's text": `«${OFF}\n»see(\`a\n\${shape[c].name}\n\`);`,
    "where semicolons are left out": `see(1)\n;«\n  ${OFF}\n  »[shape[c].name].forEach(see)\n«${L}\n»for (const k in o) see(k)`,
    "without parting `return` from its value": `function f() {\n  return {«\n    ${OFF}\n   » x: shape[c].name, y: {}[c + 1] };\n}\nsee(f().x);`,
    "above an object property": `see({\n  x: {}[a],\n«  ${OFF}\n»  y: shape[c].name,\n}.y);`,
    "above a class member": `class A {\n  x = {}[a];\n«  ${OFF}\n»  y = shape[c].name;\n}\nsee(new A().y);`,
    "above a pattern's property": `const {\n«  ${OFF}\n»  [c]: maker,\n} = shape;\nsee(maker.name);`,
    "once for two settings": `«${L} lookups=off\n»for (const k in shape[c] && o) see(k);`,
    "after an override that is there": `// ownkey: loops=own order=standard -- old\n«${L}\n»${LOOP}`,
    "after an override on the same line": `/* ownkey: loops=own */«\n  ${L}\n » ${LOOP}`,
    "above another comment on the same line": `«${L}\n»/* c8 ignore next */ ${LOOP}`,
    "above comments that aim at the next line": `// why\n«${L}\n»// @ts-expect-error: old\n/* eslint-disable-next-line guard-for-in */\n${LOOP}`,
    "within a line that such a comment aims at": `// eslint-disable-next-line\nfor (const j in {}); «/* ownkey: loops=inherited */ »${LOOP}`,
    "within a line that such a comment ends": `see(1); «/* ownkey: loops=inherited */ »${LOOP} // eslint-disable-line`,
    "after a comment that ends on the line": `/* a\n*/«\n  ${L}\n » ${LOOP}`,
    "with the line end of its own line": `see(1);\n«${L}\r\n»${LOOP}\r\nsee(2);\n`,
  };
  const cases = Object.entries(CASES).map(([title, text], i) => [title, `${i}.js`, text]);
  const after = (text) => text.replace(/[«»]/g, "");
  let p;

  beforeAll(() => {
    p = watched(
      Object.fromEntries(cases.map(([, name, text]) => [name, text.replace(/«[^»]*»/g, "")])),
    );
    expectPinned(p);
  });

  test.each(cases)("%s", (_, name, text) => expect(p.unreasoned(name)).toBe(after(text)));

  test("so that the enforced program does what the original did", () => {
    expect(enforced(p)).toBe(p.output);
  });

  test("and does nothing the second time", () => {
    const { status, stdout } = p.ownkey(PIN);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^Nothing to add\. Already pinned: \d+ sites\.\n$/),
    ]);
    for (const [, name, text] of cases) expect(p.unreasoned(name)).toBe(after(text));
  });
});

test("pins TypeScript, JSX, decorators and components", () => {
  const OFF = "// ownkey: lookups=off";
  const files = {
    "export.ts": `«${OFF}\n»export const x = (o as any)[KEY]!;`,
    "decorated.ts": `class A {\n«  ${OFF}\n»  @input()\n  x = o[KEY];\n  y = o[k];\n}`,
    "text.jsx": `«${OFF}\n»const x = (\n  <p>\n    {o[KEY]} text\n  </p>\n);`,
    "style.tsx": `const x = (\n  <p style={{«\n    ${OFF}\n   » a: o[KEY], b: o[k] }} />\n);`,
    "a.vue": `<template>é</template>\n<script lang="ts">«\n  ${OFF}\n  »o[KEY] as 1;</script>`,
    "a.svelte": `<script module>o[k];</script>\n<script>\n«\t${OFF}\n»\to[KEY];\n</script>`,
  };
  const p = project();
  // Node runs none of these, so the test hands in what report mode would.
  const findings = Object.entries(files).map(([name, marked]) => {
    const text = marked.replace(/«[^»]*»/g, "");
    p.write(name, text);
    const above = text.slice(0, text.indexOf("KEY")).split("\n");
    const site = { file: p.path(name), line: above.length, column: above.at(-1).length + 1 };
    return { ...site, construct: "read", key: "constructor", supplier: "user", prototype: "A" };
  });
  const script = `${JSON.stringify(findings)}.forEach(process[Symbol.for("ownkey.findings")])`;
  p.ownkey(["run", "--", process.execPath, "-e", script]);
  expectPinned(p);
  for (const [name, marked] of Object.entries(files))
    expect(p.unreasoned(name)).toBe(marked.replace(/[«»]/g, ""));
});

test("chooses the strictest setting that keeps the behaviour, and leaves bugs unpinned", () => {
  const expected = lines(
    "// ownkey: lookups=inherited",
    "see(shape[a]);",
    "// ownkey: lookups=inherited",
    "see('x'['to' + 'UpperCase']());",
    "// ownkey: lookups=off",
    "see([a, c].map((key) => typeof shape[key]));",
    "({})[c], [][c], ({})['to' + 'String'];",
    "for (const k in { b: 1, a: 1 });",
  );
  const p = watched({ "a.js": expected.replace(/\/\/.*\n/g, "") }, [
    "--lookups",
    "own",
    "--order",
    "sorted",
  ]);
  expect(p.ownkey(PIN).status).toBe(0);
  expect(p.unreasoned("a.js")).toBe(expected);
  expect(enforced(p, ["--lookups", "own"])).toBe(p.output);
});

test("says what it pinned, and what else that loosens", () => {
  const p = watched({ "a.js": lines("for (const k in o) {", "  for (const j in {});", "}") });
  expect(p.ownkey(PIN).stdout).toBe(
    lines(
      "a.js:2:1: loops=inherited",
      "a.js:3:3: had no finding, but lies inside pinned code",
      "Added 1 comment to 1 file.",
    ),
  );
});

testOnPosix("keeps every byte, the mode and a link", () => {
  const text = (comment) =>
    `${comment}for (const k in o) see("ß"); // é\n/* ü */ see(1);\n${comment}${LOOP}`;
  const savers = [
    ...Object.values(ENCODINGS),
    latin1,
    (t) => Buffer.concat([Buffer.from("\uFEFF/*€*/\n"), latin1(t)]),
  ];
  // Node runs neither UTF-16 nor, under the hook, Latin-1 strings, so files are saved so after the run.
  const clean = (save) => (save === savers.at(-1) ? "/*€*/\n" : "") + text("");
  const lossy = (save, t) =>
    savers.indexOf(save) >= savers.length - 2 ? t.replace(/[ßéü]/g, "\uFFFD") : t;
  const p = watched(
    Object.fromEntries(savers.map((save, i) => [`${i}.js`, lossy(save, clean(save))])),
  );
  savers.forEach((save, i) => p.write(`${i}.js`, save(text(""))));
  chmodSync(p.path("0.js"), 0o751);
  symlinkSync("1.js", p.path("link.js"));
  p.write("ownkey-report.jsonl", p.read("ownkey-report.jsonl").replaceAll("/1.js", "/link.js"));

  expect(p.ownkey(PIN)).toMatchObject({ status: 0, stderr: "" });
  savers.forEach((save, i) =>
    expect(p.bytes(`${i}.js`)).toEqual(
      save(text(`// ownkey: loops=inherited -- reads "inherited" from a prototype\n`)),
    ),
  );
  expect(p.mode("0.js")).toBe(0o751);
  expect(lstatSync(p.path("link.js")).isSymbolicLink()).toBe(true);
  expect(p.ownkey(PIN).stdout).toMatch(/^Nothing to add/);
});

test("--dry-run prints a diff that git applies, and changes nothing", () => {
  const before = `\uFEFF${LOOP}\r\nsee(1);`;
  const p = watched({ "a b.js": before, "c.js": lines("see(1);", LOOP) });
  const { status, stdout, stderr } = p.ownkey(`${PIN} --dry-run`);
  expect([status, stderr]).toEqual([0, "Would add 2 comments to 2 files.\n"]);
  expect(stdout).toContain(
    lines(
      "--- a/c.js",
      "+++ b/c.js",
      "@@ -1,2 +1,3 @@",
      " see(1);",
      '+// ownkey: loops=inherited -- reads "inherited" from a prototype',
      ` ${LOOP}`,
    ),
  );
  expect(p.unreasoned("a b.js")).toBe(before);
  expect(p.node(["apply"], { binary: "git", input: stdout }).status).toBe(0);
  expect(p.unreasoned("a b.js")).toBe(before.replace("for", "// ownkey: loops=inherited\r\nfor"));
});

describe("after an edit", () => {
  const FIRST = lines("for (const first in o) {", "  see(first);", "}");
  const SECOND = FIRST.replaceAll("first", "second");
  const COMMENT = "// ownkey: loops=inherited\n";

  test("refuses the site that changed, and follows the one that only moved", () => {
    const p = watched({ "a.js": FIRST + SECOND });
    const edited = FIRST.replace("see(first)", "see(0)");
    p.write("a.js", `see(1);\n${edited}${SECOND}`);
    for (let turn = 0; turn < 2; turn++) {
      const { status, stderr } = p.ownkey(PIN);
      expect([status, stderr]).toEqual([
        1,
        "ownkey: a.js:1:1: not pinned: the source has changed since the report.\n",
      ]);
      expect(p.unreasoned("a.js")).toBe(`see(1);\n${edited}${COMMENT}${SECOND}`);
    }
  });

  test("does not take a site's twin for it", () => {
    const p = watched({ "a.js": `${FIRST}{\nconst o = {};\n${FIRST}}` });
    const edited = `{\nconst o = {};\n${FIRST}}`;
    p.write("a.js", edited);
    expect(p.ownkey(PIN).status).toBe(1);
    expect(p.unreasoned("a.js")).toBe(edited);
  });

  test("a later run's findings replace the stale ones", () => {
    const p = watched({ "a.js": FIRST });
    p.write("a.js", SECOND);
    p.ownkey(["run", "--", process.execPath, "main.js"]);
    expect(p.ownkey(PIN)).toMatchObject({ status: 0, stderr: "" });
    expect(p.unreasoned("a.js")).toBe(COMMENT + SECOND);
  });

  test("refuses a file that was saved during the run", () => {
    const p = watched({ "a.js": `require("fs").appendFileSync(__filename, "see(1)");\n${FIRST}` });
    expect(p.ownkey(PIN)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("saved or removed during the run"),
    });
  });

  test("names a file that is gone or broken, and pins the rest", () => {
    const p = watched({ "a.js": FIRST, "b.js": FIRST, "c.js": FIRST });
    require("node:fs").rmSync(p.path("a.js"));
    p.write("b.js", "(");
    const { status, stderr } = p.ownkey(PIN);
    expect([status, stderr]).toEqual([
      1,
      lines("ownkey: a.js: no such file or directory", "ownkey: b.js:1:2: Unexpected token"),
    ]);
    expect(p.unreasoned("c.js")).toBe(COMMENT + FIRST);
  });
});

describe("the report", () => {
  let p, report;
  beforeAll(() => {
    p = watched({ "a.js": LOOP, "b.js": LOOP });
    report = p.read("ownkey-report.jsonl");
  });
  const dryRun = (content) => {
    p.write("other.jsonl", content);
    return p.ownkey("pin other.jsonl --dry-run");
  };

  test("may be saved in any way", () => {
    for (const save of Object.values(ENCODINGS)) {
      expect(dryRun(save(report)).stderr).toBe("Would add 2 comments to 2 files.\n");
    }
  });

  test("loses only a line that is cut off, even if another was appended to it", () => {
    const stump = report.slice(0, 30);
    expect(dryRun(stump + report + stump)).toMatchObject({
      status: 0,
      stderr: lines(
        "ownkey: other.jsonl:1: skipped 2 cut-off or invalid lines.",
        "Would add 2 comments to 2 files.",
      ),
    });
    expect(dryRun(stump).status).toBe(0);
  });

  test("is refused if it is of a later version, or no report", () => {
    const later = dryRun(report.replace('"version":1', '"version":2'));
    expect(later).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("other.jsonl:1: has version 2"),
    });
    expect(dryRun(LOOP)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is not a report"),
    });
  });

  test("applies to the checkout that pin runs in, less what is excluded", () => {
    const copy = project();
    cpSync(p.dir, copy.dir, { recursive: true });
    expect(copy.ownkey(`${PIN} --exclude b.js`).stdout).toContain("1 file. Excluded: 1 file.");
    expect([copy.unreasoned("a.js"), copy.unreasoned("b.js"), p.unreasoned("a.js")]).toEqual([
      `// ownkey: loops=inherited\n${LOOP}`,
      LOOP,
      LOOP,
    ]);
  });
});

test("leaves a dependency's files as they are, and shows its pin in a dry run", () => {
  const p = watched({ "node_modules/x/index.js": LOOP }, ["--packages", "x"]);
  const { stdout } = p.ownkey("pin --dry-run");
  expect(stdout).toMatch(/^--- \/dev\/null\n\+\+\+ b\/ownkey-pins.json\n[^]*"loops": "inherited"/);
  expect(p.exists("ownkey-pins.json")).toBe(false);
  expect(p.ownkey(PIN)).toMatchObject({ status: 0, stderr: "" });
  expect(p.read("node_modules/x/index.js")).toBe(LOOP);
});

test("warns each time that it switches a guard off", () => {
  const { stderr } = watched({ "a.js": lines("shape[c];", "shape[c];", LOOP) }).ownkey(PIN);
  expect(stderr.match(/a\.js:\d+:\d+: lookups=off switches the guard off/g)).toHaveLength(2);
});

test("a reason is short, and nothing in a key can act as code or as a pragma", () => {
  const keys = ["*/ throw 1", "a\nthrow 1\u2028", "</script>", "@jsx h", 'é"😀', "x".repeat(99)];
  const p = watched({
    "a.js": lines(
      ...keys.map(
        (key) => `for (const k in Object.create({ ${JSON.stringify(key)}: 1, b: 1 })) see(k);`,
      ),
    ),
  });
  expectPinned(p);
  expect(p.read("a.js").match(/(?<=-- reads ).*(?= and 1 more from a prototype$)/gm)).toEqual([
    '"\\u002a\\u002f throw 1"',
    '"a\\u000athrow 1\\u2028"',
    '"\\u003c\\u002fscript\\u003e"',
    '"\\u0040jsx h"',
    '"\\u00e9\\u0022\\ud83d\\ude00"',
    `"${"x".repeat(24)}..."`,
  ]);
  expect(enforced(p)).toBe(p.output);
  expect(p.ownkey(PIN).stdout).toBe("Nothing to add. Already pinned: 6 sites.\n");
});
