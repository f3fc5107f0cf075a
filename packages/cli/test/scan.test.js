const { testOnPosix } = require("../../../test/support/project");
const { ENCODINGS, latin1, lines, project } = require("./project");

const MIXED = lines(
  "function f(o, k, n) { // é",
  "  o[k], o[+n], o.a, o['b'];",
  "  // ownkey: loops=inherited",
  "  for (k in o);",
  "  // ownkey: off -- trusted",
  "  o[k] = 1;",
  "}",
);

const scanJson = (p, args = [], options) =>
  JSON.parse(p.ownkey(["scan", "--format", "json", ...args], options).stdout);
const scanned = (...args) => scanJson(...args).files.map(({ file }) => file);

test("counts by folder", () => {
  const p = project({ "a.js": "", "src/a.ts": MIXED, "src/x/b.jsx": MIXED, "src/t.d.ts": "" });
  expect(p.ownkey("scan")).toEqual({
    status: 0,
    stderr: "",
    stdout: lines(
      "Files  To guard  (relaxed)  Proven safe  Opted out  Folder",
      "    1         0          0            0          0  .",
      "    1         2          1            1          1  src",
      "    1         2          1            1          1  src/x",
      "    3         4          2            2          2  (total)",
      "",
      "This describes the config. To see what a build or a process really guards, run ownkey verify.",
    ),
  });
  expect(p.ownkey("scan src --depth 1").stdout).toContain(
    "    2         4          2            2          2  src\n",
  );
});

test("--format json lists every site", () => {
  const counts = { files: 1, guarded: 2, relaxed: 1, proven: 1, optedOut: 1, reportOnly: 0 };
  const site = (line, column, construct, status, setting, loosenedBy) => ({
    line,
    column,
    construct,
    status,
    setting,
    loosenedBy,
  });
  expect(scanJson(project({ "src/a.js": MIXED }))).toEqual({
    version: 1,
    unguarded: [],
    notSeen: [],
    totals: counts,
    folders: [{ folder: "src", ...counts }],
    files: [
      {
        file: "src/a.js",
        sites: [
          site(2, 5, "read", "guarded", "lookups=inherited"),
          site(2, 11, "read", "proven", "lookups=inherited"),
          site(4, 3, "loop", "guarded", "loops=inherited", "comment"),
          site(6, 5, "write", "opted-out", "lookups=off", "comment"),
        ],
      },
    ],
    errors: [],
  });
});

test("--format sarif --all warns of opt-outs, and passes the rest", () => {
  const p = project({ "a b#.js": MIXED, "bad.js": "(" });
  const { version, runs } = JSON.parse(p.ownkey("scan --format sarif --all").stdout);
  const [{ tool, results, invocations }] = runs;
  expect(version).toBe("2.1.0");
  expect(results.map(({ ruleId, kind, level }) => [ruleId, kind, level].join(" "))).toEqual([
    "guarded pass none",
    "proven pass none",
    "relaxed fail note",
    "opted-out fail warning",
  ]);
  expect(tool.driver.rules.map(({ id }) => id)).toEqual(
    expect.arrayContaining(results.map((r) => r.ruleId)),
  );
  expect(results[3].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "a%20b%23.js", uriBaseId: "SRCROOT" },
    region: { startLine: 6, startColumn: 5, endLine: 6, endColumn: 6 },
  });
  expect(invocations[0].executionSuccessful).toBe(false);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toMatch(/^bad\.js:1:2: /);
});

testOnPosix("goes on past a file that does not parse, and names it harmlessly", () => {
  const p = project({ "a\x1b[2J.js": "\na = 1 2", "b.js": "a[b]" });
  const { status, stdout, stderr } = p.ownkey("scan");
  expect(status).toBe(1);
  expect(stderr).toBe("ownkey: a\\u001b[2J.js:2:6: Missing semicolon.\n");
  expect(stdout).toMatch(/ 1 +1 +0 +0 +0 +\(total\)\n\nNot counted: 1 file/);
});

test("respects .gitignore files above, beside and below", () => {
  const names = [
    "a.js",
    "a.min.js",
    "dist/a.js",
    "local.js",
    "src/a.js",
    "src/a.min.js",
    "src/keep.min.js",
    "src/gen/a.js",
    "src/dist/a.js",
  ];
  const p = project({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    ".git/info/exclude": "local.js",
    ".gitignore": "\uFEFF*.min.js\r\n/dist\r\n",
    "src/.gitignore": "gen/\n!keep.min.js\n",
  });
  expect(scanned(p)).toEqual(["a.js", "src/a.js", "src/dist/a.js", "src/keep.min.js"]);
  expect(scanned(p, [], { cwd: "src" })).toEqual(["a.js", "dist/a.js", "keep.min.js"]);
  expect(scanned(p, ["dist", "a.min.js"])).toEqual(["a.min.js", "dist/a.js"]);
});

test("follows the config: exclude, packages and overrides", () => {
  const p = project({
    "ownkey.config.json": {
      exclude: "test",
      packages: ["x"],
      overrides: [{ files: "old.js", lookups: "off" }],
    },
    ".gitignore": "node_modules",
    "old.js": "a[b]",
    "test/a.js": "",
    "node_modules/x/a.js": "",
    "node_modules/y/a.js": "",
  });
  const { files } = scanJson(p);
  expect(files.map(({ file }) => file)).toEqual(["node_modules/x/a.js", "old.js"]);
  expect(files[1].sites).toMatchObject([{ status: "opted-out", loosenedBy: "config" }]);
  expect(scanned(p, ["--include", "test\\*.js", "--exclude", "x"])).toEqual(["test/a.js"]);
});

test("finds the same sites however the file was saved", () => {
  const saved = [...Object.values(ENCODINGS), latin1].map((save, i) => [`${i}.js`, save(MIXED)]);
  const { files, errors } = scanJson(project(Object.fromEntries(saved)));
  expect([files.length, files[0].sites.length, errors]).toEqual([saved.length, 4, []]);
  for (const { sites } of files) expect(sites).toEqual(files[0].sites);
});

test("reads the scripts of Vue and Svelte files", () => {
  const p = project({
    "a.vue":
      '<template><b>{{ x }}</b></template>\n<script setup lang="ts">\n(<any>a)[b];\n</script>',
    "b.svelte": "<script module>a[b]</script>\n<script>\nfor (k in o);</script>",
  });
  const positions = scanJson(p).files.map(({ sites }) => sites.map((s) => `${s.line}:${s.column}`));
  expect(positions).toEqual([["3:10"], ["1:18", "3:1"]]);
});

test("shows progress on standard error once a scan takes long", () => {
  const p = project({
    "src/a.js": "",
    "src/b.js": "",
    "clock.js": "let now = 0; Date.now = () => (now += 6000);",
  });
  const { stdout, stderr } = p.ownkey("scan src --format json", {
    env: { NODE_OPTIONS: "-r ./clock.js" },
    withProgress: true,
  });
  expect(stderr).toBe(lines("Scanning file 1 of 2", "Scanning file 2 of 2"));
  expect(JSON.parse(stdout).totals.files).toBe(2);
});

test("lists the calls of built-in methods, and the lookups that their context settles", () => {
  const p = project({
    "a.js": [
      "o.hasOwnProperty(k);",
      "Object.assign(to, from);",
      "Object.assign(to, { a: 1 });",
      "k in {};",
      "new Proxy(o, { get: (target, key) => target[key] });",
      'var text = "toString"; o[text]();',
      "/* ownkey: off */ o.isPrototypeOf(p);",
    ].join("\n"),
  });
  const [{ sites }] = JSON.parse(p.ownkey("scan --format json").stdout).files;
  expect(
    sites.map(({ line, column, construct, status }) => `${line}:${column} ${construct} ${status}`),
  ).toEqual([
    "1:3 call guarded",
    "2:8 write guarded",
    "3:8 write proven",
    "4:1 in proven",
    "5:45 read proven",
    "6:26 call proven",
    "7:21 call opted-out",
  ]);
});

test("a site in report mode is not shown as guarded, and SARIF lists only problems", () => {
  const config = { overrides: [{ files: "old.js", mode: "report" }] };
  const p = project({ "ownkey.config.json": config, "new.js": "a[b];", "old.js": MIXED });
  expect(p.ownkey("scan").stdout).toContain(
    lines(
      "Files  To guard  (relaxed)  Proven safe  Opted out  Report only  Folder",
      "    2         1          0            1          1            2  .",
    ),
  );
  const [{ results }] = JSON.parse(p.ownkey("scan --format sarif").stdout).runs;
  expect(results.map(({ ruleId }) => ruleId)).toEqual(["report-only", "report-only", "opted-out"]);
});

test("counts the scripts of components, and lists the code that only a bundler sees", () => {
  const p = project({
    "a.astro":
      "---\nconst v = o[k];\n---\n<p>{o[k]}</p><script>o[k];</script><script is:inline>o[k];</script>",
    "b.vue": '<script>o[k];</script><template><p v-for="a in b" /></template><style>[a] {}</style>',
    "c.mdx": "{o[k]}",
    "d.html": "<script>o[k];</script>",
    "e.html": '<p>in [brackets]</p><script src="a.js"></script>',
  });
  const { totals, notSeen } = JSON.parse(p.ownkey("scan --format json").stdout);
  expect(totals).toMatchObject({ files: 2, guarded: 3 });
  expect(notSeen).toEqual([
    { file: "a.astro", part: "markup" },
    { file: "c.mdx", part: "file" },
    { file: "d.html", part: "file" },
  ]);
  expect(p.ownkey("check --update").stderr).toContain("code in 3 files.\n  a.astro, its markup\n");
});
