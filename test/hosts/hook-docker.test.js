// The Docker recipe of docs/node.md, as written. A folder stands for the image.
const fs = require("node:fs");
const { basename, delimiter, join } = require("node:path");
const { Project } = require("../support/project");
const { PROBE, GUARDED } = require("../support/sources");
const { nodeBinary, root } = require("../support/testbed");
const { files, ...manifest } = require("../../package.json");

const page = fs.readFileSync(join(root, "docs/node.md"), "utf8");
const [, install, dockerfile] = /## Docker[^]*?```sh\n([^]*?)```\s*```dockerfile\n([^]*?)```/.exec(
  page,
);
const instructions = (name) =>
  Array.from(dockerfile.matchAll(new RegExp(`^${name} (.*)`, "gm")), ([, rest]) => rest);

/** Packs a copy without its scripts, since other tests are using the build that those would replace. */
async function packedClone() {
  const clone = new Project(
    { "package.json": { ...manifest, files, scripts: {} } },
    "ownkey-clone-",
  );
  for (const name of files) fs.cpSync(join(root, name), clone.path(name), { recursive: true });
  await clone.output("npm", ["pack"]);
  return clone;
}

test("the image's program is guarded, and compiles nothing as it starts", async () => {
  const quiet = { npm_config_prefer_offline: "true", npm_config_audit: "false" };
  const source = new Project({
    "package.json": { name: "app", dependencies: { minimist: "1.2.0" } },
    "ownkey.config.json": { packages: ["minimist"] },
    "server.js": `
      require("minimist")(["--__proto__.polluted=1"]);
      console.log(JSON.stringify([${PROBE}, "polluted" in {}]));`,
  });
  const commands = install.replace("/path/to/clone", (await packedClone()).dir);
  await source.output("sh", ["-ec", commands], { env: quiet });

  const image = new Project();
  const [major] = /\d+/.exec(instructions("FROM")[0]);
  const node = nodeBinary(major);
  // The image's Node, with the npm that runs the tests.
  const bin = new Project({}, "ownkey-bin-");
  fs.symlinkSync(node, bin.path("node"));
  const env = { ...quiet, PATH: bin.dir + delimiter + process.env.PATH };
  expect(instructions("COPY")).toEqual([". ."]);
  const filter = (path) => basename(path) !== "node_modules";
  fs.cpSync(source.dir, image.dir, { recursive: true, filter });
  fs.rmSync(source.dir, { recursive: true });
  for (const command of instructions("RUN")) await image.output("sh", ["-c", command], { env });

  const entries = image.path("node_modules/.cache/ownkey/hook-v2");
  const warmedAt = fs.statSync(entries).mtimeMs;
  const [command, ...args] = JSON.parse(instructions("CMD")[0]);
  expect(await image.json(args, { node: command, env })).toEqual([GUARDED, false]);
  expect(fs.statSync(entries).mtimeMs).toBe(warmedAt);
});
