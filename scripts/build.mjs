// Builds dist/: the runtime first, since the Babel twin reads its helpers.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildRuntime } from "./build-runtime.mjs";

const root = join(import.meta.dirname, "..");
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const command = join(root, "dist/cli/src/main.js");

rmSync(join(root, "dist"), { recursive: true, force: true });
buildRuntime();
execFileSync(process.execPath, [tsc], { cwd: root, stdio: "inherit" });
if (existsSync(command)) chmodSync(command, 0o755);
