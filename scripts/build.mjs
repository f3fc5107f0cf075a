// Builds dist/: the runtime first, since the Babel twin reads its helpers.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { buildRuntime } from "./build-runtime.mjs";

const root = join(import.meta.dirname, "..");
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const command = join(root, "dist/cli/src/index.js");

/** The version, and a hash of all that decides the output. The caches are keyed on it. */
function buildId() {
  const hash = createHash("sha256");
  const files = ["dist", "swc", "swc-1.15"]
    .map((folder) => join(root, folder))
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => /\.(m?js|json|wasm)$/.test(file));
  for (const file of files.sort()) hash.update(readFileSync(file));
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return `${version}+${hash.digest("hex").slice(0, 16)}`;
}

function bundled(path) {
  const { outputFiles } = buildSync({
    entryPoints: [join(root, "packages/hosts/src", path)],
    write: false,
    absWorkingDir: root,
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
  });
  // For a default import esbuild copies each property, and so loads all that Node would load lazily.
  return outputFiles[0].text.replace(
    /__toESM\((require\("node:\w+"\))\)/g,
    "Object.create($1, { default: { value: $1 } })",
  );
}

/**
 * Node loads `ownkey/register` at every start, and one file loads several times faster than sixty.
 * The bundles lie as deep in dist/ as the modules of core do, so their relative paths hold in them.
 * The entry itself stays one line, since `--import` scans it for exports.
 */
function bundleHook() {
  const write = (path, code) => writeFileSync(join(root, "dist/hosts/src", path), code);
  write("hook.js", bundled("node/register.ts"));
  write("register.js", bundled("entries/register.ts"));
  write("entries/register.js", '"use strict";\nrequire("../register.js");\n');
}

rmSync(join(root, "dist"), { recursive: true, force: true });
buildRuntime();
execFileSync(process.execPath, [tsc], { cwd: root, stdio: "inherit" });
bundleHook();
if (existsSync(command)) chmodSync(command, 0o755);
writeFileSync(join(root, "dist/build-id.txt"), buildId());
