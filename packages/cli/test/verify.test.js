const fs = require("node:fs");
const { buildSync } = require("esbuild");
const { lines, project } = require("./project");

const LIB = lines(
  "export const get = (o, k) => o[k];",
  "export function copy(to, from) {",
  "  for (const k in from) to[k] = k in to;",
  "}",
  "// ownkey: off",
  "export const raw = (o, k) => o[k];",
  "export const last = (list) => list[list.length - 1];",
  "export const unused = (o, k) => o[k + k];",
);
const MAIN = lines(
  'import { get, copy, raw, last } from "./lib.js";',
  'import { pick } from "./vendor/pick.js";',
  "globalThis.all = [get, copy, raw, last, pick];",
);
const SOURCES = {
  "ownkey.config.json": { compiler: "babel", exclude: "vendor" },
  "src/lib.js": LIB,
  "src/main.js": MAIN,
  "src/vendor/pick.js": "export const pick = (o, k) => o[k];",
};

let p;
beforeAll(() => {
  p = project(SOURCES);
  for (const [folder, flags] of Object.entries({ guarded: "", reporting: " --mode report" })) {
    expect(p.ownkey(`build src -d ${folder}${flags}`).status).toBe(0);
  }
});

/** Bundles and minifies one of the folders, and gives the code and the map. */
function bundle(from, to, options) {
  const entryPoints = [p.path(`${from}/main.js`)];
  const outfile = p.path(to);
  buildSync({ entryPoints, outfile, bundle: true, minify: true, sourcemap: true, ...options });
  return { code: p.read(to), map: p.exists(`${to}.map`) && JSON.parse(p.read(`${to}.map`)) };
}

function verify(words) {
  const { status, stdout } = p.ownkey(`verify --format json ${words}`);
  return { status, ...JSON.parse(stdout) };
}

const sitesOf = ({ files }) =>
  files.flatMap(({ file, sites }) =>
    sites.map(
      ({ line, column, construct, status }) => `${file}:${line}:${column} ${construct} ${status}`,
    ),
  );

const libWith = (status) => [
  `src/lib.js:1:32 read ${status}`,
  `src/lib.js:3:3 loop ${status}`,
  `src/lib.js:3:28 write ${status}`,
  `src/lib.js:3:33 in ${status}`,
  "src/lib.js:6:32 read opted-out",
  "src/lib.js:7:36 read proven",
];

test("the output of ownkey build is verified, with the files that it only copied", () => {
  const verdict = verify("guarded");
  expect(verdict).toMatchObject({ status: 0, version: 1, ok: true, doubts: [] });
  expect(sitesOf(verdict)).toEqual([...libWith("guarded"), "src/lib.js:8:35 read guarded"]);
  expect(verdict.files.map(({ outputs }) => outputs)).toEqual([
    ["guarded/lib.js"],
    ["guarded/main.js"],
  ]);
  expect(verdict.unselected).toEqual(["src/vendor/pick.js"]);
});

test.each([
  ["guarded", "guarded", 0],
  ["reporting", "report-mode", 1],
  ["src", "missed", 1],
])("in a minified bundle of %s, the sites that are left are %s", (folder, status, exitCode) => {
  bundle(folder, `one/${folder}/a.js`, { sourcemap: "inline" });
  const verdict = verify(`one/${folder}`);
  expect(sitesOf(verdict)).toEqual(libWith(status));
  expect(verdict).toMatchObject({
    status: exitCode,
    unselected: [`${folder}/vendor/pick.js`],
    doubts: [],
  });
});

test("one unguarded copy of a site fails it, and the text names the place", () => {
  bundle("guarded", "two/a.js");
  bundle("src", "two/b.js", { sourcemap: "external", sourcesContent: false });
  const { status, stdout } = p.ownkey("verify two");
  expect(status).toBe(1);
  expect(stdout).toContain(lines("Missed:", "  src/lib.js:1:32 read", "  src/lib.js:3:3 loop"));
  expect(stdout).toMatch(/^Not verified: 4 sites missed\.\n$/m);
});

test("what the config selects, and opts out, decides what must be guarded", () => {
  bundle("guarded", "wider/a.js");
  expect(sitesOf(verify("wider --exclude none"))).toContain(
    "guarded/vendor/pick.js:1:33 read missed",
  );
  bundle("src", "looser/a.js");
  expect(verify("looser --loops off --lookups off")).toMatchObject({
    status: 0,
    totals: { optedOut: 5 },
  });
});

test("a map in sections is followed", () => {
  const parts = ["guarded", "src"].map((folder) =>
    bundle(folder, `parts/${folder}.js`, { sourcemap: "external" }),
  );
  p.write("sections/a.js", parts.map(({ code }) => code).join(""));
  const sections = parts.map(({ map }, line) => ({ offset: { line, column: 0 }, map }));
  p.write("sections/a.js.map", { version: 3, sections });
  expect(sitesOf(verify("sections"))).toEqual(libWith("missed"));
});

test("a guard counts only if its helper is ownkey's", () => {
  p.write(
    "stub.js",
    ["at", "into", "isIn", "keysOf", "owns"]
      .map((name) => `export const ${name} = (o) => o;`)
      .join(""),
  );
  p.ownkey("build src -d importing --helpers import");
  bundle("importing", "stubbed/a.js", { alias: { "ownkey/runtime": p.path("stub.js") } });
  expect(sitesOf(verify("stubbed"))).toEqual(libWith("missed"));
  expect(verify("importing").status).toBe(0);
});

test("output that was changed, or whose map is damaged or gone, is in doubt", () => {
  const { code, map } = bundle("guarded", "good/a.js", { sourcemap: "external" });
  const other = bundle("src", "other/a.js", { sourcemap: "external" });
  const added = "globalThis.get = (o, k) => o[k];\n";
  const cases = {
    replaced: [other.code, map, "does not fit the code"],
    prepended: [added + code, map, "does not fit the code"],
    appended: [code + added, map, "code was added after the build"],
    "after-comment": [
      `${code}//# sourceMappingURL=after-comment.js.map\nf();`,
      map,
      "Code follows",
    ],
    foreign: [code, other.map, /does not fit the code|another file's/],
    "cut-short": [code, JSON.stringify(map).slice(0, 99), "damaged: it is not JSON"],
    "not-a-map": [code, { name: "a" }, "no source map of version 3"],
    "bad-mappings": [code, { ...map, mappings: "AA!A" }, "not base64"],
    "no-sources": [code, { ...map, sources: [] }, "lead outside its sources"],
    "no-map": [`${code};`, undefined, 'Turn maps on: "sourcemap"'],
    "lost-map": [`${code}//# sourceMappingURL=gone.map`, undefined, "is not there"],
    "bad-syntax": [`${code}{`, map, "Unexpected token"],
  };
  for (const [name, [text, itsMap]] of Object.entries(cases)) {
    p.write(`bad/${name}.js`, text);
    if (itsMap) p.write(`bad/${name}.js.map`, itsMap);
  }
  const { status, doubts } = verify("bad");
  expect(status).toBe(1);
  expect(Object.fromEntries(doubts.map(({ subject, why }) => [subject, why]))).toEqual(
    Object.fromEntries(
      Object.entries(cases).map(([name, [, , why]]) => [
        `bad/${name}.js`,
        expect.stringMatching(why),
      ]),
    ),
  );
});

test("a guard that is blanked out is missed, though the map still fits", () => {
  const { code } = bundle("guarded", "blanked/a.js");
  const blank = (all, object, key) => `${object.padEnd(all.length - 3)}[${key}]`;
  p.write("blanked/a.js", code.replace(/(?<==>)[\w$]+\(([\w$]),([\w$])\)\[\2\]/, blank));
  expect(sitesOf(verify("blanked"))[0]).toBe("src/lib.js:1:32 read missed");
});

test("a source that has changed counts as it was built, if the map has kept its text", () => {
  const q = project(SOURCES);
  const options = {
    entryPoints: [q.path("src/main.js")],
    bundle: true,
    minify: true,
    sourcemap: true,
  };
  buildSync({ ...options, outfile: q.path("kept/a.js") });
  buildSync({ ...options, outfile: q.path("bare/a.js"), sourcesContent: false });
  q.write("src/lib.js", `// ownkey-file: off\n${LIB}`);
  expect(q.ownkey("verify kept").stdout).toContain("4 sites missed");
  expect(q.ownkey("verify bare").stdout).toMatch(
    /not the text that its map was made from.*\n {2}src.lib\.js/,
  );
  fs.rmSync(q.path("src/lib.js"));
  expect(q.ownkey("verify bare").stdout).toMatch(
    /neither on disk nor in the map.*\n {2}src.lib\.js/,
  );
});

test("output in which nothing selected is seen does not pass", () => {
  p.write("empty/a.js", "console.log(1);");
  const why = expect.stringContaining("None of this code");
  expect(verify("empty")).toMatchObject({ status: 1, doubts: [{ subject: "empty", why }] });
  const expected = { status: 2, stderr: expect.stringContaining("is no JavaScript") };
  expect(p.ownkey("verify ownkey.config.json")).toMatchObject(expected);
});
