// `ownkey verify` on what the real minifiers leave: they rename, inline and move both sites and helpers.
const { bundled } = require("../support/bundlers");
const { verdictOf, verify } = require("../support/verify");

const files = {
  "ownkey.config.json": { compiler: "babel", packages: ["dep*"] },
  "node_modules/dep/package.json": { name: "dep" },
  "node_modules/dep/index.js": "module.exports = (o, k) => { for (var n in o) k[n] = 1; };",
  // Each is used once, so that it is inlined.
  "src/get.js": "export const get = (o, k) => o[k];",
  "src/has.js": "export const has = (o, k) => k in o;",
  "src/own.js": "export function own(o, k) { return o.hasOwnProperty(k); }",
  "src/off.js": "// ownkey: off\nexport const raw = (o, k) => o[k];",
  "src/dead.js": "export const one = globalThis.one, unused = (o, k) => o[k];",
  // webpack keeps this class, but not the imports of its helpers.
  "src/kept.js": `const Base = typeof HTMLElement !== "undefined" ? HTMLElement : class {};
    export class Unused extends Base { copy(o) { for (const k in o) if (k in this) this[k] = o[k]; } }
    export const two = globalThis.two;`,
  "src/lazy.js": "export const put = (o, k, v) => { o.table[k] = v; };",
  "src/lowered.ts": `enum Kind { A }
    export async function lowered(o: any, k: string) {
      const { [k]: first, ...rest } = o;
      for (const each of o.list) (o[k] ??= []).push({ [each]: Kind.A, ...rest });
      return o?.[await first];
    }`,
  "src/View.vue": `<script setup>defineProps(["table", "name"]);</script>
    <template><p>{{ table[name] }}</p></template>`,
  "src/main.js": `
    import dep from "dep";
    ${["get", "has", "own"].map((name) => `import { ${name} } from "./${name}.js";`).join("")}
    import { raw } from "./off.js";
    import { one } from "./dead.js";
    import { two } from "./kept.js";
    import { lowered } from "./lowered.ts";
    const data = JSON.parse(process.argv[2]), key = process.argv[3];
    console.log(get(data, key), has(data, key), own(data, key), raw(data, key), one, two, dep, lowered);
    import("./lazy.js").then(console.log);`,
  "src/view.js": `export { default } from "./View.vue";`,
  "minify.mjs": `
    import { createRequire } from "node:module";
    import { resolve } from "node:path";
    const require = createRequire(import.meta.url);
    const name = process.argv[2];
    const ownkey = (await import("ownkey/" + name)).default;
    const pack = (bundler, rule) => (path, plugins) => new Promise((done, fail) => bundler({
      mode: "production", entry: "./src/main.js", devtool: "source-map", output: { path }, plugins,
      module: { rules: [{ test: /\\.ts$/, ...rule }] },
    }, (error, stats) => error || stats.hasErrors() ? fail(error ?? stats.toString()) : done()));
    const builds = {
      webpack: () => pack(require("webpack"), {
        loader: "ts-loader",
        options: { transpileOnly: true, compilerOptions: { target: "es5", sourceMap: true } },
      }),
      rspack: async () => pack((await import("@rspack/core")).rspack, {
        loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" }, target: "es5" } },
      }),
      vite: () => async (outDir, plugins) => (await import("vite")).build({
        logLevel: "error", plugins: [plugins, (await import("@vitejs/plugin-vue")).default()],
        build: { outDir, sourcemap: "hidden", rollupOptions: {
          input: ["src/main.js", "src/view.js"], external: ["vue"], preserveEntrySignatures: "strict",
        } },
      }),
      esbuild: () => (outdir, plugins) => require("esbuild").build({
        entryPoints: ["src/main.js"], outdir, plugins, bundle: true, minify: true, splitting: true,
        format: "esm", target: "es2020", sourcemap: true, sourcesContent: false,
      }),
      rollup: () => async (dir, plugins) => {
        const others = await Promise.all(["node-resolve", "commonjs"].map((each) => import("@rollup/plugin-" + each)));
        const tools = {
          name: "tools",
          transform: (code, id) => id.endsWith(".ts") ? require("esbuild").transform(code, { loader: "ts", sourcemap: true }) : null,
          renderChunk: (code) => require("terser").minify(code, { sourceMap: true, toplevel: true, compress: { passes: 2 } }),
        };
        const all = [...plugins, ...others.map((each) => each.default()), tools];
        const build = await (await import("rollup")).rollup({ input: "src/main.js", plugins: all });
        await build.write({ dir, format: "cjs", sourcemap: true });
      },
    };
    const build = await builds[name]();
    await build(resolve("guarded"), [ownkey({ helpers: name === "rspack" ? "inline" : "import" })]);
    await build(resolve("partly"), [ownkey({ exclude: ["get.js", "lazy.js", "*.vue"] })]);`,
};

const GUARDED = {
  ...Object.fromEntries(
    ["get.js", "has.js", "own.js", "lazy.js", "lowered.ts"].map((name) => [
      `src/${name}`,
      "guarded",
    ]),
  ),
  "node_modules/dep/index.js": "guarded",
  "src/off.js": "opted-out",
};

test.each(["vite", "rollup", "webpack", "rspack", "esbuild"])(
  "a minified build of %s passes, and fails for just the files that ownkey was kept from",
  async (bundler) => {
    const project = bundled(bundler, files).link("terser");
    await project.output(process.execPath, ["minify.mjs", bundler]);
    const view = (status) => (bundler === "vite" ? { "src/View.vue": status } : {});
    const verdictOn = async (folder) => {
      const verdict = await verify(project, folder);
      if (verdict.files["src/kept.js"] === "guarded") delete verdict.files["src/kept.js"];
      return verdict;
    };
    expect(await verdictOn("guarded")).toEqual(verdictOf({ ...GUARDED, ...view("guarded") }));
    const missed = { "src/get.js": "missed", "src/lazy.js": "missed", ...view("missed") };
    expect(await verdictOn("partly")).toEqual(verdictOf({ ...GUARDED, ...missed }, 1));
  },
);
