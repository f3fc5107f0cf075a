// Installs what is missing of the parts named as arguments: dependencies, testbed, toolchains, engines, audit.
// It runs on a fresh clone, so it can import nothing from npm.
import { execSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { installNodesFromCondaForge } from "./conda-forge.mjs";
import { installDebianPackages } from "./debian.mjs";

const root = join(import.meta.dirname, "..");

/** Each program that the tests start, and the Debian package that has it. */
const ENGINES = { chromium: "chromium", js102: "libmozjs-102-dev", duk: "duktape" };

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** npm writes node_modules/.package-lock.json last, so an install that was cut off has none. */
function installLocked(folder) {
  const installed = changed(join(folder, "node_modules/.package-lock.json"));
  if (installed >= changed(join(folder, "package-lock.json"))) return;
  execSync("npm ci --no-audit --loglevel=error", { cwd: folder, stdio: "inherit" });
}

function installTestbed() {
  installLocked(join(root, "test/testbed"));
  if (!installNodesFromCondaForge()) installLocked(join(root, "test/testbed/node"));
}

const isOnPath = (program) =>
  process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));

function installEngines() {
  const missing = Object.keys(ENGINES).filter((program) => !isOnPath(program));
  if (missing.length === 0 || installDebianPackages(missing.map((name) => ENGINES[name]))) return;
  console.error(`The tests need ${missing.join(", ")} on the path. See docs/internals.md.`);
  process.exit(1);
}

const PARTS = {
  dependencies: () => installLocked(root),
  testbed: installTestbed,
  toolchains: () =>
    ["toolchains", "oldest", "dependencies", "frameworks", "agents"].forEach((name) =>
      installLocked(join(root, "test/testbed", name)),
    ),
  engines: installEngines,
  audit: () => installLocked(join(root, "test/testbed/audit")),
};

for (const part of process.argv.slice(2)) PARTS[part]();
