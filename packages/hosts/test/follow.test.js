// How a preload follows a program into its children and Workers.
const { readCommandLine } = require("../../../dist/hosts/src/node/command-lines");
const { Project } = require("../../../test/support/project");

const follow = JSON.stringify(require.resolve("../../../dist/hosts/src/node/follow"));

test("each way to start a child keeps the preload, and shows the child only the env it was given", async () => {
  const project = new Project({
    "preload.js": `globalThis.channel = process.env.CHANNEL;
      require(${follow}).followChildren(__filename, () => {}, ["CHANNEL"]);`,
    "child.js": `process.env.A += "=";
      const { parentPort } = require("node:worker_threads");
      const seen = [globalThis.channel, process.env.A, Object.keys(process.env).includes("CHANNEL")].join(" ");
      parentPort ? parentPort.postMessage(seen) : process.stdout.write(seen);`,
    "main.mjs": `
      import { execFile, execSync, spawnSync } from "node:child_process";
      import { once } from "node:events";
      import { promisify } from "node:util";
      import { Worker } from "node:worker_threads";
      const [node, options] = [process.execPath, { env: { A: "=1" }, encoding: "utf8" }];
      console.log(JSON.stringify([
        (await promisify(execFile)(node, ["child.js"], options)).stdout,
        spawnSync(node, ["child.js"], { ...options, env: Object.create(options.env) }).stdout,
        execSync(\`"\${node}" child.js\`, options),
        ...(await once(new Worker("./child.js", { ...options, execArgv: [] }), "message")),
      ]));`,
  });
  const seen = await project.json(["-r", "./preload.js", "main.mjs"], { env: { CHANNEL: "on" } });
  expect(seen).toEqual(Array(4).fill("on =1= false"));
});

test.each([
  [["/usr/bin/node", "a.js"], false],
  [["node", "--permission", "a.js"], true],
  [["bun", "a.js"], true],
  [["bun", "--version"], false],
  [["git", "commit", "-m", "bun"], false],
  [["env", "A=1", "node", "a.js"], false],
  [["env", "-i", "/usr/bin/node", "a.js"], true],
  [["docker", "run", "image", "npm", "test"], true],
  [["docker", "ps"], false],
  [["/bin/sh", "-c", "which bun && node a.js"], false],
  [["/bin/sh", "-c", "cd a; A=1 deno run a.js"], true],
  [["/bin/sh", "-c", "NODE_OPTIONS='--import x' /a/node a.js"], true],
  [["C:\\Windows\\cmd.exe", "/d", "/s", "/c", '"bun.exe a.js"'], true],
])("whether %j may run JavaScript without the preload: %s", (words, expected) => {
  expect(readCommandLine(words).mustReport).toBe(expected);
});
