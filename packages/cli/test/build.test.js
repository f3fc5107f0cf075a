const { chmodSync, symlinkSync } = require("node:fs");
const { originalPositionFor, TraceMap } = require("@jridgewell/trace-mapping");
const { testOnPosix } = require("../../../test/support/project");
const { command, ENCODINGS, latin1, lines, project } = require("./project");

const LOOKUP = lines('const key = "toString"; // é', "console.log(typeof {}[key]);");

test("prints one file, guarded", () => {
  const p = project({ "a.js": LOOKUP });
  const { status, stdout, stderr } = p.ownkey("build a.js");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).not.toContain("sourceMappingURL");
  expect(p.node(["a.js"]).stdout).toBe("function\n");
  expect(p.node([], { input: stdout }).stdout).toBe("undefined\n");
});

test("builds a folder into one that runs", () => {
  const p = project({
    "src/main.js": 'require("./déjà vu/a b"); console.log(require("./data.json"));',
    "src/déjà vu/a b.js": LOOKUP,
    "src/data.json": "[1]",
    "src/node_modules/x/index.js": LOOKUP,
  });
  expect(p.ownkey("build src --out-dir out")).toEqual({
    status: 0,
    stdout: "",
    stderr: "Built 2 scripts to out: 1 guarded, 1 unchanged. Copied 1 other file.\n",
  });
  expect(p.list("out")).toEqual([
    "data.json",
    "déjà vu",
    "déjà vu/a b.js",
    "déjà vu/a b.js.map",
    "main.js",
  ]);
  expect(p.node(["out/main.js"]).stdout).toBe("undefined\n[ 1 ]\n");

  p.ownkey("build src -d bare --no-copy-files --source-maps none");
  expect(p.list("bare")).toEqual(["déjà vu", "déjà vu/a b.js", "main.js"]);
});

test("takes an extension in capitals for what it is", () => {
  const p = project({ "src/A.JS": LOOKUP, "src/B.TS": "(o: any, k: string) => <any>o[k];" });
  expect(p.ownkey("build src -d out").stderr).toContain("2 guarded");
  expect(p.node(["out/A.JS"]).stdout).toBe("undefined\n");
});

test("keeps TypeScript, JSX, decorators, sloppy code and a top-level return", () => {
  const p = project({
    "src/a.tsx": "enum E { A }\nexport const f = (o: any, k: string) => <b>{o[k] as E}</b>;",
    "src/b.ts": "@sealed class A { m(@Inject() k: string) { return (<any>this)[k]; } }",
    "src/c.cjs": 'with ({ k: "valueOf" }) console.log(010, typeof {}[k]);\nreturn;',
  });
  expect(p.ownkey("build src -d out").stderr).toContain("3 guarded");
  expect(p.read("out/a.tsx")).toMatch(
    /enum E[^]*o: any, k: string[^]*<b>\{.*_ownkey.* as E\}<\/b>/,
  );
  expect(p.read("out/b.ts")).toMatch(/@sealed[^]*@Inject\(\)[^]*<any>/);
  expect(p.node(["out/c.cjs"]).stdout).toBe("8 undefined\n");
});

test("copies a file with nothing to guard byte for byte", () => {
  const text = "var  a = { b : 'é' } ;// x\nvar c=a['b'],d=a[0]";
  const files = [...Object.values(ENCODINGS), latin1, () => Buffer.alloc(0)].map((save) =>
    save(text),
  );
  const p = project(Object.fromEntries(files.map((bytes, i) => [`src/${i}.js`, bytes])));
  expect(p.ownkey("build src -d out").status).toBe(0);
  expect(p.list("out")).toEqual(p.list("src"));
  files.forEach((bytes, i) => expect(p.bytes(`out/${i}.js`)).toEqual(bytes));
  expect(p.ownkey("build src/4.js", { encoding: "buffer" }).stdout).toEqual(files[4]);
});

test("gives the same program however the file was saved", () => {
  const text = lines(
    "const k = `valueOf`; // é",
    "console.log(typeof {}[k], JSON.stringify(`é\n`));",
  );
  const saved = Object.values(ENCODINGS).map((save, i) => [`src/${i}.js`, save(text)]);
  const p = project(Object.fromEntries(saved));
  expect(p.ownkey("build src -d out").status).toBe(0);
  saved.forEach((_, i) => expect(p.node([`out/${i}.js`]).stdout).toBe('undefined "é\\n"\n'));
});

test("refuses to rewrite Latin-1, naming the byte", () => {
  const p = project({ "a.js": latin1(LOOKUP) });
  const { status, stdout, stderr } = p.ownkey("build a.js");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^ownkey: a\.js:1:28: byte 0xE9 .* Save the file as UTF-8\.\n$/);
});

testOnPosix("an executable stays one, with or without an extension or a BOM", () => {
  const p = project({
    "bin/tool": `#!/usr/bin/env node\n${LOOKUP}`,
    "bin/marked.js": `\uFEFF#!/usr/bin/env node\n${LOOKUP}`,
    "bin/shell": "#!/bin/sh\necho a[b]\n",
  });
  for (const name of p.list("bin")) chmodSync(p.path(`bin/${name}`), 0o755);
  p.ownkey("build bin -d out");
  const outputs = p.list("bin").map((name) => p.node([], { binary: p.path(`out/${name}`) }).stdout);
  expect(outputs).toEqual(["undefined\n", "a[b]\n", "undefined\n"]);
  expect(p.mode("out/tool.map")).toBe(0o644);
});

describe("source maps", () => {
  const THROWS = lines(
    "function f(o, k) {",
    "",
    "    o[k];   throw new Error();",
    "}",
    'f({}, "a");',
  );

  test.each(["file", "inline"])("of kind %s lead a stack trace to the source", (kind) => {
    const p = project({ "src/a #1.js": THROWS });
    p.ownkey(`build src -d out --source-maps ${kind}`);
    expect(p.exists("out/a #1.js.map")).toBe(kind === "file");
    const { stderr } = p.node(["--enable-source-maps", "out/a #1.js"]);
    expect(stderr).toContain(`${p.path("src/a #1.js")}:3:19`);
  });

  test("are chained to one that the input has", () => {
    const p = project({ "src/a.ts": `type T = 1;\n\n${THROWS}` });
    require("esbuild").buildSync({
      entryPoints: [p.path("src/a.ts")],
      outdir: p.path("lib"),
      sourcemap: true,
    });
    expect(p.ownkey("build lib -d deep/out").status).toBe(0);
    const output = p.read("deep/out/a.js").split("\n");
    const line = output.findIndex((text) => text.includes("throw new Error"));
    const position = { line: line + 1, column: output[line].indexOf("throw") };
    const map = new TraceMap(p.read("deep/out/a.js.map"));
    expect(originalPositionFor(map, position)).toMatchObject({
      source: "../../src/a.ts",
      line: 5,
      column: 12,
    });
    expect(output.filter((text) => text.includes("sourceMappingURL"))).toHaveLength(1);
  });
});

describe("a file that fails", () => {
  test("is named with its position, is not written, and does not stop the others", () => {
    const p = project({
      "src/a.js": "let a;\nlet b = ;",
      "src/b.js": "a[b];\n  // ownkey: loops=all\nc;",
      "src/c.js": LOOKUP,
    });
    const { status, stderr } = p.ownkey("build src -d out");
    expect(status).toBe(1);
    expect(stderr).toContain("ownkey: src/a.js:2:9: Unexpected token\n");
    expect(stderr).toContain('ownkey: src/b.js:2:3: invalid value "all" for "loops".');
    expect(p.list("out")).toEqual(["c.js", "c.js.map"]);
  });

  testOnPosix("to be written in full leaves the earlier output", () => {
    const p = project({ "a.js": `/*${"x".repeat(200_000)}*/ a[b];`, "out/a.js": "earlier" });
    const script = 'trap "" XFSZ; ulimit -f 100; exec "$@" build a.js -d out --source-maps none';
    const { status, stderr } = p.node(["-c", script, "sh", process.execPath, command], {
      binary: "sh",
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("cannot write out/a.js: file too large"),
    ]);
    expect(p.list("out")).toEqual(["a.js"]);
    expect(p.read("out/a.js")).toBe("earlier");
  });
});

describe("loses no file:", () => {
  test.each([
    ["src -d src", "src/a.js is an input"],
    ["src/a.js -d src", "src/a.js is an input"],
    ["src -d link", "src/a.js is an input"],
    ["src other -d out", "src/a.js and other/a.js would both be written to out/a.js"],
    ["src/a.js other/a.js -d out", "would both be written"],
    ["src -d src/lib", "src/lib/a.js would be overwritten, and it lies inside the input src"],
    ["src -d other/a.js", "is a file, not a folder"],
    ["src", "Add --out-dir"],
    ["missing.js -d out", "missing.js: no such file or directory"],
  ])("build %s", (args, message) => {
    const p = project({ "src/a.js": LOOKUP, "src/lib/a.js": "mine", "other/a.js": LOOKUP });
    symlinkSync(p.path("src"), p.path("link"), "junction");
    const before = p.list(".");
    expect(p.ownkey(`build ${args}`)).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect(p.list(".")).toEqual(before);
    expect([p.read("src/a.js"), p.read("src/lib/a.js")]).toEqual([LOOKUP, "mine"]);
  });

  test("its own output inside the input can be built again, and is never taken for input", () => {
    const p = project({ "a.js": LOOKUP });
    symlinkSync(p.dir, p.path("cycle"), "junction");
    expect([p.ownkey("build . -d out").status, p.ownkey("build . -d out").status]).toEqual([0, 0]);
    p.ownkey("build . -d second");
    expect(p.list("second")).toEqual([".ownkey-output", "a.js", "a.js.map"]);
  });
});

describe("options", () => {
  const SIZE = 'const k = "size"; console.log(new Map()[k]);';

  test("come from the config and its overrides, then from flags", () => {
    const p = project({
      "ownkey.config.json": { lookups: "own", overrides: [{ files: "src/old", lookups: "off" }] },
      "strict.json": { lookups: "own" },
      "src/new/a.js": SIZE,
      "src/old/a.js": SIZE,
    });
    const outputs = (flags) => {
      p.ownkey(`build src -d out${flags}`);
      return ["new", "old"].map((name) => p.node([`out/${name}/a.js`]).stdout.trim());
    };
    expect(outputs("")).toEqual(["undefined", "0"]);
    expect(outputs(" --lookups inherited")).toEqual(["0", "0"]);
    expect(outputs(" --config strict.json --exclude src\\new\\*.js")).toEqual(["0", "undefined"]);
  });

  test("naming a dependency opts it in", () => {
    const p = project({ "node_modules/x/index.js": LOOKUP });
    expect(p.ownkey("build node_modules/x -d out").stderr).toContain("1 guarded");
  });
});
