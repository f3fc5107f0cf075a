// The command around the analysis. What is found, and what is not, is tested with the analysis.
const { runInNewContext } = require("node:vm");
const { testOnPosix } = require("../../../test/support/project");
const { inTestbed } = require("../../../test/support/testbed");
const { twins } = require("../../../test/support/twins");
const { ENCODINGS, latin1, lines, project } = require("./project");
const { CHECKED_SETTER, COUNTER, LOOP, SETTER, setterWith } = require("./risky");

const ALL_THREE = { "a.js": LOOP, "b.js": COUNTER, "c.js": SETTER };

function audited(p, args = [], options) {
  const { stdout, ...rest } = p.ownkey(["audit", "--format", "json", ...args], options);
  return { ...rest, ...JSON.parse(stdout) };
}

/** By file, one field of its first finding. */
const fieldOf = ({ findings }, name) =>
  Object.fromEntries(findings.toReversed().map((each) => [each.file, each[name] ?? null]));

test("shows pollution in full, counts the rest, and runs nothing", () => {
  const p = project({ ...ALL_THREE, "d.js": 'require("fs").writeFileSync("ran", "");' });
  const { status, stdout, stderr } = p.ownkey("audit");
  expect([status, stderr, p.exists("ran")]).toEqual([1, "", false]);
  expect(stdout).toMatch(/^c\.js:4:43 pollution, high\n[^]*^> 4 \|.*object\[key\]/m);
  expect(stdout.match(/(?<=^ {2})[A-Z]\w+/gm)).toEqual(["Key", "Read", "Write", "Input", "Config"]);
  expect(stdout).toContain("Findings in 4 files: 1 pollution, 1 dictionary, 1 loop.");
});

test("--format json has every finding, the gravest first", () => {
  const { version, findings } = audited(project(ALL_THREE));
  expect(version).toBe(1);
  expect(findings).toMatchObject([
    { rule: "pollution", file: "c.js", line: 4, column: 43, write: { line: 5 } },
    { rule: "dictionary", file: "b.js", line: 2 },
    { rule: "loop", file: "a.js", line: 2, column: 3 },
  ]);
});

test.each([
  ["b.js", [], 0],
  ["b.js", ["--fail-on", "dictionary"], 1],
  ["a.js", ["--fail-on", "dictionary"], 0],
  ["b.js", ["--fail-on", "loop"], 1],
  ["c.js", ["--fail-on", "none"], 0],
])("%s with %j exits with %i", (file, flags, status) => {
  const result = project(ALL_THREE).ownkey(["audit", file, ...flags]);
  expect(result.status).toBe(status);
  // What fails the audit is always shown, and so is pollution.
  expect(result.stdout.startsWith(`${file}:`)).toBe(status === 1 || file === "c.js");
});

test("says what the config means for each finding, whatever the flags select", () => {
  const p = project({
    "ownkey.config.json": {
      exclude: "out.js",
      packages: ["in", "light*"],
      overrides: [{ files: "report.js", mode: "report" }],
    },
    "a.js": SETTER,
    "off.js": setterWith("// ownkey: lookups=off"),
    "out.js": SETTER,
    "report.js": SETTER,
    "page.html": `<script>${SETTER}</script>`,
    "node_modules/in/a.js": SETTER,
    "node_modules/light/a.js": SETTER,
    "node_modules/light/b.js": COUNTER,
    "node_modules/other/a.js": SETTER,
  });
  const open = {
    "off.js": "opts-out",
    "out.js": "leaves-out",
    "report.js": "reports",
    "page.html": "page",
    "node_modules/light/b.js": "opts-out",
    "node_modules/other/a.js": "leaves-out",
  };
  expect(fieldOf(audited(p, ["--packages", "*"]), "config")).toEqual({
    ...open,
    "a.js": "guards",
    "node_modules/in/a.js": "guards",
    "node_modules/light/a.js": "guards",
  });
  expect(fieldOf(audited(p, ["--packages", "*", "--only-open"]), "config")).toEqual(open);
});

test("reads a dependency that a path or --packages names, and no other", () => {
  const p = project({
    ".gitignore": "node_modules",
    "src/a.js": SETTER,
    "node_modules/x/a.js": SETTER,
    "node_modules/x/bad.js": "(",
    "node_modules/x/node_modules/y/a.js": SETTER,
  });
  const [own, x, y] = ["src", "node_modules/x", "node_modules/x/node_modules/y"].map(
    (folder) => `${folder}/a.js`,
  );
  const filesOf = (...args) => audited(p, args).findings.map(({ file }) => file);
  expect(filesOf()).toEqual([own]);
  expect(filesOf("src", "--packages", "y")).toEqual([own, y]);
  expect(filesOf("node_modules", "--exclude", "src")).toEqual([x, y]);
  expect(audited(p, ["node_modules/x", "--fail-on", "none"])).toMatchObject({
    status: 0,
    findings: [{ file: x, config: "leaves-out" }],
    skipped: [{ file: "node_modules/x/bad.js" }],
  });
});

test("a check in an imported file counts, though the path does not name it", () => {
  const p = project({
    "a.js": CHECKED_SETTER,
    "unsafe.js": 'module.exports = (key) => key === "__proto__" || key === "constructor";',
  });
  expect(audited(p, ["a.js"])).toMatchObject({ status: 0, files: 1, findings: [] });
  p.write("unsafe.js", 'module.exports = (key) => key === "secret";');
  expect(audited(p, ["a.js"]).status).toBe(1);
});

test("reads components, pages and every encoding, and names what it cannot", () => {
  const saved = [...Object.values(ENCODINGS), latin1].map((save, i) => [`${i}.js`, save(SETTER)]);
  const files = {
    ...Object.fromEntries(saved),
    "a.vue": `<script setup lang="ts">${SETTER}</script><template><p>{{ o[k] }}</p></template>`,
    "b.svelte": `<script module>let a;</script><script>${SETTER}</script>`,
    "c.astro": `---\n${SETTER.replace("\n", "")}---`,
    "d.html": `<script>o[<%= k %>]</script><script type="module">${SETTER}</script>`,
    "e.tsx": SETTER,
    tool: `#!/usr/bin/env node\n${SETTER.replace("\n", "")}`,
  };
  const result = audited(project({ ...files, "f.mdx": "{o[k]}", "g.js": "o[k] (" }));
  expect(fieldOf(result, "line")).toEqual(
    Object.fromEntries(Object.keys(files).map((name) => [name, 4])),
  );
  expect(result).toMatchObject({
    notSeen: [{ file: "a.vue" }, { file: "d.html" }, { file: "f.mdx" }],
    errors: [{ file: "g.js" }],
    stderr: "ownkey: g.js:1:7: Unexpected token\n",
  });
});

describe("a comment", () => {
  const ACCEPT = "// ownkey-accept pollution: the paths are ours";

  test("accepts a finding from above its read, its write or its function, or from its line", () => {
    const p = project({
      "read.js": setterWith(ACCEPT),
      "write.js": SETTER.replace("  object[last]", `${ACCEPT}\n$&`),
      "function.js": `/**\n * ownkey-accept loop, pollution -- the paths\n * are ours\n */\n${SETTER}`,
      "markup.jsx": `export const A = (o, a, b) => <p>{/*${ACCEPT.slice(2)} */}\n{(o[a][b] = a)}</p>;`,
      "line.js": SETTER.replace("object[key];", `$& ${ACCEPT}`),
    });
    const { status, stderr, findings } = audited(p);
    expect([status, stderr]).toEqual([0, ""]);
    expect(findings.map(({ accepted }) => accepted)).toEqual(Array(5).fill("the paths are ours"));
    expect(p.ownkey("audit").stdout).toContain("0 pollution, 0 dictionary, 0 loop, 5 accepted.");
  });

  test("that is wrong accepts nothing, hides nothing, and is named", () => {
    const files = {
      "a.js": setterWith("// ownkey-accept pollution"),
      "b.js": setterWith("// ownkey-accept polution: a typo"),
      "c.js": `${SETTER}${ACCEPT}`,
      "d.js": setterWith("/* ownkey: of */ /* ownkey-accept: no rule */"),
      "e.js": setterWith("// ownkey-accept loop: another rule"),
      "f.js": SETTER.replace("pop();", `$& ${ACCEPT}`),
    };
    const result = audited(project(files));
    expect(fieldOf(result, "accepted")).toEqual(
      Object.fromEntries(Object.keys(files).map((name) => [name, null])),
    );
    expect(result.stderr.trimEnd().split("\n")).toEqual(
      [
        "a.js:4:3: an ownkey-accept comment must give a reason.",
        'b.js:4:3: unknown rule "polution".',
        "c.js:7:1: an ownkey-accept comment must come before",
        'd.js:4:3: expected "off"',
        'd.js:4:20: unknown comment "ownkey-accept".',
        "e.js:4:3: this comment accepts no finding.",
        "f.js:3:28: this comment accepts no finding.",
      ].map((text) => expect.stringContaining(`ownkey: ${text}`)),
    );
  });

  test.each(["babel", ...inTestbed("swc")])("leaves the guard on under %s", (name) => {
    const forms = [ACCEPT, "// ownkey-accept loop -- see: off", "/** ownkey-accept loop: off */"];
    for (const form of forms) {
      const code = twins[name](`function get(o, k) {\n${form}\nreturn o[k]; }`);
      expect(runInNewContext(`${code}; get({}, "constructor")`)).toBeUndefined();
    }
  });
});

testOnPosix("users' text stays text in each format", () => {
  const name = "a,b:%0A\n::stop-commands::\x1b[2J.js";
  const source = SETTER.replace("= object[key]", "= object[key /*\x1b[2J\n::error::%0A*/]");
  const p = project({ ".git/HEAD": "", [`app/${name}`]: source });
  const print = (format) => p.ownkey(["audit", "--format", format], { cwd: "app" }).stdout;
  const [text, json, sarif, github] = ["text", "json", "sarif", "github"].map(print);
  expect(text + json + sarif + github).not.toContain("\x1b");
  expect(text).not.toMatch(/^\s*::/m);
  expect(JSON.parse(json).findings[0].file).toBe(name);
  const [{ locations }] = JSON.parse(sarif).runs[0].results;
  expect(decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)).toBe(
    `app/${name}`,
  );
  expect(github.split("\n")).toEqual([
    expect.stringContaining(
      "::error file=app/a%2Cb%3A%250A%0A%3A%3Astop-commands%3A%3A\\u001b[2J.js,line=4,endLine=4,col=43,endColumn=46,title=ownkey pollution::",
    ),
    "Findings in 1 file: 1 pollution, 0 dictionary, 0 loop.",
    "",
  ]);
});

test("shows progress once it takes long, and refuses to audit nothing", () => {
  const p = project({
    "src/a.js": "",
    "clock.cjs": "let now = 0; Date.now = () => (now += 6000);",
  });
  const env = { NODE_OPTIONS: "-r ./clock.cjs" };
  expect(p.ownkey("audit src", { env, withProgress: true }).stderr).toBe(
    lines("Auditing file 1 of 1"),
  );
  expect(p.ownkey("audit src --exclude src")).toMatchObject({ status: 2, stdout: "" });
});
