// Adds to the pins that ownkey ships: those that `ownkey migrate` finds for the programs of
// test/dependencies/reflection.js. Run it after `npm run test:all`, on Node 24, and read the diff.
//
//     node scripts/write-pins.mjs "chai 6" "vitest 5"
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import core from "../dist/core/src/index.js";
import { REFLECTION } from "../test/dependencies/reflection.js";

const root = join(import.meta.dirname, "..");
const shipped = join(root, "packages/core/src/dependencies/ownkey-pins.json");
const pinsIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).pins : []);

function neededBy(program) {
  const cwd = mkdtempSync(join(tmpdir(), "ownkey-pins-"));
  try {
    writeFileSync(join(cwd, core.CONFIG_NAME), '{ "packages": ["*"] }');
    writeFileSync(join(cwd, "program.cjs"), program);
    const command = ["migrate", "--only-needed", "--", process.execPath, "program.cjs"];
    const ownkey = join(root, "dist/cli/src/index.js");
    execFileSync(process.execPath, [ownkey, ...command], { cwd, stdio: "inherit" });
    return pinsIn(join(cwd, core.PINS_NAME));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The testbed has some releases under an alias, such as `chai-4`. */
const underOwnName = (pin) => ({ ...pin, package: pin.package.replace(/-\d+$/, "") });
const keyOf = ({ package: name, file, site }) =>
  JSON.stringify([name, file, site.code, site.context]);

for (const release of process.argv.slice(2)) {
  const program = REFLECTION[release];
  if (!program) throw new Error(`Name one of: ${Object.keys(REFLECTION).join(", ")}.`);
  const all = [...neededBy(program).map(underOwnName), ...pinsIn(shipped)];
  const pins = [...new Map(all.map((pin) => [keyOf(pin), pin])).values()];
  writeFileSync(shipped, `${JSON.stringify(core.pinsAsStored(pins), null, 2)}\n`);
}
