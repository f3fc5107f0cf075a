// Runs each recipe of docs/recipes.md as it is written there.
const fs = require("node:fs");
const { join, parse } = require("node:path");
const { root } = require("../support/testbed");
const { Project } = require("../support/project");
const { readRecipes, withMaps } = require("../support/recipes");
const { PROBE, GUARDED, dependencies } = require("../support/sources");
const { verdictOf, verify } = require("../support/verify");

/** Does what `npm install` would, from the testbed. */
function install(project, packages) {
  project.link(...packages);
  fs.mkdirSync(project.path("node_modules/.bin"));
  for (const name of packages) {
    const { bin = {} } = JSON.parse(project.read(`node_modules/${name}/package.json`));
    for (const [command, file] of Object.entries(typeof bin === "string" ? { [name]: bin } : bin)) {
      fs.symlinkSync(join("..", name, file), project.path("node_modules/.bin", command));
    }
  }
}

const app = {
  "src/main.js": `globalThis.probe = ${PROBE}; console.log(JSON.stringify(probe));`,
};
const builds = (maps) => ({ app, maps, result: (project) => project.json(["dist/main.js"]) });
const tests = {
  probed: "app.test.js",
  app: { "app.test.js": `test("probe", () => expect(${PROBE}).toBe("${GUARDED}"));` },
  result: (_project, output) => (/Tests:? +1 passed/.test(output) ? GUARDED : output),
};

const HOSTS = {
  Babel: builds({ flags: "--source-maps" }),
  SWC: builds({ flags: "--source-maps" }),
  "Next.js": {
    app: {
      "app/layout.jsx": `export default ({ children }) => <html><body>{children}</body></html>;`,
      "app/page.jsx": `export default () => <p>{${PROBE}}</p>;`,
    },
    maps: { edit: ["({})", "({ productionBrowserSourceMaps: true })"] },
    output: ".next",
    probed: "app/page.jsx",
    // Turbopack follows no link that leaves its root, and would scan all of a linked checkout.
    prepare(project) {
      fs.rmSync(project.path("node_modules/ownkey"));
      project.copyOwnkey();
      const wider = `module.exports.turbopack = ${JSON.stringify({ root: parse(root).root })};`;
      fs.appendFileSync(project.path("next.config.js"), wider);
    },
    result: (project) => /<p>(\w+)/.exec(project.read(".next/server/app/index.html"))[1],
  },
  Vite: {
    app: { ...app, "index.html": `<script type="module" src="/src/main.js"></script>` },
    maps: { flags: "--sourcemap hidden" },
    result(project) {
      const [bundle] = fs.readdirSync(project.path("dist/assets"));
      // Vite's preload polyfill stops at once in a browser that needs none.
      const document = "{ createElement: () => ({ relList: { supports: () => true } }) }";
      project.write({ "page.cjs": `globalThis.document = ${document};` });
      return project.json(["--require", "./page.cjs", `dist/assets/${bundle}`]);
    },
  },
  Rollup: builds({ flags: "--sourcemap" }),
  Rolldown: builds({ flags: "--sourcemap inline" }),
  webpack: builds({ flags: "--devtool nosources-source-map" }),
  Rspack: builds({ flags: "--devtool source-map" }),
  esbuild: builds({ edit: ["bundle: true", "$&, sourcemap: true"] }),
  Jest: tests,
  "Jest with SWC": tests,
  Vitest: tests,
  Node: { app, result: (_project, output) => JSON.parse(output) },
};

const QUIET = { npm_config_offline: "true", NEXT_TELEMETRY_DISABLED: "1" };

const recipes = readRecipes("recipes.md");

/** Runs a recipe's command, and gives all that it printed. */
async function follow({ files, packages, command }, extraFiles, prepare) {
  const project = new Project({ "package.json": {}, ...files, ...extraFiles }, "ownkey-recipe-");
  install(project, packages);
  prepare?.(project);
  return { project, output: await project.output("sh", ["-c", `${command} 2>&1`], { env: QUIET }) };
}

test("every recipe is tested", () => {
  expect(Object.keys(recipes)).toEqual(Object.keys(HOSTS));
});

test.each(Object.keys(HOSTS))("%s", async (name) => {
  const {
    app,
    prepare,
    result,
    maps,
    output: folder = "dist",
    probed = "src/main.js",
  } = HOSTS[name];
  // The probe is guarded only if the host follows the config, and its globs match.
  const overrides = [{ files: ["src/main.js", "app/*.jsx", "./app.test.js"], mode: "enforce" }];
  const files = { ...app, "ownkey.config.json": { mode: "report", overrides } };
  const { project, output } = await follow(withMaps(recipes[name], maps), files, prepare);
  const setup = JSON.stringify(recipes[name].files);
  if (/ownkey\/(babel|swc)/.test(setup)) expect(setup).toMatch(/loadOptions|config\\": true/);
  expect(await result(project, output)).toBe(GUARDED);
  const words = maps ? folder : ["--", "sh", "-c", recipes[name].command];
  expect(await verify(project, words, { env: QUIET })).toEqual(verdictOf({ [probed]: "guarded" }));
});

test("Vitest guards the dependencies named, and mock factories", async () => {
  const { output } = await follow(recipes.Vitest, {
    ...dependencies,
    "ownkey.config.json": { packages: ["old", "@new/one"] },
    "mocked.js": "export default 1;",
    "app.test.js": `
      import old from "old"; import scoped from "@new/one"; import other from "other";
      import mocked from "./mocked.js";
      vi.mock("./mocked.js", () => ({ default: ${PROBE} }));
      test("probes", () => expect([old, scoped, mocked, other].join()).toBe("undefined,undefined,undefined,function"));`,
  });
  expect(output).toMatch(/Tests +1 passed/);
});
