// Patterns under each package manager, with ownkey installed from its tarball.
const { cpSync } = require("node:fs");
const { join } = require("node:path");
const { Project } = require("../support/project");
const { nodeBinary, root, testbedPath } = require("../support/testbed");
const { LIBRARIES } = require("./install");
const { LIGHT, MAIN, packagesIn, STRICT, UNTOUCHED } = require("./samples");

const store = new Project(packagesIn("sources"), "ownkey-store-");
const tarball = (name) => `file:${store.path(`${name}.tgz`)}`;
let registry;

beforeAll(async () => {
  const manifest = { ...require("ownkey/package.json"), scripts: {} };
  for (const name of manifest.files) {
    cpSync(join(root, name), store.path("sources/ownkey", name), { recursive: true });
  }
  const top = JSON.parse(store.read("sources/top/package.json"));
  store.write({
    "sources/ownkey/package.json": manifest,
    "sources/top/package.json": {
      ...top,
      dependencies: { "@deep/below": tarball("deep-below-1.0.0") },
    },
  });
  const folders = ["ownkey", "top", "@deep/below", "beside"].map((name) => `./sources/${name}`);
  await store.output("npm", ["pack", "--silent", ...folders]);
  registry = (await store.output("npm", ["config", "get", "registry"])).trim();
});

const YARN = join(LIBRARIES, "@yarnpkg/cli-dist/bin/yarn.js");
const PNPM = testbedPath("pnpm/bin/pnpm.cjs");

/** How each installs, and how it starts a script of the project's. */
const MANAGERS = {
  npm: { program: ["npm"], install: ["install", "--install-strategy=nested"], run: ["run", "-s"] },
  pnpm: { program: ["node", PNPM], install: ["install"], run: ["--silent", "run"] },
  "Yarn's Plug'n'Play": { program: ["node", YARN], install: ["install"], run: ["run"] },
};

describe.each(Object.entries(MANAGERS))("under %s", (_name, { program, install, run }) => {
  const project = new Project({ "main.mjs": MAIN, "yarn.lock": "" }, "ownkey-manager-");
  const manager = (args) =>
    project.run(program[0], [...program.slice(1), ...args], {
      env: {
        PATH: `${join(nodeBinary(24), "..")}:${process.env.PATH}`,
        YARN_NPM_REGISTRY_SERVER: registry,
        YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
        YARN_GLOBAL_FOLDER: store.path("yarn"),
        YARN_ENABLE_TELEMETRY: "0",
        YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
      },
    });
  async function script(name, packages) {
    project.write({ "ownkey.config.json": { packages } });
    const { status, stdout, stderr } = await manager([...run, name]);
    if (status !== 0) throw new Error(stdout + stderr);
    return { stdout, stderr };
  }
  const started = async (packages) => JSON.parse((await script("start", packages)).stdout);

  beforeAll(async () => {
    const { version } = require("ownkey/package.json");
    const dependencies = {
      ownkey: tarball(`ownkey-${version}`),
      top: tarball("top-1.0.0"),
      beside: tarball("beside-1.0.0"),
    };
    const scripts = {
      start: "node --import ownkey/register main.mjs",
      scan: "ownkey scan --format json",
      warm: "ownkey warm",
      check: "ownkey check",
      migrate: "ownkey migrate -- node test.mjs",
      test: "node --import ownkey/register test.mjs",
    };
    project.write({ "package.json": { name: "app", scripts, dependencies } });
    expect(await manager(install)).toMatchObject({ status: 0 });
  });

  test("the hook follows globs, negations, names and a package's dependencies", async () => {
    expect(await started(["*"])).toEqual([LIGHT, LIGHT, LIGHT]);
    expect(await started(["*", "!@deep/*", "beside"])).toEqual([LIGHT, UNTOUCHED, STRICT]);
    expect(await started(["top..."])).toEqual([LIGHT, LIGHT, UNTOUCHED]);
  });

  test("scan and warm find the packages, however deep they lie", async () => {
    const { stdout, stderr } = await script("scan", ["top..."]);
    const names = JSON.parse(stdout).files.map(({ file }) => file.split("node_modules/").at(-1));
    expect(names.sort()).toEqual(["@deep/below/index.js", "main.mjs", "top/index.js"]);
    expect(stderr).not.toContain("ownkey:");
    expect((await script("warm", ["@deep/*"])).stdout).toMatch(/^Compiled \d files? /);
  });

  test("migrate stores a pin that the hook and check then follow", async () => {
    project.write({
      "test.mjs": `import top from "top"; process.exitCode = Number(top[1] !== "${UNTOUCHED}");`,
    });
    await script("migrate", ["top..."]);
    expect(JSON.parse(project.read("ownkey-pins.json")).pins).toMatchObject([
      { package: "@deep/below", version: "1.0.0", file: "index.js", settings: { lookups: "off" } },
    ]);
    await script("test", ["top..."]);
    expect((await script("check", ["top..."])).stdout).toContain("Passed: 1 opt-out");
  });
});
