// The ways in which ownkey meets another compiler. Each route builds an app's main.jsx to dist/main.mjs.
//
// A tool is { packages, babel, vite }. `babel` is a preset. `vite` is { imports, plugins }, as text.
const { buildSync } = require("esbuild");
const { Project } = require("../support/project");
const { nodeBinary, toolchainPath, toolchainRequire } = require("../support/testbed");
const { twins } = require("../support/twins");

const DOM = `
  import { Window } from "happy-dom";
  const window = new Window();
  for (const name of Object.getOwnPropertyNames(window)) {
    if (!(name in globalThis) || name === "Event") globalThis[name] = window[name];
  }
  globalThis.window = window;`;

const ownkeyPreset = () => ({ plugins: [require("ownkey/babel")] });

function babel(source, filename, presets) {
  const options = { filename, babelrc: false, configFile: false, parserOpts: { plugins: ["jsx"] } };
  return toolchainRequire("@babel/core").transformSync(source, { ...options, presets }).code;
}

/** Each is (source, filename, tool's preset) => code. Babel runs the last preset first. */
const compilers = {
  "Babel, ownkey first": (source, filename, preset) =>
    babel(source, filename, [preset, ownkeyPreset]),
  "Babel, ownkey last": (source, filename, preset) =>
    babel(source, filename, [ownkeyPreset, preset]),
  "SWC first": (source, filename, preset) =>
    babel(twins.swc(source, { filename }), filename, [preset]),
};

const toolAlone = (source, filename, preset) => babel(source, filename, [preset]);

const compileAndBundle = (compile) => (project, files, tool) => {
  for (const [name, source] of Object.entries(files)) {
    project.write({ [name]: compile(source, project.path(name), tool.babel) });
  }
  buildSync({
    entryPoints: [project.path("main.jsx")],
    outfile: project.path("dist/main.mjs"),
    bundle: true,
    format: "esm",
    jsx: "automatic",
    define: { "process.env.NODE_ENV": '"production"' },
    logLevel: "silent",
  });
};

/** `order` puts "ownkey()" among the tool's plugins. */
const withVite = (order) => (project, files, tool) => {
  const config = `
    import ownkey from "ownkey/vite";
    ${tool.vite.imports}
    export default {
      plugins: [${order(tool.vite.plugins)}],
      build: { minify: false, rolldownOptions: { input: "main.jsx", output: { entryFileNames: "main.mjs" } } },
    };`;
  project.write({ "vite.config.mjs": config });
  return project.output(nodeBinary(24), [toolchainPath("vite/bin/vite.js"), "build"]);
};

const viteRoutes = {
  "Vite, ownkey first": withVite((plugins) => `ownkey(), ${plugins}`),
  "Vite, ownkey last": withVite((plugins) => `${plugins}, ownkey()`),
};

const routes = {
  ...Object.fromEntries(
    Object.entries(compilers).map(([name, each]) => [name, compileAndBundle(each)]),
  ),
  ...viteRoutes,
};

/** Builds the app, and runs it with a DOM. Resolves to the JSON that it prints, and its bundle. */
async function runApp(route, tool, files) {
  const project = new Project({ ...files, "package.json": { name: "app" }, "dom.mjs": DOM });
  project.linkTools("ownkey", "vite", "happy-dom", ...tool.packages);
  await route(project, files, tool);
  const printed = await project.json(["--import=./dom.mjs", "dist/main.mjs"], {
    node: nodeBinary(24),
  });
  return { printed, bundle: project.read("dist/main.mjs") };
}

module.exports = { compilers, toolAlone, compileAndBundle, routes, viteRoutes, runApp };
