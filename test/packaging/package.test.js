// The package as users get it: packed or cloned, and installed in an empty folder outside the checkout.
const fs = require("node:fs");
const { basename, join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { brokenLinks, filesIn } = require("../docs/pages");
const { BUNDLERS, BundledProject } = require("../support/bundlers");
const { Project } = require("../support/project");
const { PROBE, GUARDED } = require("../support/sources");
const { root, testbedPath } = require("../support/testbed");
const { loadFixtures } = require("../../fixtures/harness/load");
const { toPlainJavaScript } = require("../../fixtures/harness/plain");
const { reprint } = require("../../fixtures/harness/reprint");
const manifest = require("../../package.json");

const node = process.execPath;
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
const PLUGINS = ["babel", ...BUNDLERS, "bun"];
const WASM = ["swc", "swc-1.15"];

/** Packing builds, and other tests are using the checkout's build, so this works on a copy. */
let repository, tarball;
beforeAll(async () => {
  repository = new Project({}, "ownkey-repository-");
  const generated = new Set([".git", "node_modules", "dist", "target"]);
  const filter = (path) => path === root || !generated.has(basename(path));
  fs.cpSync(root, repository.dir, { recursive: true, filter });
  const git = (...args) =>
    repository.output("git", ["-c", "user.name=test", "-c", "user.email=test@localhost", ...args]);
  await git("init", "--quiet");
  await git("add", "--all");
  await git("commit", "--quiet", "--no-gpg-sign", "--message=Copy the checkout");

  fs.symlinkSync(join(root, "node_modules"), repository.path("node_modules"), "junction");
  await repository.output("npm", ["pack"]);
  tarball = repository.path(`ownkey-${manifest.version}.tgz`);
});

test("publint finds nothing", async () => {
  const output = await repository.output(node, [
    testbedPath("publint/src/cli.js"),
    "--strict",
    tarball,
  ]);
  expect(output).toContain("All good");
});

test("arethetypeswrong finds nothing", async () => {
  const attw = testbedPath("@arethetypeswrong/cli/dist/index.js");
  const args = [attw, tarball, "--no-definitely-typed", "--exclude-entrypoints", ...WASM];
  expect(await repository.output(node, args)).toContain("No problems found");
});

test("it asks nothing of the project's own compilers", () => {
  // A narrower range would stop the install beside an older ESLint.
  expect(manifest.peerDependencies).toEqual({ eslint: "*" });
  expect(manifest.peerDependenciesMeta).toEqual({ eslint: { optional: true } });
});

/** Uses each entry, rightly and wrongly, once it is bound to its name. */
const TYPED_USES = `
  ${PLUGINS.slice(1)
    .map(
      (name) => `${name}(); ${name}({ packages: ["a"], overrides: [{ files: "b", loops: "off" }] });
    // @ts-expect-error
    ${name}({ loops: "all" });`,
    )
    .join("\n")}
  babel({}, { order: "sorted" });
  // @ts-expect-error
  babel({}, { compiler: "swc" });
  babel({}, config.loadOptions({ cwd: "." }));
  babel({}, { config: true });
  const rules: object = eslint.configs.recommended.rules;
  const price: number | undefined = runtime.get({ tea: 3 } as Record<string, number>, "tea");
  // @ts-expect-error
  const wrong: string = runtime.has({}, "tea");`;

const typedFiles = {
  "imports.mts": `${[...PLUGINS, "eslint"].map((name) => `import ${name} from "ownkey/${name}";`).join("")}
    import * as runtime from "ownkey/runtime"; import * as config from "ownkey/config"; import "ownkey/register";
    import { withOwnkey } from "ownkey/next"; const base: string = withOwnkey({ basePath: "/a" }).basePath; ${TYPED_USES}`,
  "requires.cts": `${[...PLUGINS, "runtime", "config", "eslint"].map((name) => `import ${name} = require("ownkey/${name}");`).join("")}
    import register = require("ownkey/register"); ${TYPED_USES}`,
};

const typeCheck = (project, ...args) =>
  project.output(node, [testbedPath("typescript/bin/tsc"), "--noEmit", "--strict", ...args]);

describe.each([
  ["npm pack", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(repository.dir)}`],
])("installed from %s", (_name, source) => {
  let project, installing;
  beforeAll(async () => {
    project = new Project({
      "package.json": { private: true },
      "app.js": `console.log(JSON.stringify(${PROBE}));`,
    });
    installing = await project.run("npm", [...INSTALL, source()]);
  }, 600_000);

  test("npm has nothing to warn of", () => {
    expect(installing).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/script/) });
  });

  test.each([
    ["import", "load.mjs", "(id) => import(id).then((module) => module.default ?? module)"],
    ["require", "load.cjs", "async (id) => require(id)"],
  ])("every entry loads by %s", async (_how, file, load) => {
    const entries = [...PLUGINS, "next", "config", "runtime", "register", "angular", "eslint"];
    // Without the hook, loading ownkey/assert ends the process.
    const files = [...WASM, "assert", "schema.json", "package.json"];
    expect(Object.keys(manifest.exports).sort()).toEqual(
      [...entries, ...files].map((name) => `./${name}`).sort(),
    );

    project.write({
      [file]: `Promise.all(${JSON.stringify(entries)}.map((name) => "ownkey/" + name).map(${load})).then((all) =>
        console.log(JSON.stringify([
          typeof all[0],
          all.slice(1, -6).map((create) => typeof create()),
          all.at(-6).withOwnkey({ basePath: "/a" }).basePath,
          all.at(-5).loadOptions().packages,
          all.at(-4).keys(Object.create({ a: 1 }, { b: { enumerable: true } })),
          Object.keys(all.at(-1).configs),
        ])));`,
    });
    expect(await project.json([file])).toEqual([
      "function",
      PLUGINS.slice(1).map(() => "object"),
      "/a",
      [],
      ["b"],
      ["recommended", "strict", "guarded"],
    ]);
  });

  test.each([
    ["ownkey/swc", "@swc/core"],
    ["ownkey/swc-1.15", "swc-1.15"],
  ])("%s loads in its SWC", async (entry, host) => {
    const config = { jsc: { experimental: { plugins: [[entry, {}]] } } };
    const script = `const swc = require(${JSON.stringify(testbedPath(host))});
      eval(swc.transformFileSync("app.js", ${JSON.stringify(config)}).code);`;
    expect(await project.json(["-e", script])).toBe(GUARDED);
  });

  test("the types are right, with nothing else installed", async () => {
    project.write(typedFiles);
    const args = ["--module", "node16", "--lib", "es2022", ...Object.keys(typedFiles)];
    expect(await typeCheck(project, ...args)).toBe("");
  });

  test("the manual is there, and its links work", () => {
    const home = project.path("node_modules/ownkey");
    expect(filesIn(home, /\.md$/)).toEqual(filesIn(root, /\.md$/));
    expect(brokenLinks(home)).toEqual([]);
  });

  test("the hook runs", async () => {
    expect(await project.json(["--import", "ownkey/register", "app.js"])).toBe(GUARDED);
  });

  test("npx ownkey build works", async () => {
    await project.output("npx", ["--offline", "ownkey", "build", "app.js", "--out-dir", "out"]);
    expect(await project.json(["out/app.js"])).toBe(GUARDED);
  });
});

test("each bundler's own types accept its plugin", async () => {
  const options = { vite: "UserConfig", rollup: "RollupOptions", rolldown: "RolldownOptions" };
  Object.assign(options, {
    webpack: "Configuration",
    rspack: "Configuration",
    esbuild: "BuildOptions",
  });
  const host = (name) => (name === "rspack" ? "@rspack/core" : name);
  const uses = BUNDLERS.map(
    (name) => `import ${name} from "ownkey/${name}";
      import type { ${options[name]} as ${name}Options } from "${host(name)}";
      ({ plugins: [${name}()] }) satisfies ${name}Options;`,
  );
  const project = new Project({ "config.mts": uses.join("\n") }).link(
    "ownkey",
    ...BUNDLERS.map(host),
  );
  const args = ["--module", "preserve", "--target", "esnext", "--skipLibCheck", "config.mts"];
  expect(await typeCheck(project, ...args)).toBe("");
});

describe("with the lowest version of each dependency", () => {
  const lowest = Object.entries(manifest.dependencies).map(([name, range]) => [
    name,
    range.slice(1),
  ]);
  let copy;
  beforeAll(async () => {
    copy = new Project(
      { "package.json": { dependencies: Object.fromEntries(lowest) } },
      "ownkey-lowest-",
    );
    await copy.output("npm", INSTALL);
    copy.link("esbuild");
    for (const name of ["package.json", "jest.config.js", "schema.json", "dist", "swc"]) {
      fs.cpSync(join(root, name), copy.path(name), { recursive: true });
    }
    for (const name of ["scripts", "test/support", "packages/cli/test"]) {
      fs.cpSync(join(root, name), copy.path(name), { recursive: true });
    }
  }, 600_000);

  test("the tests of build, pin, scan and writing pass", async () => {
    const installed = ([name]) => [
      name,
      JSON.parse(copy.read(`node_modules/${name}/package.json`)).version,
    ];
    expect(lowest.map(installed)).toEqual(lowest);
    const args = [require.resolve("jest/bin/jest"), "test/(build|pin|scan|writing)"];
    expect((await copy.run(node, args)).stderr).toMatch(/^Tests: +\d+ passed/m);
  });

  test("the fixtures compile as they do with the newest", async () => {
    const outputsOf = async (home) => {
      const out = new Project();
      const inputs = loadFixtures().filter(
        ({ name, error }) => error === undefined && !name.startsWith("files/"),
      );
      out.write(
        Object.fromEntries(
          inputs.map(({ name, input }) => [`src/${name}/${input.file}`, input.source]),
        ),
      );
      await out.output(node, [
        join(home, manifest.bin.ownkey),
        "build",
        "src",
        "--out-dir=out",
        "--compiler=babel",
      ]);
      return inputs.map(({ name, input }) =>
        reprint(toPlainJavaScript(out.read(`out/${name}/${input.file}`), input.file)),
      );
    };
    expect(await outputsOf(copy.dir)).toEqual(await outputsOf(root));
  });
});

describe("under pnpm", () => {
  let project;
  beforeAll(async () => {
    project = new BundledProject({
      // Unguarded, minimist finds Object.prototype.toString among its aliases, and throws.
      "src/main.js": `import minimist from "minimist";
        console.log(JSON.stringify(minimist(["--toString=1"])));`,
    });
    // With the store elsewhere, no search upwards from minimist can find ownkey.
    const store = `--virtual-store-dir=${new Project({}, "ownkey-store-").dir}`;
    const pnpm = testbedPath("pnpm/bin/pnpm.cjs");
    await project.output(node, [pnpm, "add", "--prefer-offline", store, tarball, "minimist@1.2.8"]);
    project.linkTools();
  }, 600_000);

  test("minimist fails by itself", async () => {
    expect((await project.run(node, ["src/main.js"])).stderr).toContain(
      "forEach is not a function",
    );
  });

  test.each(BUNDLERS)("%s finds the helpers from inside it", async (bundler) => {
    project.bundler = bundler;
    const options = { packages: ["minimist"] };
    expect(await project.buildAndRun({ options })).toEqual({ _: [], toString: 1 });
  });

  test("the hook guards it", async () => {
    const env = { OWNKEY_OPTIONS: JSON.stringify({ packages: ["minimist"] }) };
    const result = await project.json(["--import", "ownkey/register", "src/main.js"], { env });
    expect(result).toEqual({ _: [], toString: 1 });
  });
});
