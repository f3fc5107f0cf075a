// Builds a project with one real bundler: node bundle.mjs <bundler> <entry> [settings as JSON]
// It is copied into the project, so that every package resolves as it would for a user.
import { createRequire } from "node:module";
import { resolve } from "node:path";

const require = createRequire(import.meta.url);
const [name, entry, json = "{}"] = process.argv.slice(2);
const {
  options,
  components = false,
  sourcemap = true,
  external = [],
  extra = {},
} = JSON.parse(json);
const ownkey = (await import(`ownkey/${name}`)).default(options);
const input = resolve(entry);
const load = async (id) => (await import(id)).default;

/** Node loads these itself: they are large, and not under test. */
const isExternal = (id) =>
  external.includes(id) || (/^(vue|svelte|node:)/.test(id) && !id.includes("loader"));
const output = { format: "cjs", sourcemap, entryFileNames: "bundle.cjs" };
const svelteOptions = { compilerOptions: { generate: "server" } };

async function rollupComponents() {
  if (!components) return [];
  const vue = await load("@vitejs/plugin-vue");
  return [vue(), (await load("rollup-plugin-svelte"))(svelteOptions)];
}

/** Stands for whichever plugin a Rollup project has for TypeScript and JSX. */
const stripTypes = {
  name: "strip-types",
  transform(code, id) {
    const loader = /\.(ts|tsx|jsx)$/.exec(id)?.[1];
    const settings = { loader, sourcemap: true, sourcefile: id, jsxFactory: "h" };
    return loader && require("esbuild").transform(code, settings);
  },
};

function runWebpack(webpack, rules) {
  const vueAndSvelte = [
    { test: /\.vue$/, loader: "vue-loader" },
    { test: /\.svelte$/, loader: "svelte-loader", options: svelteOptions },
  ];
  const config = {
    mode: "production",
    target: "node",
    entry: input,
    devtool: sourcemap && "source-map",
    optimization: { minimize: false },
    output: { path: resolve("out"), filename: "bundle.cjs" },
    externals: ({ request }, done) =>
      isExternal(request) ? done(null, `commonjs ${request}`) : done(),
    module: {
      rules: [
        ...rules,
        ...(components ? vueAndSvelte : []),
        { resourceQuery: /raw/, type: "asset/source" },
      ],
    },
    plugins: [ownkey, ...(components ? [new (require("vue-loader").VueLoaderPlugin)()] : [])],
    ...extra,
  };
  return new Promise((done, fail) => {
    const compiler = webpack(config);
    compiler.run((error, stats) => {
      if (error || stats.hasErrors()) fail(error ?? new Error(stats.toString("errors-only")));
      else compiler.close(done);
    });
  });
}

const bundlers = {
  async vite() {
    const vite = await import("vite");
    const frameworks = async () => [
      (await load("@vitejs/plugin-vue"))(),
      (await import("@sveltejs/vite-plugin-svelte")).svelte({ configFile: false }),
    ];
    await vite.build({
      logLevel: "error",
      plugins: [components && (await frameworks()), ownkey],
      oxc: { jsx: { runtime: "classic", pragma: "h" } },
      ssr: { external: ["vue", "svelte", ...external] },
      build: { ssr: input, outDir: "out", sourcemap, rollupOptions: { output } },
    });
  },

  async rollup() {
    const { rollup } = await import("rollup");
    const plugins = [
      ...(await rollupComponents()),
      stripTypes,
      (await load("@rollup/plugin-node-resolve"))(),
      (await load("@rollup/plugin-commonjs"))(),
      ownkey,
    ];
    const build = await rollup({ input, plugins, external: isExternal });
    await build.write({ ...output, dir: "out" });
  },

  async rolldown() {
    const { build } = await import("rolldown");
    const plugins = [...(await rollupComponents()), ownkey];
    await build({
      input,
      plugins,
      platform: "node",
      external: isExternal,
      output: { ...output, dir: "out" },
    });
  },

  webpack() {
    const typescript = { appendTsSuffixTo: [/\.vue$/], compilerOptions: { sourceMap: sourcemap } };
    return runWebpack(require("webpack"), [
      { test: /\.(tsx?|jsx)$/, loader: "ts-loader", options: typescript },
    ]);
  },

  async rspack() {
    const jsc = {
      parser: { syntax: "typescript", tsx: true },
      target: "esnext",
      transform: { react: { pragma: "h" } },
    };
    const { rspack } = await import("@rspack/core");
    return runWebpack(rspack, [
      { test: /\.(tsx?|jsx)$/, loader: "builtin:swc-loader", options: { jsc } },
    ]);
  },

  async esbuild() {
    const frameworks = async () => [
      (await load("unplugin-vue/esbuild"))({ sourceMap: sourcemap }),
      (await load("esbuild-svelte"))(svelteOptions),
    ];
    await require("esbuild").build({
      entryPoints: [input],
      outfile: extra.outdir ? undefined : "out/bundle.cjs",
      bundle: true,
      platform: "node",
      logLevel: "silent",
      external: ["vue", "svelte", ...external],
      sourcemap,
      plugins: [ownkey, ...(components ? await frameworks() : [])],
      ...extra,
    });
  },
};

await bundlers[name]();
