// `ownkey verify -- command`, which judges what a process runs.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { Project, cleanEnv, testOnPosix } = require("../support/project");
const { PROBE, UNGUARDED, commonJsProbe, moduleProbe } = require("../support/sources");
const { nodeBinary } = require("../support/testbed");

const VERIFY = ["node_modules/ownkey/dist/cli/src/index.js", "verify"];
const HOOK = ["--import", "ownkey/register"];
const nodeOf = (major) => (major === 20 ? process.execPath : nodeBinary(major));

const app = new Project({
  "package.json": {
    scripts: {
      start: "NODE_OPTIONS='--import ownkey/register' node server.js",
      hidden: `node ${HOOK.join(" ")} server.js && env -i "${process.execPath}" child.js`,
    },
  },
  "ownkey.config.json": `{ "packages": ["*", "!other"] } // The hook needs a parser for this.`,
  "node_modules/script/index.js": commonJsProbe,
  "node_modules/other/index.js": commonJsProbe,
  "node_modules/modern/package.json": { exports: "./index.mjs" },
  "node_modules/modern/index.mjs": moduleProbe,
  "off.js": `// ownkey: off\n${commonJsProbe}`,
  "server.js": `require("other"); require("./off.js"); debugger;
    console.log(require("script"), ${PROBE}); import("modern");\n`,
  "agent.js": `require("script");`,
  "child.js": commonJsProbe,
  "thread.js": commonJsProbe,
  "family.js": `
    const { spawnSync } = require("node:child_process");
    spawnSync(process.execPath, ["child.js"], { env: {} });
    spawnSync("git", ["--version"]);
    new (require("node:worker_threads").Worker)("./thread.js", { env: {}, execArgv: [] });`,
  "leaves.js": `const child = require("node:child_process").fork("lingers.js", { stdio: "ignore" });
    child.on("message", () => process.exit());`,
  // It ends once verify has removed its folder.
  "lingers.js": `process.send("up");
    setInterval(() => require("node:fs").existsSync(process.env.OWNKEY_EVIDENCE) || process.exit(), 100);`,
  "forever.js": `setInterval(() => {}, 1000); console.error("up", require("script"));`,
}).link("ownkey");

async function verify(command, { project = app, ...options } = {}) {
  const args = [...VERIFY, "--format", "json", "--", ...command];
  const { status, stdout, stderr } = await project.run(process.execPath, args, options);
  const { files, unselected, doubts, ok } = JSON.parse(stdout);
  expect(status).toBe(ok ? 0 : 1);
  const withSites = files.filter(({ sites }) => sites.length > 0);
  return {
    ok,
    files: Object.fromEntries(withSites.map(({ file, status }) => [file, status])),
    notes: [...new Set(files.flatMap(({ notes }) => notes))].join(" "),
    unselected,
    doubts: doubts.map(({ subject, why }) => `${why} ${subject}`).join("\n"),
    stderr,
  };
}

const serverWith = (status) => ({
  "server.js": status,
  "node_modules/script/index.js": status,
  "node_modules/modern/index.mjs": status,
  "off.js": "opted-out",
});

describe.each([20, 22, 24, 26])("on Node %i", (major) => {
  test("a server under the hook passes", async () => {
    const { ok, files, unselected } = await verify([nodeOf(major), ...HOOK, "server.js"]);
    expect({ ok, files, unselected }).toEqual({
      ok: true,
      files: serverWith("guarded"),
      unselected: ["node_modules/other/index.js"],
    });
  });

  test("a Worker and a child with an env of their own are followed, and left as they are", async () => {
    const { ok, files, unselected, notes } = await verify([nodeOf(major), ...HOOK, "family.js"]);
    expect([ok, files]).toEqual([false, { "child.js": "missed", "thread.js": "guarded" }]);
    expect(notes).toContain("the hook was not loaded");
    expect(unselected).toEqual([expect.stringContaining("the program git")]);
  });
});

test("a plain server fails, and runs unguarded", async () => {
  const { ok, files, stderr } = await verify(["node", "server.js"]);
  expect([ok, files]).toEqual([false, serverWith("missed")]);
  expect(stderr).toContain(`${UNGUARDED} ${UNGUARDED}`);
});

test("a file that was loaded before the hook is missed", async () => {
  const { files, notes } = await verify([nodeBinary(24), "-r", "./agent.js", ...HOOK, "server.js"]);
  expect(files).toEqual({ ...serverWith("guarded"), "node_modules/script/index.js": "missed" });
  expect(notes).toContain("before the hook");
});

test("report mode fails, though verify's own config enforces", async () => {
  const command = ["env", "OWNKEY_MODE=report", nodeBinary(24), ...HOOK, "server.js"];
  const { ok, files } = await verify(command);
  expect([ok, files]).toEqual([false, serverWith("report-mode")]);
});

testOnPosix("npm start passes, though its script replaces NODE_OPTIONS", async () => {
  const { ok, files } = await verify(["npm", "start"]);
  expect([ok, files]).toEqual([true, serverWith("guarded")]);
});

testOnPosix.each([
  [["npm", "run", "hidden"], /not seen.*env -i/],
  [["git", "--version"], /Only Node can be.*git --version/],
  [["no-such-program"], /no-such-program/],
  [["node", "--permission", "server.js"], /without that flag/],
  [["node", "-e", "process.exit(3)"], /exit code 3/],
  [["node", "leaves.js"], /outlived the command.*lingers.js/],
  [["node", "-e", "0"], /no file that the config selects/],
])("%j gets no verdict, and is told why", async (command, why) => {
  expect(await verify(command)).toMatchObject({ ok: false, doubts: expect.stringMatching(why) });
});

testOnPosix.each([
  ["SIGINT", "its group, as a terminal does", -1],
  ["SIGTERM", "verify alone", 1],
])("a server gets its verdict after %s to %s", async (signal, _whom, sign) => {
  const args = [...VERIFY, "--", nodeBinary(24), ...HOOK, "forever.js"];
  const child = spawn(process.execPath, args, { cwd: app.dir, env: cleanEnv, detached: true });
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  await once(child.stderr, "data");
  process.kill(sign * child.pid, signal);
  const [status] = await once(child, "close");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/node_modules.script[^]*Verified/)]);
});

test("a bundle is judged by its sources: it passes only if its build had ownkey", async () => {
  const project = new Project({
    "ownkey.config.json": { packages: ["script"] },
    "node_modules/script/index.js": `module.exports = (table, key) => table[key];`,
    "src/main.js": `const [, , key] = process.argv; console.log(require("script")({}, key), process.env[key]);`,
    "build.js": `for (const [name, plugins] of [["guarded", [require("ownkey/esbuild")()]], ["plain", []]]) {
      require("esbuild").build({ entryPoints: ["src/main.js"], outfile: \`dist/\${name}.js\`, bundle: true,
        minify: true, sourcemap: true, platform: "node", plugins });
    }`,
  }).link("ownkey", "esbuild");
  await project.output(process.execPath, ["build.js"]);
  const all = (status) => ({ "node_modules/script/index.js": status, "src/main.js": status });
  const ran = (name) => verify(["node", `dist/${name}.js`], { project });
  expect(await ran("guarded")).toMatchObject({ ok: true, files: all("guarded") });
  expect(await ran("plain")).toMatchObject({ ok: false, files: all("missed") });

  // Now the built file is what the hook is meant to guard.
  project.write({ "ownkey.config.json": { include: "dist" } });
  expect((await ran("plain")).files).toEqual({ "dist/plain.js": "missed" });
});
