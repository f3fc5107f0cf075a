const { Project, positionOf } = require("../support/project");
const {
  commonJsProbe,
  GUARDED,
  moduleProbe,
  PROBE,
  UNGUARDED,
  ...sources
} = require("../support/sources");
const { bunBinary } = require("../support/testbed");

const COMMAND = "node_modules/ownkey/dist/cli/src/index.js";

const files = {
  ...sources.dependencies,
  "ownkey.config.json": { packages: ["old", "@new/*"] },
  "script.cjs": commonJsProbe,
  "typed.ts": moduleProbe.replace("(key)", "(key: string)"),
  "element.js": `/** @jsxRuntime classic @jsx h */ const h = (_tag, { probe }) => probe; export default <p probe={${PROBE}} />;`,
  "text.js": commonJsProbe,
  "main.js": `
    import typed from "./typed.ts";
    import element from "./element.js";
    import old from "old";
    import scoped from "@new/one";
    import other from "other";
    console.log(JSON.stringify([${PROBE}, typed, element, require("./script.cjs"), old, scoped, other]));`,
};
const expected = [...Array(6).fill(GUARDED), UNGUARDED];
const inBun = (project, ...args) => project.json(args, { node: bunBinary });

test.each(["ownkey/bun", "ownkey/register"])(
  "--preload %s guards every kind of file",
  async (entry) => {
    const project = new Project(files).link("ownkey");
    expect(await inBun(project, "--preload", entry, "main.js")).toEqual(expected);
    expect(await inBun(project, "--preload", entry, "main.js")).toEqual(expected);
  },
);

test.each(["ownkey/bun", "ownkey/esbuild"])("%s does so in Bun.build", async (entry) => {
  const project = new Project(files).link("ownkey").write({
    "build.js": `import ownkey from "${entry}";
      await Bun.build({ entrypoints: ["main.js"], outdir: "out", plugins: [ownkey()] });`,
  });
  await project.output(bunBinary, ["build.js"]);
  expect(await inBun(project, "out/main.js")).toEqual(expected);
});

test("Bun.build names the files that another plugin loads", async () => {
  const project = new Project({
    "a.tpl": moduleProbe,
    "main.js": 'import a from "./a.tpl"; console.log(a);',
    "build.js": `import ownkey from "ownkey/bun";
      const load = async ({ path }) => ({ contents: await Bun.file(path).text(), loader: "js" });
      const other = { name: "other", setup: (builder) => builder.onLoad({ filter: /tpl$/ }, load) };
      await Bun.build({ entrypoints: ["main.js"], outdir: "out", plugins: [ownkey(), other] });`,
  }).link("ownkey");
  const { stderr } = await project.run(bunBinary, ["build.js"]);
  expect(stderr).toMatch(/^ownkey: these files are not guarded, .*: a\.tpl\./);
});

test("a preload can give options, and a worker can have one", async () => {
  const project = new Project({
    ...files,
    "preload.js": 'import ownkey from "ownkey/bun"; Bun.plugin(ownkey({ packages: ["other"] }));',
    "worker.js": `postMessage(${PROBE});`,
    "starter.js": `const worker = new Worker("./worker.js", { preload: "ownkey/bun" });
      worker.onmessage = ({ data }) => { console.log(JSON.stringify(data)); worker.terminate(); };`,
  }).link("ownkey");
  const probes = await inBun(project, "--preload", "./preload.js", "main.js");
  expect(probes.slice(-3)).toEqual([UNGUARDED, UNGUARDED, GUARDED]);
  expect(await inBun(project, "starter.js")).toBe(GUARDED);
});

test("a stack trace has the written line", async () => {
  const project = new Project({
    "fail.js": sources.thrower,
    "main.js": `import { fail } from "./fail.js";
      try { fail({}, "a"); } catch ({ stack }) { console.log(/fail.js:(\\d+)/.exec(stack)[1]); }`,
  }).link("ownkey");
  const [line] = positionOf("new Error", sources.thrower).split(":");
  expect(await inBun(project, "--preload", "ownkey/bun", "main.js")).toBe(Number(line));
});

test("migrate works on bun test, and run does beside the project's own preload", async () => {
  const project = new Project({
    "package.json": {},
    "names.ts":
      "export function names(o: object, all: string[] = []) {\n  for (const k in o) all.push(k);\n  return all;\n}\n",
    "a.test.ts": `import { expect, test } from "bun:test"; import { names } from "./names";
      test("inherits", () => expect(names(Object.create({ a: 1 }))).toEqual(["a"]));`,
  }).link("ownkey");
  const ownkey = (name) => project.run(process.execPath, [COMMAND, name, "--", bunBinary, "test"]);
  project.write({ "bunfig.toml": '[test]\npreload = ["ownkey/bun"]' });
  expect(await ownkey("run")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(
      /names\.ts:2:3 loop relies[^]*watched 2 files with 1 site, of which 1 ran/,
    ),
  });
  project.write({ "bunfig.toml": "" });
  expect(await ownkey("migrate")).toMatchObject({ status: 0 });
  expect(project.read("names.ts")).toContain("  // ownkey: loops=inherited");
});
