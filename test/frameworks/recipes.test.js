// Runs each recipe of docs/frameworks.md as it is written there.
const fs = require("node:fs");
const { delimiter, dirname, join } = require("node:path");
const { freePort, serve } = require("../support/browser");
const { Project } = require("../support/project");
const { readRecipes, withMaps } = require("../support/recipes");
const { bunBinary, nodeBinary, root } = require("../support/testbed");
const { verdictOf, verify } = require("../support/verify");
const { APPS, paragraphsAt } = require("./apps");

const TESTBED = join(root, "test/testbed/frameworks");
const recipes = readRecipes("frameworks.md");

/** It lies inside the testbed, and so finds the packages there as it would in a monorepo. */
function install({ files, links = [] }) {
  fs.mkdirSync(join(TESTBED, "projects"), { recursive: true });
  const project = new Project(
    { "package.json": { name: "app", type: "module" }, ...files },
    "app-",
    join(TESTBED, "projects"),
  );
  const link = (target, name) => {
    fs.mkdirSync(dirname(project.path("node_modules", name)), { recursive: true });
    fs.symlinkSync(target, project.path("node_modules", name));
  };
  link("../ownkey/dist/cli/src/index.js", ".bin/ownkey");
  link(bunBinary, ".bin/bun");
  links.forEach((name) => link(join(TESTBED, "node_modules", name), name));
  return project.copyOwnkey();
}

const QUIET = {
  npm_config_offline: "true",
  CI: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
  EXPO_NO_TELEMETRY: "1",
  EXPO_OFFLINE: "1",
  NG_CLI_ANALYTICS: "false",
  NUXT_TELEMETRY_DISABLED: "1",
};

test("every recipe is tested", () => {
  expect(Object.keys(recipes)).toEqual(Object.keys(APPS));
});

test.each(Object.entries(APPS))(
  "%s",
  async (name, { files, links, result, expected, inPage = [], named, built, ran }) => {
    const recipe = withMaps(recipes[name], built?.maps);
    const project = install({ files: { ...recipe.files, ...files }, links });
    const programs = [project.path("node_modules/.bin"), dirname(nodeBinary(24)), process.env.PATH];
    const env = { ...QUIET, PATH: programs.join(delimiter) };
    const output = await project.output("sh", ["-c", `(${recipe.command}) 2>&1`], { env });
    expect((output.match(/ownkey: .*/g) ?? []).sort()).toEqual(
      [
        ...inPage.map((line) => `${line}:\\d+: this script goes into the page as it is written`),
        ...(named ? [`these packages are not guarded, .*: ${named}\\.`] : []),
      ].map((text) => expect.stringMatching(text)),
    );
    expect(await result(project, output)).toEqual(expected);
    if (built) expect(await verify(project, built.folder)).toEqual(verdictOf(built.files));
    else expect(await verify(project, ["--", "sh", "-c", recipe.command], { env })).toEqual(ran);
  },
);

test.each(Object.entries(APPS).filter(([, app]) => app.server))(
  "%s, in its dev server",
  async (name, { files, links, server: [program, ...words], preload = [], inDev, ...app }) => {
    const { expected, log } = inDev ?? app;
    const project = install({ files: { ...recipes[name].files, ...files }, links });
    const address = ["--host", "127.0.0.1", "--port", String(await freePort())];
    const args = [...preload, join(TESTBED, "node_modules", program), ...words, ...address];
    const server = await serve(project, args, {
      node: nodeBinary(24),
      env: { ...QUIET, NO_COLOR: "1" },
    });
    try {
      expect(await paragraphsAt(server.url, expected.length)).toEqual(expected);
      expect(server.log()).not.toMatch(/error|unsupported/i);
      if (log) expect(server.log()).toMatch(log);
      else expect(server.log()).not.toContain("packages are not guarded");
    } finally {
      await server.stop();
    }
  },
);
