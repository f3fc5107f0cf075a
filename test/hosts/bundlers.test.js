const { existsSync } = require("node:fs");
const { BUNDLERS, bundled } = require("../support/bundlers");
const { positionOf } = require("../support/project");
const sources = require("../support/sources");
const { verdictOf, verify } = require("../support/verify");

const { PROBE, GUARDED, UNGUARDED, commonJsProbe, moduleProbe, utf16 } = sources;

const typed = `enum Level { Low }
export class Table {
  constructor(private rows: Record<string, number>) {}
  find(key: string): number {
    for (const name in this.rows) this.rows[name] = Level.Low;
    if (!this.rows[key]) throw new Error("no such key");
    return 1;
  }
}
// ownkey: off
export const off = ((key: string) => typeof ({} as Record<string, unknown>)[key])("constructor");
`;

const app = {
  ...sources.dependencies,
  "ownkey.config.json": {
    packages: ["old", "@new/one"],
    exclude: "src\\skipped.js",
    overrides: [{ files: "src/legacy", lookups: "off" }],
  },
  "src/plain.js": `globalThis.plain = ${PROBE};`,
  "src/common.cjs": commonJsProbe,
  "src/view.jsx": `const h = (tag, props) => props.probe; export default <a probe={${PROBE}} />;`,
  "src/table.ts": typed,
  "src/thrower.js": sources.thrower,
  "src/skipped.js": moduleProbe,
  "src/legacy/a.js": moduleProbe,
  "src/saved/bom é.js": `\uFEFF#!/usr/bin/env node\r\n// a\r\n${moduleProbe}\r\n`,
  "src/saved/empty.js": "",
  "src/main.js": `
    import "./plain.js";
    import "./saved/empty.js";
    import common from "./common.cjs";
    import view from "./view.jsx";
    import { Table, off } from "./table.ts";
    import { fail } from "./thrower.js";
    import skipped from "./skipped.js";
    import legacy from "./legacy/a.js";
    import bom from "./saved/bom é.js";
    import old from "old";
    import scoped from "@new/one";
    import other from "other";
    const stackOf = (run) => { try { run(); } catch (error) { return error.stack.split("\\n")[1]; } };
    const keys = [];
    for (const key in Object.create({ inherited: 1 })) keys.push(key);
    console.log(JSON.stringify({
      guarded: [globalThis.plain, common, view, bom, old, scoped],
      left: [off, skipped, legacy, other],
      keys,
      stacks: [stackOf(() => fail({}, "toString")), stackOf(() => new Table({}).find("toString"))],
    }));`,
};

describe.each(BUNDLERS)("%s", (bundler) => {
  describe.each(["babel", "swc"])("an app, with %s", (compiler) => {
    let project, result;
    beforeAll(async () => {
      project = bundled(bundler, app).link("@swc/core");
      result = await project.buildAndRun({ options: { compiler } });
    });

    test("guards JavaScript, JSX, CommonJS and the dependencies named", () => {
      expect(result.guarded).toEqual(Array(6).fill(GUARDED));
      expect(result.keys).toEqual([]);
    });

    test("leaves other dependencies, and what comments and the config file exempt", () => {
      expect(result.left).toEqual(Array(4).fill(UNGUARDED));
    });

    test("is seen guarded by ownkey verify", async () => {
      const guarded = [
        "plain.js",
        "common.cjs",
        "view.jsx",
        "thrower.js",
        "saved/bom é.js",
        "main.js",
      ];
      expect(await verify(project, "out")).toEqual(
        verdictOf({
          ...Object.fromEntries(guarded.map((name) => [`src/${name}`, "guarded"])),
          "node_modules/old/index.js": "guarded",
          "node_modules/@new/one/index.js": "guarded",
          "src/table.ts": "guarded opted-out",
          "src/legacy/a.js": "opted-out",
        }),
      );
    });

    test("has the helpers once", () => {
      const bundle = project.read("out/bundle.cjs");
      expect(bundle.match(/function \w*isHidden[\w$]*\(/g)).toHaveLength(1);
      // Not the helpers of ownkey 0.1, which are in a file of their own.
      expect(bundle).not.toMatch(/function (withKey|lateKey)\b/);
      // webpack and Rspack leave it to the minifier to drop those of report mode.
      expect(/function report\b/.test(bundle)).toBe(bundler.endsWith("pack"));
      expect(bundle).not.toContain('require("ownkey');
    });

    test("maps stack traces to the original line and column", () => {
      expect(result.stacks).toEqual([
        expect.stringContaining(`src/thrower.js:${positionOf("new Error", sources.thrower)})`),
        expect.stringContaining(`src/table.ts:${positionOf("new Error", typed)})`),
      ]);
    });

    test("leaves no folder of SWC's in the project", () => {
      expect(existsSync(project.path(".swc"))).toBe(false);
    });
  });

  test("reports the positions that the author sees", async () => {
    const project = bundled(bundler, {
      "src/table.ts": typed,
      "src/main.js": `import { onFinding } from "ownkey/runtime";
        import { Table } from "./table.ts";
        onFinding(({ file, line, column }) => console.log(JSON.stringify(file + ":" + line + ":" + column)));
        new Table({}).find("toString");`,
    });
    expect(await project.buildAndRun({ options: { mode: "report" } })).toBe(
      `${project.path("src/table.ts")}:${positionOf("key]) throw", typed)}`,
    );
  });

  test("reads UTF-16, and Latin-1 in a comment, or refuses the file by name", async () => {
    const project = bundled(bundler, {
      "src/wide.js": utf16(`export default "é" + ${PROBE};`),
      "src/latin.js": Buffer.from(`// Andr\xe9\n${moduleProbe}`, "latin1"),
      "src/main.js": `import wide from "./wide.js"; import latin from "./latin.js";
        console.log(JSON.stringify([wide, latin]));`,
    });
    if (["vite", "rolldown"].includes(bundler)) {
      // Rolldown reads the files, and refuses both before any plugin sees them.
      expect(await project.buildError()).toMatch(/latin\.js[^]*did not contain valid UTF-8/);
      return;
    }
    expect(await project.buildAndRun()).toEqual([`é${GUARDED}`, GUARDED]);

    project.write({ "src/latin.js": Buffer.from(`export default "\xe9";`, "latin1") });
    expect(await project.buildError()).toContain("latin.js:1:17: byte 0xE9 is not valid UTF-8");
  });

  test.each(["babel", "swc"])("guards extensions in capitals, with %s", async (compiler) => {
    const project = bundled(bundler, {
      "src/A.JS": moduleProbe,
      "src/B.MJS": moduleProbe,
      "src/C.Js": `globalThis.plain = ${PROBE};`,
      "src/main.js": `import a from "./A.JS"; import b from "./B.MJS"; import "./C.Js";
        console.log(JSON.stringify([a, b, globalThis.plain]));`,
    }).link("@swc/core");
    const loader = { ".JS": "js", ".MJS": "js", ".Js": "js" };
    const extra = bundler === "esbuild" ? { loader } : {};
    expect(await project.buildAndRun({ options: { compiler }, extra })).toEqual(
      Array(3).fill(GUARDED),
    );
  });

  test("fails on a malformed comment, with its position", async () => {
    const project = bundled(bundler, { "src/main.js": "\n// ownkey: of\nconsole.log(1);" });
    expect(await project.buildError()).toContain(
      `${project.path("src/main.js")}:2:1: expected "off"`,
    );
  });
});

test.each(["vite", "webpack", "rspack"])(
  "%s leaves a script that is imported as text",
  async (bundler) => {
    const project = bundled(bundler, {
      "src/text.js": moduleProbe,
      "src/main.js": `import text from "./text.js?raw"; console.log(JSON.stringify(text));`,
    });
    expect(await project.buildAndRun()).toBe(moduleProbe);
  },
);

test.each(["webpack", "rspack", "esbuild", "rolldown"])(
  "%s keeps a sloppy script sloppy",
  async (bundler) => {
    const project = bundled(bundler, {
      "tsconfig.json": {},
      "src/main.js": `var self = (function () { return this; })();
      console.log(JSON.stringify([typeof self, ${PROBE}]));`,
    });
    expect(await project.buildAndRun()).toEqual(["object", GUARDED]);
  },
);

test("webpack's cache on disk notices a change of options", async () => {
  const project = bundled("webpack", { "src/main.js": `console.log(JSON.stringify(${PROBE}));` });
  const settings = { extra: { cache: { type: "filesystem" } } };
  expect(await project.buildAndRun(settings)).toBe(GUARDED);
  project.write({ "ownkey.config.json": { lookups: "off" } });
  expect(await project.buildAndRun(settings)).toBe(UNGUARDED);
});

describe("esbuild", () => {
  test("keeps the project's loaders and decorator settings", async () => {
    const project = bundled("esbuild", {
      "tsconfig.json": { compilerOptions: { experimentalDecorators: true, jsxFactory: "h" } },
      "src/text.raw.js": moduleProbe,
      "src/service.ts": `export const seen: unknown[] = [];
        const note = (_target: object, _name: unknown, index: number) => void seen.push(index, ${PROBE});
        class Service { run(first: 1, @note second: 2) {} }`,
      "src/main.js": `import text from "./text.raw.js"; import { seen } from "./service.ts";
        const h = (tag) => tag;
        console.log(JSON.stringify([<b />, ${PROBE}, text, seen]));`,
    });
    const extra = { loader: { ".js": "jsx", ".raw.js": "text" } };
    expect(await project.buildAndRun({ extra })).toEqual(["b", GUARDED, moduleProbe, [1, GUARDED]]);
  });

  test("follows a source map that a file already has", async () => {
    const { code, map } = require("esbuild").transformSync(typed, {
      loader: "ts",
      sourcemap: true,
      sourcefile: "../original/table.ts",
    });
    const project = bundled("esbuild", {
      "src/table.js": `${code}//# sourceMappingURL=table.js.map\n`,
      "src/table.js.map": map,
      "src/main.js": `import { Table } from "./table.js";
        try { new Table({}).find("toString"); } catch (error) { console.log(JSON.stringify(error.stack)); }`,
    });
    expect(await project.buildAndRun()).toContain(
      `${project.path("original/table.ts")}:${positionOf("new Error", typed)}`,
    );
  });

  test("inlines the helpers when it does not bundle", async () => {
    const project = bundled("esbuild", { "src/main.js": `console.log(JSON.stringify(${PROBE}));` });
    expect(await project.buildAndRun({ extra: { bundle: false, external: [] } })).toBe(GUARDED);
    expect(project.read("out/bundle.cjs")).not.toContain("ownkey/runtime");
  });
});

test.each(["rollup", "rolldown", "webpack"])(
  "%s warns if the runtime is external, and ownkey no dependency",
  async (bundler) => {
    const project = bundled(bundler, { "src/main.js": `console.log(${PROBE});` });
    const build = () =>
      project.run(process.execPath, project.buildArguments({ external: ["ownkey/runtime"] }));
    expect((await build()).stderr).toContain('the output loads "ownkey/runtime"');
    if (bundler !== "rollup") return;
    project.write({ "package.json": { dependencies: { ownkey: "*" } } });
    expect((await build()).stderr).toBe("");
  },
);

test("Rollup without a CommonJS plugin shares the helpers with UMD", async () => {
  const project = bundled("rollup", {
    "main.js": `(typeof module === "object" ? module.exports : globalThis).probe = ${PROBE};
      console.log(JSON.stringify(probe));`,
    "build.mjs": `import { rollup } from "rollup"; import ownkey from "ownkey/rollup";
      await (await rollup({ input: "main.js", plugins: [ownkey()] })).write({ file: "out.mjs" });`,
  });
  await project.output(process.execPath, ["build.mjs"]);
  expect(await project.json(["out.mjs"])).toBe(GUARDED);
});
