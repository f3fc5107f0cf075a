// Hosts find the plugin by the name that users write in a config file.
const { Project } = require("../support/project");
const { nodeBinary } = require("../support/testbed");

const FILES = {
  "app.js": `
    const read = (o, k) => o[k];
    const firstKey = (o) => { for (const k in o) return k; };
    console.log(JSON.stringify([typeof read({}, "toString"), firstKey(Object.create({ a: 1 }))]));`,
  "compile-and-run.js": `eval(require(process.argv[2]).transformFileSync("app.js").code);`,
};
const GUARDED = ["undefined", null];

test.each([
  ["babel", "@babel/core", process.execPath],
  ["babel-7.13", "babel-7.13", process.execPath],
  ["babel-8", "babel-8", nodeBinary(22)],
  ["babel-8, Node 24", "babel-8", nodeBinary(24)],
])("[%s] reads ownkey/babel from babel.config.json", async (_, host, node) => {
  const project = new Project({ ...FILES, "babel.config.json": { plugins: ["ownkey/babel"] } });
  project.link("ownkey", host);
  expect(await project.json(["compile-and-run.js", host], { node })).toEqual(GUARDED);
});

describe.each([
  ["swc", "@swc/core", "ownkey/swc"],
  ["swc-1.15", "swc-1.15", "ownkey/swc-1.15"],
])("[%s]", (_, host, entry) => {
  const projectWith = (options) =>
    new Project({
      ...FILES,
      ".swcrc": { jsc: { experimental: { plugins: [[entry, options]] } } },
    }).link("ownkey", host);

  test(`reads ${entry} from .swcrc`, async () => {
    expect(await projectWith({}).json(["compile-and-run.js", host])).toEqual(GUARDED);
  });

  test("answers a bad option with a plain message", async () => {
    const project = projectWith({ loops: "all" });
    const { status, stderr } = await project.run(process.execPath, ["compile-and-run.js", host]);
    expect(status).toBe(1);
    expect(stderr).toContain('ownkey: invalid value "all" for "loops".');
    expect(stderr).not.toMatch(/panic|unreachable/i);
  });
});

describe("[rspack] builtin:swc-loader", () => {
  async function bundleAndRun(plugins) {
    const rule = {
      test: "RULE",
      loader: "builtin:swc-loader",
      options: { jsc: { experimental: { plugins } } },
    };
    const project = new Project({
      ...FILES,
      "build.js": `
        const rule = { ...${JSON.stringify(rule)}, test: /app\\.js$/ };
        const config = { mode: "production", entry: "./app.js", module: { rules: [rule] } };
        require("@rspack/core").rspack(config, (error, stats) => {
          if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
        });`,
    }).link("ownkey", "@rspack/core");
    await project.output(nodeBinary(22), ["build.js"]);
    return project.json(["dist/main.js"]);
  }

  test("shows the bugs without the plugin", async () => {
    expect(await bundleAndRun([])).toEqual(["function", "a"]);
  });

  test.each([{}, { helpers: "import" }])("removes them with %j", async (options) => {
    expect(await bundleAndRun([["ownkey/swc", options]])).toEqual(GUARDED);
  });
});
