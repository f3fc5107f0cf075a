// The hook under the flags, threads and child processes that servers have.
const fs = require("node:fs");
const { Project, positionOf } = require("../support/project");
const sources = require("../support/sources");
const { nodeBinary, root } = require("../support/testbed");

const { PROBE, GUARDED, UNGUARDED, commonJsProbe, moduleProbe } = sources;
const HOOK = ["--import", "ownkey/register"];
const CACHE = "node_modules/.cache/ownkey";
const print = (value) => `console.log(JSON.stringify(${value}));`;

const PACKAGES = {
  "ownkey.config.json": { packages: ["*"] },
  "node_modules/script/index.js": commonJsProbe,
  "node_modules/modern/package.json": { exports: "./index.mjs" },
  "node_modules/modern/index.mjs": moduleProbe,
};
const BOTH = `Promise.all([import("script"), import("modern")]).then((all) => all.map((it) => it.default))`;

/** Each entry of the cache, with the time of its writing. */
const entriesOf = (project) =>
  fs
    .readdirSync(project.path(CACHE, "hook-v2"))
    .map((name) => [name, fs.statSync(project.path(CACHE, "hook-v2", name)).mtimeMs]);

async function warmed(files) {
  const project = new Project({ ...PACKAGES, ...files }).link("ownkey");
  await project.output(process.execPath, ["node_modules/ownkey/dist/cli/src/index.js", "warm"]);
  return project;
}

const MAJORS = [20, 22, 24, 26];
const nodeOf = (major) => (major === 20 ? process.execPath : nodeBinary(major));

/** One cache serves every Node, so that only `warm` compiles. */
let app, filled;
beforeAll(async () => {
  const frames = `
    const { getCallSites } = require("node:util");
    exports.frames = (table, key) => {
      for (const name in table) table[name] = 0;


      const format = Error.prepareStackTrace;
      Error.prepareStackTrace = (error, [top]) => top.getLineNumber();
      const raw = table[key] || new Error().stack;
      Error.prepareStackTrace = format;
      const [site] = table[key] || getCallSites ? getCallSites(1) : [];
      return [raw, site && [site.scriptName, site.lineNumber, site.columnNumber], table[key] || /js:\\d+:\\d+/.exec(new Error().stack)[0]];
    };`;
  app = await warmed({
    "node_modules/kinds/exports.js": `exports.probe = ${PROBE};`,
    "node_modules/kinds/text.js": `exports.text = \`\nimport a from "a";\`; exports.probe = ${PROBE};`,
    "node_modules/kinds/detected.js": `  export const probe = ${PROBE};`,
    "node_modules/kinds/mapped.js": `exports.probe = ${PROBE};\n//# sourceMappingURL=mapped.js.map`,
    "node_modules/kinds/mapped.js.map": {
      version: 3,
      sources: ["a.ts"],
      names: [],
      mappings: "AAAA",
    },
    "kinds.js": `
      const names = ["exports", "text", "detected", "mapped"].map((name) => \`kinds/\${name}.js\`);
      const load = process.argv[2] === "import" ? (name) => import(name) : require;
      Promise.all(names.map((name) => load(name))).then((all) => { ${print("all.map((it) => it.probe)")} });`,

    "child.js": `${BOTH}.then((got) => process.send(got));`,
    "fork.js": `require("node:child_process").fork(require.resolve("./child.js"), { cwd: "/" })
      .on("message", (got) => { ${print("got")} }).on("exit", (code) => (process.exitCode = code));`,

    "thread.js": `${BOTH}.then((got) => require("node:worker_threads").parentPort.postMessage(got));`,
    "workers.mjs": `
      import { once } from "node:events";
      import { Worker } from "node:worker_threads";
      class Own extends Worker {}
      const strict = '#!/bin/node\\n/* a */ "use strict"; if (!function () { return this; }()) require("./thread.js");';
      const workers = [
        new Worker(strict, { eval: true }),
        new Worker('require("./thread.js")', { eval: true, execArgv: [] }),
        new Own("./thread.js", { execArgv: ["--no-warnings"] }),
        new Worker(new URL("./thread.js", import.meta.url), { env: {} }),
      ];
      ${print('(await Promise.all(workers.map((each) => once(each, "message")))).flat(2)')}`,

    "reading-loader.mjs": `
      import { readFileSync } from "node:fs";
      // The loader has a guard itself.
      const reads = (url) => ${PROBE} && url.includes("modern");
      export const load = (url, context, next) =>
        reads(url) ? { format: "module", source: readFileSync(new URL(url)), shortCircuit: true } : next(url, context);`,
    "later.mjs": `
      import * as loaders from "node:module";
      if (loaders.registerHooks) loaders.registerHooks({ ...(await import("./reading-loader.mjs")) });
      else loaders.register("./reading-loader.mjs", import.meta.url);`,
    "both.mjs": print(`await ${BOTH}`),

    "frames.js": frames,
    "node_modules/frames/index.js": frames,
    "positions.js": print(`["./frames.js", "frames"].map((name) => require(name).frames({}, "a"))`),
  });
  filled = entriesOf(app);
});

describe.each(MAJORS)("on Node %i", (major) => {
  const run = (args, env) => app.json(args, { node: nodeOf(major), env });
  afterEach(() => expect(entriesOf(app)).toEqual(filled));

  test.each([
    ["require", [], {}],
    ["import", ["--enable-source-maps"], {}],
    ["require", [], { NODE_V8_COVERAGE: "coverage" }],
  ])("after warm, %s compiles nothing under %j %j", async (how, flags, env) => {
    expect(await run([...flags, ...HOOK, "kinds.js", how], env)).toEqual(Array(4).fill(GUARDED));
  });

  test.each([
    [HOOK, {}],
    [[], { NODE_OPTIONS: '--title="a b" --require=ownkey/register' }],
  ])("a child in another folder is guarded, from the same cache: %j %j", async (flags, env) => {
    const home = { XDG_CACHE_HOME: app.path("home") };
    expect(await run([...flags, "fork.js"], { ...env, ...home })).toEqual([GUARDED, GUARDED]);
    expect(fs.existsSync(app.path("home"))).toBe(false);
  });

  test.each([
    [HOOK, {}],
    [[], { NODE_OPTIONS: HOOK.join(" ") }],
  ])("Workers with eval, execArgv or env of their own are guarded: %j %j", async (flags, env) => {
    expect(await run([...flags, "workers.mjs"], env)).toEqual(Array(8).fill(GUARDED));
  });

  test("a later loader runs, and what it reads by itself is guarded", async () => {
    expect(await run([...HOOK, "--import", "./later.mjs", "both.mjs"])).toEqual([GUARDED, GUARDED]);
  });

  test.each([[[]], [["--enable-source-maps"]]])(
    "V8's own frames and util.getCallSites() give the written positions under %j",
    async (flags) => {
      const plain = await run([...flags, "positions.js"]);
      expect(await run([...flags, ...HOOK, "positions.js"])).toEqual(plain);
    },
  );
});

describe.each(MAJORS)("under the permissions of Node %i", (major) => {
  const PERMISSION = major === 20 ? "--experimental-permission" : "--permission";
  const readable = (...paths) => [root, ...paths].map((path) => `--allow-fs-read=${path}`);

  test("it says when it may not look for the config", async () => {
    const flags = readable(app.path("node_modules"), app.path("kinds.js"));
    const { stderr } = await app.run(nodeOf(major), [PERMISSION, ...flags, ...HOOK, "kinds.js"]);
    expect(stderr).toContain(`--allow-fs-read does not cover ${app.path("ownkey.config.json")}`);
  });

  test("it compiles what is missing, and writes only where the process may", async () => {
    const project = new Project({
      ...PACKAGES,
      "main.js": `${BOTH}.then((got) => { ${print("got")} });`,
    }).link("ownkey");
    const start = async (...flags) => {
      const args = [PERMISSION, ...readable(project.dir), ...flags, ...HOOK, "main.js"];
      const { stdout, stderr } = await project.run(nodeOf(major), args);
      return [stdout.trim(), /ownkey: .*not guarded without --allow-worker/.test(stderr)];
    };
    const guarded = [JSON.stringify([GUARDED, GUARDED]), false];
    const withoutThreads = major === 20 ? [JSON.stringify([GUARDED, UNGUARDED]), true] : guarded;

    expect(await start("--allow-worker")).toEqual(guarded);
    expect(fs.existsSync(project.path(CACHE))).toBe(false);
    expect(await start("--allow-fs-write=*")).toEqual(withoutThreads);
    expect(entriesOf(project)).toHaveLength(major === 20 ? 2 : 3);
  });
});

test.each([22, 24])("Node %i transforms guarded TypeScript with its positions", async (major) => {
  const typed = `enum Kind {\n  A,\n  B,\n}\n${sources.thrower}
    export const site = (table: any, key: string) => table[key] ?? process.getBuiltinModule("util").getCallSites()[0];`;
  const project = new Project({
    "a.mts": typed,
    "main.mts": `import { fail, site } from "./a.mts";
      const { lineNumber, columnNumber } = site({}, "a");
      try { fail({}, "toString"); } catch (error) { ${print('[error.stack, lineNumber + ":" + columnNumber]')} }`,
  }).link("ownkey");
  const args = ["--experimental-transform-types", ...HOOK, "main.mts"];
  expect(await project.json(args, { node: nodeBinary(major) })).toEqual([
    expect.stringContaining(`a.mts:${positionOf("new Error", typed)}`),
    positionOf("getCallSites", typed),
  ]);
});

test("tsx can come after the hook, and be guarded itself", async () => {
  const project = new Project({
    "ownkey.config.json": { packages: ["ts?"] },
    "a.cts": `export const a: string = ${PROBE};`,
    "main.mts": `import script from "./a.cts"; ${print(`[${PROBE} as string, script.a]`)}`,
  }).link("ownkey", "tsx");
  expect(await project.json([...HOOK, "--import", "tsx", "main.mts"])).toEqual([GUARDED, GUARDED]);
});
