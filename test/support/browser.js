// Headless Chromium, against servers on this machine.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { existsSync } = require("node:fs");
const { createServer } = require("node:net");
const { delimiter, join } = require("node:path");
const { testbedRequire } = require("./testbed");
const { cleanEnv } = require("./project");

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function launchChromium() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  if (!executablePath) throw new Error("No chromium on PATH.");
  return testbedRequire("playwright-core").chromium.launch({ executablePath, args: FLAGS });
}

/** Starts a Node program that prints its URL, and gives that and a way to stop it. */
async function serve(project, args, { node = process.execPath, env } = {}) {
  const child = spawn(node, args, { cwd: project.dir, env: { ...cleanEnv, ...env } });
  const closed = once(child, "close");
  let log = "";
  const url = await new Promise((resolve, reject) => {
    child.stderr.on("data", (data) => (log += data));
    child.stdout.on("data", (data) => {
      const [found] = /http:\/\/127\.0\.0\.1:\d+(\/|(?=\s))/.exec((log += data)) ?? [];
      if (found) resolve(found);
    });
    closed.then(() => reject(new Error(`The server stopped:\n${log}`)));
  });
  return { url, log: () => log, stop: () => (child.kill(), closed) };
}

/** Opens a page, and gives it with the `result` that it leaves on `window`. */
async function visit(browser, url) {
  const page = await browser.newPage();
  const failed = new Promise((_resolve, reject) => {
    page.on("pageerror", reject);
    page.on("response", (response) => {
      if (response.status() === 500) reject(new Error(`${response.url()} failed.`));
    });
  });
  const loaded = page
    .goto(url, { timeout: 200_000 })
    .then(() => page.waitForFunction("window.result", null, { timeout: 120_000 }));
  return { page, result: await (await Promise.race([loaded, failed])).jsonValue() };
}

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

module.exports = { freePort, launchChromium, serve, visit };
