// Coverage tools give the same figures with ownkey as without, for a file that is fully tested and one that is not.
const ts = require("typescript");
const { Project } = require("../support/project");
const { nodeBinary, testbedPath, toolchainPath } = require("../support/testbed");

const FULL = `
function total(prices, names) {
  let sum = 0;
  for (const name of names) sum += prices[name] || 0;
  return sum;
}
const pick = (box, p) => box.table[p.key];
function copy(from) {
  const to = {};
  for (var key in from) to[key] = from[key];
  for (const name in to) {
    if (name in from && from.hasOwnProperty(name)) {
      to[name] += 1;
    }
  }
  return Object.assign(to, from.extra);
}
function run(handlers, name) {
  const { [name]: handler } = handlers;
  return [handlers[name](), handlers?.[name + ""], handler];
}
const kindOf = (name) => typeof {}[name];
EXPORT { total, pick, copy, run, kindOf };
`;

const PARTIAL = `
function first(table, fallback) {
  for (const key in table) {
    if (table[key] > 1) {
      return table[key];
    }
  }
  if (fallback) {
    return table[fallback.key];
  }
  return table[fallback] ? "own" : "none";
}
function unused(table, key) {
  for (var name in table) {
    table[name] = table[key];
  }
  return key in table;
}
const alsoUnused = (o, p) => o[p.key];
function empty(table) {
  const keys = [];
  for (const key in table) {
    keys.push(table[key]);
  }
  return keys;
}
EXPORT { first, unused, alsoUnused, empty };
`;

const CHECKS = `
  full.total({ tea: 3 }, ["tea", "cake"]);
  full.pick({ table: {} }, { key: "a" });
  full.copy({ a: 1 });
  full.run({ go: () => 1 }, "go");
  partial.first({ a: 1 });
  partial.empty({});
  if (full.kindOf("toString") !== process.env.KIND) throw new Error("The wrong code ran.");`;

const FORMATS = {
  js: {
    exporting: "module.exports =",
    load: (name, from) => `const ${name} = require("${from}");`,
  },
  mjs: { exporting: "export", load: (name, from) => `import * as ${name} from "${from}";` },
};

/** `wrap` makes a test of the checks. */
function projectFor(format, wrap, files) {
  const { exporting, load } = FORMATS[format];
  const imports = ["full", "partial"].map((name) => load(name, `./src/${name}.${format}`));
  return new Project({
    "package.json": { name: "app" },
    [`src/full.${format}`]: FULL.replace("EXPORT", exporting),
    [`src/partial.${format}`]: PARTIAL.replace("EXPORT", exporting),
    [`app.test.${format}`]: `${imports.join("\n")}\n${wrap(CHECKS)}`,
    ...files,
  }).link("ownkey");
}

const asTest = (checks) => `test("app", () => {${checks}\n});`;
const envFor = (isGuarded, more) => ({
  env: { KIND: isGuarded ? "undefined" : "function", ...more },
});

/** By file and measure: "covered/total". */
function summaryOf(project) {
  const files = Object.entries(JSON.parse(project.read("coverage/coverage-summary.json")));
  const counts = (measures) =>
    ["lines", "statements", "functions", "branches"].map(
      (name) => `${name} ${measures[name].covered}/${measures[name].total}`,
    );
  return Object.fromEntries(
    files
      .filter(([path]) => path !== "total")
      .map(([path, measures]) => [path.replace(project.dir, ""), counts(measures)]),
  );
}

/** `measure(isGuarded)` resolves to the figures of both files. */
async function expectEqual(measure) {
  const alone = await measure(false);
  expect(Object.keys(alone)).toHaveLength(2);
  expect(await measure(true)).toEqual(alone);
}

describe.each(["v8", "istanbul"])("Vitest with %s", (provider) => {
  test.each([
    { compiler: "babel" },
    { compiler: "babel", helpers: "inline" },
    { compiler: "swc" },
    { compiler: "swc", helpers: "inline" },
  ])("%j", (options) =>
    expectEqual(async (isGuarded) => {
      const coverage = { enabled: true, provider, include: ["src/**"], reporter: ["json-summary"] };
      const project = projectFor("mjs", asTest, {
        "vitest.config.mjs": `
          import ownkey from "ownkey/vite";
          export default {
            plugins: [${isGuarded ? `ownkey(${JSON.stringify(options)})` : ""}],
            test: { globals: true, coverage: ${JSON.stringify(coverage)} },
          };`,
      });
      project.link("@swc/core").linkTools("vitest", `@vitest/coverage-${provider}`);
      await project.output(
        nodeBinary(24),
        [toolchainPath("vitest/vitest.mjs"), "run"],
        envFor(isGuarded),
      );
      return summaryOf(project);
    }),
  );
});

const JEST_TRANSFORMS = {
  "babel-jest": (plugins) => ({ plugins: plugins("ownkey/babel") }),
  "@swc/jest": (plugins) => ({ jsc: { experimental: { plugins: plugins("ownkey/swc") } } }),
};

describe.each(["babel", "v8"])("Jest with %s", (coverageProvider) => {
  test.each(Object.keys(JEST_TRANSFORMS))("%s", (transformer) =>
    expectEqual(async (isGuarded) => {
      const options = JEST_TRANSFORMS[transformer]((entry) => (isGuarded ? [[entry, {}]] : []));
      const jest = {
        transform: { "\\.js$": [transformer, options] },
        testMatch: ["**/*.test.js"],
        coverageProvider,
        coverageReporters: ["json-summary"],
      };
      const project = projectFor("js", asTest, { "package.json": { jest } }).link(transformer);
      const args = [testbedPath("jest/bin/jest.js"), "--coverage", "--cacheDirectory=cache"];
      await project.output(process.execPath, args, envFor(isGuarded));
      return summaryOf(project);
    }),
  );
});

const hook = (isGuarded) => (isGuarded ? ["--import", "ownkey/register"] : []);

describe.each([20, 22, 26])("the hook on Node %d", (major) => {
  const node = () => (major === 20 ? process.execPath : nodeBinary(major));

  test.each([
    ["c8", "js", "babel"],
    ["c8", "mjs", "swc"],
    ["nyc", "js", "babel"],
    ["nyc", "js", "swc"],
  ])("%s, for .%s through %s", (tool, format, compiler) =>
    expectEqual(async (isGuarded) => {
      const project = projectFor(format, String, { "ownkey.config.json": { compiler } }).link(
        "@swc/core",
      );
      const command = [node(), ...hook(isGuarded), `app.test.${format}`];
      const args = [toolchainPath(`${tool}/bin/${tool}.js`), "--reporter=json-summary", ...command];
      await project.output(nodeBinary(24), args, envFor(isGuarded));
      return summaryOf(project);
    }),
  );

  test("c8, for the output of tsc", () =>
    expectEqual(async (isGuarded) => {
      const project = projectFor("js", String);
      for (const [name, option] of [
        ["full", "inlineSourceMap"],
        ["partial", "sourceMap"],
      ]) {
        const source = `type Erased = {\n  a: 1;\n};\n${project.read(`src/${name}.js`)}`;
        const { outputText, sourceMapText = "" } = ts.transpileModule(source, {
          fileName: `${name}.ts`,
          compilerOptions: { target: "es2019", [option]: true },
        });
        project.write({
          [`src/${name}.ts`]: source,
          [`src/${name}.js`]: outputText,
          [`src/${name}.js.map`]: sourceMapText,
        });
      }
      const args = [toolchainPath("c8/bin/c8.js"), "--reporter=json-summary", node()];
      await project.output(
        nodeBinary(24),
        [...args, ...hook(isGuarded), "app.test.js"],
        envFor(isGuarded),
      );
      return summaryOf(project);
    }));

  test.each([
    ["js", []],
    ["mjs", []],
    ["mjs", ["--enable-source-maps"]],
  ])("node --test, for .%s %j", (format, flags) =>
    expectEqual(async (isGuarded) => {
      const project = projectFor(format, String);
      const args = [
        ...hook(isGuarded),
        ...flags,
        "--test",
        "--experimental-test-coverage",
        "--test-reporter=tap",
      ];
      const printed = await project.output(
        node(),
        [...args, `app.test.${format}`],
        envFor(isGuarded),
      );
      const rows = printed.matchAll(/(full|partial)\.m?js *\|(.*)/g);
      return Object.fromEntries(
        Array.from(rows, ([, name, figures]) => [
          name,
          figures.split("|").map((each) => each.trim()),
        ]),
      );
    }),
  );
});
