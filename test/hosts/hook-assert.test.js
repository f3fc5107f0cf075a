// The two ways in which the hook is not off in silence: `ownkey/assert`, and a word about variables.
const { Project } = require("../support/project");
const { commonJsProbe, moduleProbe } = require("../support/sources");
const { nodeBinary, root } = require("../support/testbed");

const HOOK = ["--import", "ownkey/register"];
const nodeOf = (major) => (major === 20 ? process.execPath : nodeBinary(major));
const STARTED = { status: 0, stdout: "listening\n", stderr: "" };
const refusal = (cause) => ({
  status: 1,
  stdout: "",
  stderr: expect.stringMatching(new RegExp(`^ownkey: refusing to start: .*${cause}`, "m")),
});

const listen = `setImmediate(() => console.log("listening"));`;
const FILES = {
  "node_modules/script/index.js": commonJsProbe,
  "node_modules/modern/package.json": { exports: "./index.mjs" },
  "node_modules/modern/index.mjs": moduleProbe,
  "node_modules/plain/index.js": "module.exports = 1;",
  "server.cjs": `require("ownkey/assert"); require("script"); require("plain"); ${listen}`,
  "server.mjs": `import "ownkey/assert"; import "script"; import "modern"; import "plain"; ${listen}`,
};
// A comment makes the hook load a parser, which "*" selects.
const ALL = { "ownkey.config.json": `{ "packages": ["*"] } // all` };

const app = new Project({
  ...FILES,
  ...ALL,
  "inside.mjs": `import "ownkey/register"; import "ownkey/assert"; import "modern"; ${listen}`,
  "agent.cjs": `require("script");`,
  "agent.mjs": `import "modern";`,
  "harmless.cjs": `require("plain");`,
}).link("ownkey");

describe.each([20, 22, 24, 26])("on Node %i", (major) => {
  const run = (...args) => app.run(nodeOf(major), args);

  test("a guarded server starts, from CommonJS and from an ES module", async () => {
    expect(await run(...HOOK, "server.cjs")).toEqual(STARTED);
    expect(await run("-r", "./harmless.cjs", ...HOOK, "server.mjs")).toEqual(STARTED);
  });

  test.each([
    [["-r", "./agent.cjs", ...HOOK, "server.mjs"], "script.index.js"],
    [["--import", "./agent.mjs", ...HOOK, "server.cjs"], "modern.index.mjs"],
    [["inside.mjs"], "modern.index.mjs"],
  ])("%j is refused for a dependency that came before the hook", async (args, file) => {
    expect(await run(...args)).toEqual(refusal(`${file} was loaded before the hook`));
  });
});

test("under --permission, which has no inspector, the hook must come first", async () => {
  const flags = ["--permission", `--allow-fs-read=${root}`, `--allow-fs-read=${app.dir}`];
  const run = (...args) => app.run(nodeBinary(24), [...flags, ...args, "server.mjs"]);
  expect(await run(...HOOK)).toEqual(STARTED);
  expect(await run("--import", "./agent.mjs", ...HOOK)).toEqual(refusal("cannot be seen"));
});

test.each(["server.cjs", "server.mjs"])("%s is refused without the hook", async (server) => {
  expect(await app.run(process.execPath, [server])).toEqual(refusal("the hook is not loaded"));
});

const inReport = { files: "node_modules/script/**", mode: "report" };
test.each([
  [undefined, {}, "there is no ownkey.config.json"],
  [{}, {}, "selects no installed package"],
  [{ packages: ["absent"] }, {}, "selects no installed package"],
  [{ packages: ["*"], exclude: "node_modules/**" }, {}, "selects no installed package"],
  [{ packages: ["*"] }, { OWNKEY_OPTIONS: '{"packages":[]}' }, "in OWNKEY_OPTIONS selects no"],
  [{ packages: ["*"] }, { OWNKEY_MODE: "report" }, "OWNKEY_MODE=report"],
  [{ packages: ["*"], mode: "report" }, {}, 'the mode is "report"'],
  [{ packages: ["*"], loops: "off", lookups: "off" }, {}, 'are "off"'],
  [{ packages: ["*"], overrides: [inReport] }, {}, "script.index.js is in report mode"],
])("the config %j with %j is refused", async (config, env, cause) => {
  const project = new Project({ ...FILES, ...(config && { "ownkey.config.json": config }) });
  const ran = await project.link("ownkey").run(nodeBinary(24), [...HOOK, "server.cjs"], { env });
  expect(ran).toEqual(refusal(cause));
});

test("a file that the hook leaves unguarded after the line is refused too", async () => {
  const project = new Project({
    ...FILES,
    ...ALL,
    "node_modules/script/index.js": `// ownkey: loops=all\n${commonJsProbe}`,
    "handler.cjs": `process.on("uncaughtException", () => {}); require("./server.cjs");`,
  });
  const ran = await project.link("ownkey").run(nodeBinary(24), [...HOOK, "handler.cjs"]);
  expect(ran).toEqual(refusal("Exclude the file"));
});

describe("a stray variable", () => {
  const OWNKEY = "node_modules/ownkey/dist/cli/src/index.js";
  const env = { OWNKEY_MODE: "report", OWNKEY_OPTIONS: '{ "order": "sorted" }' };
  const said = async (args) => {
    const { status, stderr } = await app.run(process.execPath, args, { env });
    expect(status).toBe(0);
    return stderr.match(/OWNKEY_\w+(?=.* is set)/g) ?? [];
  };

  test("is named once for a process, its Worker and its child", async () => {
    app.write({
      "family.cjs": `new (require("node:worker_threads").Worker)("./harmless.cjs");
        require("node:child_process").fork("./harmless.cjs");`,
    });
    expect(await said([...HOOK, "family.cjs"])).toEqual(Object.keys(env));
  });

  test.each([
    ["ownkey build", [OWNKEY, "build", "agent.cjs", "--out-dir", "out"]],
    [
      "ownkey/config",
      ["-e", 'require("ownkey/config").loadOptions(); require("ownkey/config").loadOptions()'],
    ],
  ])("is named once by %s", async (_host, args) => {
    expect(await said(args)).toEqual(Object.keys(env));
  });

  test("is not named by ownkey run, under which the server starts", async () => {
    expect(await said([OWNKEY, "run", "--", process.execPath, "server.cjs"])).toEqual([]);
  });
});
