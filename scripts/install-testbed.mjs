// Installs testbed/ unless its lock file is the one already installed.
import { execSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const testbed = join(import.meta.dirname, "../testbed");
const wanted = join(testbed, "package-lock.json");
const installed = join(testbed, "node_modules/.installed-lock.json");

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(wanted))) {
  execSync("npm ci --no-audit --loglevel=error", { cwd: testbed, stdio: "inherit" });
  copyFileSync(wanted, installed);
}
