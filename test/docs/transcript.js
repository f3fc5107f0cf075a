// Runs what a `console` block shows. Its lines that start with "$ " are commands, and the others
// are what they print, on either stream. A line "..." stands for any lines, a time for any time,
// and "/app" for the project's folder.
const fs = require("node:fs");
const { delimiter, dirname, join } = require("node:path");
const { Project } = require("../support/project");
const { root } = require("../support/testbed");
const manifest = require("../../package.json");

const ownkey = join(root, manifest.bin.ownkey);

/** A project in which `ownkey` and `npx ownkey` run this checkout. */
function readerProject() {
  const bin = "node_modules/.bin/ownkey";
  const project = new Project({
    "package.json": { private: true },
    [bin]: `#!/bin/sh\nexec node "${ownkey}" "$@"\n`,
  });
  fs.chmodSync(project.path(bin), 0o755);
  return project.link("ownkey");
}

const steady = (text) =>
  text
    .replace(/\b\d+(\.\d+)? m?s\b/g, "0 s")
    .replace(/ +$/gm, "")
    .trimEnd();

/** What was printed, or the text that is shown if its "..." lines account for the difference. */
function abridged(printed, shown) {
  const lines = shown
    .split("\n")
    .map((line) =>
      line.trim() === "..." ? "(?:.*\n)*?" : `${line.replace(/[^\w\s]/g, "\\$&")}\n`,
    );
  return new RegExp(`^${lines.join("")}$`).test(`${printed}\n`) ? shown : printed;
}

/** The block as it is shown, and as it comes out when its commands run in the project. */
async function replay(project, block) {
  const folders = [project.path("node_modules/.bin"), dirname(process.execPath), process.env.PATH];
  const env = { PATH: folders.join(delimiter), npm_config_offline: "true" };
  const steps = block.split(/^(?=\$ )/m).map(steady);
  const printed = [];
  let status = 0;
  for (const [index, [, command]] of [...block.matchAll(/^\$ (.*)/gm)].entries()) {
    // The status is handed on, for `echo $?`.
    const script = `exec 2>&1 </dev/null; (exit ${status}); ${command}`;
    const result = await project.run("sh", ["-c", script], { env });
    status = result.status;
    const text = `$ ${command}\n${result.stdout.replaceAll(project.dir, "/app")}`;
    printed.push(abridged(steady(text), steps[index]));
  }
  return { shown: steps.join("\n"), printed: printed.join("\n") };
}

module.exports = { ownkey, readerProject, replay };
