const { nodeBinary } = require("../support/testbed");
const { Project, positionOf } = require("../support/project");
const sources = require("../support/sources");

const { PROBE, GUARDED, UNGUARDED, commonJsProbe, moduleProbe, utf16 } = sources;
const HOOK = ["--import", "ownkey/register"];
const print = (value) => `console.log(JSON.stringify(${value}));`;

describe.each([
  ["this Node", () => process.execPath],
  ["Node 22", () => nodeBinary(22)],
  ["Node 24", () => nodeBinary(24)],
  ["Node 26", () => nodeBinary(26)],
])("on %s", (_name, binary) => {
  const project = (files) => new Project(files).link("ownkey");
  const run = (files, main, { flags = HOOK, env } = {}) =>
    project(files).json([...flags, main], { node: binary(), env });

  test("guards every way to load a file, and only the dependencies named", async () => {
    const files = {
      ...sources.dependencies,
      "ownkey.config.json": { packages: ["old", "@new/one"] },
      "module.mjs": moduleProbe,
      "detected.js": moduleProbe,
      "required.mjs": moduleProbe,
      "script.cjs": commonJsProbe,
      "no-extension": commonJsProbe,
      "CAPITALS.JS": commonJsProbe,
      "data.json": `{ "in": [1] }`,
      "named.cjs": `exports.named = ${PROBE}; exports.cache = typeof require.cache;`,
      "main.mjs": `
        import { createRequire } from "node:module";
        import imported from "./module.mjs";
        import detected from "./detected.js";
        import { named, cache } from "./named.cjs";
        import old from "old";
        import scoped from "@new/one";
        import other from "other";
        const require = createRequire(import.meta.url);
        ${print(`{
          guarded: [${PROBE}, imported, detected, named, old, scoped, require("./script.cjs"),
            require("./no-extension"), require("./CAPITALS.JS"), require("./required.mjs").default,
            (await import("./module.mjs?again")).default],
          other, cache, data: require("./data.json") }`)}`,
    };
    expect(await run(files, "main.mjs")).toEqual({
      guarded: Array(11).fill(GUARDED),
      other: UNGUARDED,
      cache: "object",
      data: { in: [1] },
    });
  });

  test("gives a dependency's frames their written positions, and the program no new global", async () => {
    const files = {
      "ownkey.config.json": { packages: ["*"] },
      "node_modules/a/index.mjs": sources.thrower,
      "node_modules/a/index.js": sources.thrower.replace("export", "exports.fail ="),
      "main.js": `
        const top = ({ fail }) => { try { fail({}, "a"); } catch ({ stack }) { return /js:\\d+:\\d+/.exec(stack)[0]; } };
        const names = Object.getOwnPropertyNames(globalThis).filter((name) => name.includes("ownkey"));
        import("a/index.mjs").then((loaded) => { ${print('[top(require("a")), top(loaded), names]')} });`,
    };
    const place = `js:${positionOf("new Error", sources.thrower)}`;
    expect(await run(files, "main.js")).toEqual([place, place, []]);
  });

  test("guards a module that CommonJS imports, however it spells that", async () => {
    const files = {
      "module.mjs": moduleProbe,
      "node_modules/loader/index.js": `module.exports = new Function("url", "return import (url)");`,
      "main.js": `require("loader")(require("node:url").pathToFileURL("module.mjs").href).then((got) => { ${print("got.default")} });`,
    };
    expect(await run(files, "main.js")).toBe(GUARDED);
  });

  test("leaves its own compiler alone, and guards the program's copy of it", async () => {
    const files = {
      "ownkey.config.json": { packages: ["@babel/parser"] },
      "main.js": `
        const { parseScripts } = require("./node_modules/ownkey/dist/core/src");
        const [ours] = parseScripts("a", { filename: __filename });
        const theirs = require(${JSON.stringify(require.resolve("@babel/parser"))});
        // A guarded method of the parser's shows it in its text.
        const isGuarded = ({ program }) => Object.values(Object.getOwnPropertyDescriptors(program.constructor.prototype)).some(({ value }) => String(value).includes("_ownkey"));
        ${print('[ours, theirs.parse("a")].map(isGuarded)')}`,
    };
    expect(await run(files, "main.js")).toEqual([false, true]);
  });

  test("keeps the names that compiled CommonJS exports through several stars", async () => {
    const byBabel = (from) => `var _all = require("${from}");
      Object.keys(_all).forEach(function (key) {
        if (key === "default" || key === "__esModule") return;
        if (key in exports && exports[key] === _all[key]) return;
        exports[key] = _all[key];
      });`;
    const files = {
      "named.js": `exports.named = ${PROBE};`,
      "rollup.js": `var all = require('./named.js');
        Object.keys(all).forEach(function (k) {
          if (k !== 'default' && !Object.prototype.hasOwnProperty.call(exports, k)) Object.defineProperty(exports, k, {
            enumerable: true,
            get: function () { return all[k]; }
          });
        });`,
      "inner.js": `${byBabel("./rollup.js")} exports.beside = ${PROBE};`,
      "outer.cjs": byBabel("./inner.js"),
      "main.mjs": `import { named, beside } from "./outer.cjs"; ${print("[named, beside]")}`,
    };
    expect(await run(files, "main.mjs")).toEqual([GUARDED, GUARDED]);
  });

  test("guards what a required ES module imports, or says that it cannot", async () => {
    const { stdout, stderr } = await project({
      "inner.mjs": moduleProbe,
      "outer.mjs": `export { default } from "./inner.mjs";`,
      "second.mjs": `import probe from "./deep.mjs"; export default probe;`,
      "deep.mjs": moduleProbe,
      // As a dependency of Express 5 does. Nothing is missed here.
      "wrapper.mjs": `import "./plain.mjs"; export { default } from "./script.cjs";`,
      "plain.mjs": "export {};",
      "script.cjs": commonJsProbe,
      "main.cjs": `console.log(["wrapper", "outer", "second"].map((name) => require(\`./\${name}.mjs\`).default).join());`,
    }).run(binary(), [...HOOK, "main.cjs"]);
    const isNode20 = binary() === process.execPath && process.version.startsWith("v20.");
    const named = stderr.match(/\w+(?=\.mjs.*not guarded)/g) ?? [];
    expect([stdout.trim().split(","), named]).toEqual(
      isNode20
        ? [
            [GUARDED, UNGUARDED, UNGUARDED],
            ["outer", "inner", "second", "deep"],
          ]
        : [[GUARDED, GUARDED, GUARDED], []],
    );
  });

  test.each(["--import", "--require"])(
    "reaches workers and children through NODE_OPTIONS=%s",
    async (flag) => {
      const files = {
        "worker.mjs": `import { parentPort } from "node:worker_threads"; parentPort.postMessage(${PROBE});`,
        "worker.cjs": `require("node:worker_threads").parentPort.postMessage(${PROBE});`,
        "child.js": `process.stdout.write(${PROBE});`,
        "main.mjs": `
        import { execFileSync } from "node:child_process";
        import { once } from "node:events";
        import { Worker } from "node:worker_threads";
        const ask = async (file) => (await once(new Worker(file), "message"))[0];
        const child = execFileSync(process.execPath, ["child.js"], { encoding: "utf8" });
        ${print(`[await ask("./worker.mjs"), await ask("./worker.cjs"), child]`)}`,
      };
      const env = { NODE_OPTIONS: `${flag} ownkey/register` };
      expect(await run(files, "main.mjs", { flags: [], env })).toEqual([GUARDED, GUARDED, GUARDED]);
    },
  );

  test("OWNKEY_MODE=report wins over the config file and its overrides", async () => {
    const main = `process[Symbol.for("ownkey.findings")] = (finding) => (found = finding);
      var found, result = ${PROBE};
      ${print("{ result, found }")}`;
    const config = { mode: "enforce", overrides: [{ files: "*.js", mode: "enforce" }] };
    const files = { "ownkey.config.json": config, "main.js": main };
    const { result, found } = await run(files, "main.js", { env: { OWNKEY_MODE: "report" } });
    expect(result).toBe(UNGUARDED);
    expect(`${found.line}:${found.column}`).toBe(positionOf("key])", main));
  });

  test("stack traces give the original line and column", async () => {
    const script = sources.thrower.replace("export", "exports.fail =");
    const files = {
      "a #1.mjs": sources.thrower,
      "b.cjs": script,
      "main.mjs": `
        const stacks = [];
        for (const file of ["./a %231.mjs", "./b.cjs"]) {
          try { (await import(file)).fail({}, "toString"); } catch (error) { stacks.push(error.stack); }
        }
        ${print("stacks")}`,
    };
    const [first, second] = await run(files, "main.mjs");
    expect(first).toContain(`a #1.mjs:${positionOf("new Error", sources.thrower)}`);
    expect(second).toContain(`b.cjs:${positionOf("new Error", script)}`);
  });

  test("compiles for a program that has polluted and frozen its prototypes", async () => {
    const files = {
      "ownkey.config.json": { exclude: "none" },
      "late.cjs": `for (var key in { own: 1 }) exports[key] = ${PROBE};`,
      "main.cjs": `
        Object.prototype.enemy = Object.prototype.eval = Object.prototype.plugins = true;
        Array.prototype.last = function () {};
        Object.freeze(Object.prototype);
        ${print(`require("./late.cjs")`)}`,
    };
    expect(await run(files, "main.cjs")).toEqual({ own: GUARDED });
  });

  test("takes files as people save them", async () => {
    const files = {
      "bom.js": `\uFEFF${commonJsProbe}`,
      "bom.mjs": `\uFEFF${moduleProbe}`,
      "crlf.js": `#!/usr/bin/env node\r\nmodule.exports = \`\${${PROBE}}\`;\r\n`,
      "wide.js": utf16(commonJsProbe),
      "wide.mjs": utf16(moduleProbe).swap16(),
      "latin.js": Buffer.from(`// Andr\xe9\n${commonJsProbe}`, "latin1"),
      "sloppy.js": `with ({ n: 010 }) leak = ${PROBE}; module.exports = leak; return; throw 1;`,
      "名前 é.js": commonJsProbe,
      "empty.js": "",
      "empty.mjs": "",
    };
    const main = `const all = [];
      for (const name of ${JSON.stringify(Object.keys(files))}) {
        all.push(name.endsWith(".mjs") ? (await import("./" + name)).default : require("./" + name));
      }
      ${print("all")}`;
    const result = await run({ ...files, "main.js": `(async () => { ${main} })();` }, "main.js");
    expect(result).toEqual([...Array(8).fill(GUARDED), {}, null]);
  });

  test("names the place and cause of bad input", async () => {
    const app = project({
      "latin.js": Buffer.from(`\nmodule.exports = "caf\xe9";`, "latin1"),
      "syntax.mjs": "export const a = ;",
      "comment.js": "\n  // ownkey: loops=all\nfor (var k in {});",
      "main.js": `(async () => {
        for (const file of ["./latin.js", "./syntax.mjs", "./comment.js"]) {
          await import(file).catch((error) => console.log(error.message));
        }
      })();`,
    });
    expect((await app.output(binary(), [...HOOK, "main.js"])).trim().split("\n")).toEqual([
      expect.stringContaining(`ownkey: ${app.path("latin.js")}:2:22: byte 0xE9 is not valid UTF-8`),
      `ownkey: ${app.path("syntax.mjs")}:1:18: Unexpected token`,
      expect.stringContaining(`ownkey: ${app.path("comment.js")}:2:3: invalid value "all"`),
    ]);
  });

  test("honours comments after tsx, which drops them", async () => {
    const flags = ["--import", "tsx", ...HOOK];
    const probes = `export const on: string = ${PROBE};\n// ownkey: off\nexport const off = ${PROBE};`;
    const app = project({
      "a.mts": probes,
      "b.cts": probes,
      "main.mjs": `import * as a from "./a.mts"; import b from "./b.cts"; ${print("[a.on, a.off, b.on, b.off]")}`,
    }).link("tsx");
    const result = await app.json([...flags, "main.mjs"], { node: binary() });
    expect(result).toEqual([GUARDED, UNGUARDED, GUARDED, UNGUARDED]);
  });
});

test.each([22, 24, 26])("Node %i strips the types of guarded TypeScript", async (major) => {
  const typed = sources.thrower.replace("table, key", "table: Record<string, number>, key: string");
  const app = new Project({
    "a.mts": typed,
    "b.cts": `const result: string = ${PROBE}; module.exports = result;`,
    "main.mts": `import { fail } from "./a.mts"; import b from "./b.cts";
      try { fail({}, "toString"); } catch (error) { ${print("[b, (error as Error).stack]")} }`,
  }).link("ownkey");
  expect(await app.json([...HOOK, "main.mts"], { node: nodeBinary(major) })).toEqual([
    GUARDED,
    expect.stringContaining(`a.mts:${positionOf("new Error", typed)}`),
  ]);
});
