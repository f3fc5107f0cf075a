// Projects that a real bundler builds.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Project } = require("./project");

const BUNDLERS = ["vite", "rollup", "rolldown", "webpack", "rspack", "esbuild"];

const TOOLS = [
  ...["rollup", "rolldown", "webpack", "@rspack/core", "esbuild", "vite"],
  ...["@rollup/plugin-commonjs", "@rollup/plugin-node-resolve", "ts-loader", "typescript"],
  ...["vue", "@vitejs/plugin-vue", "vue-loader", "unplugin-vue"],
  ...[
    "svelte",
    "@sveltejs/vite-plugin-svelte",
    "rollup-plugin-svelte",
    "svelte-loader",
    "esbuild-svelte",
  ],
];

class BundledProject extends Project {
  constructor(files, bundler) {
    const compilerOptions = {
      ...{ target: "es2022", module: "esnext", moduleResolution: "bundler", types: [] },
      ...{ jsx: "react", jsxFactory: "h", strict: true, allowJs: true, outDir: "out" },
    };
    super({
      "bundle.mjs": readFileSync(join(__dirname, "bundle.mjs")),
      "package.json": { name: "app", private: true },
      "tsconfig.json": { compilerOptions, include: ["src/**/*.ts", "src/**/*.jsx"] },
      ...files,
    });
    this.bundler = bundler;
  }

  linkTools() {
    return this.link(...TOOLS);
  }

  buildArguments(settings = {}) {
    return ["bundle.mjs", this.bundler, "src/main.js", JSON.stringify(settings)];
  }

  /** Builds src/main.js, runs the bundle and gives the JSON that it prints. */
  async buildAndRun(settings, env) {
    await this.output(process.execPath, this.buildArguments(settings), { env });
    return this.json(["--enable-source-maps", "out/bundle.cjs"]);
  }

  /** What a build that must fail says. */
  async buildError(settings) {
    const { status, stderr } = await this.run(process.execPath, this.buildArguments(settings));
    expect(status).toBe(1);
    return stderr;
  }
}

const bundled = (bundler, files) => new BundledProject(files, bundler).linkTools().link("ownkey");

module.exports = { BUNDLERS, BundledProject, bundled };
