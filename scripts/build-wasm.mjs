// Builds the SWC twin for both plugin ABIs into swc/ and swc-1.15/.
// With --lint it runs rustfmt and clippy instead.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { buildRuntime } from "./build-runtime.mjs";
import { stamp } from "./build-wasm-stamp.cjs";
import { setUpToolchain, TARGET } from "./build-wasm-toolchain.mjs";

const root = join(import.meta.dirname, "..");
const crate = join(root, "packages/swc-plugin");
const targetDir = process.env.CARGO_TARGET_DIR ?? join(crate, "target");
const BUILDS = { swc: "ownkey-swc", "swc-1.15": "ownkey-swc-1-15" };

const toolchain = setUpToolchain();
const cargo = (args, rustflags = []) =>
  execFileSync(toolchain.cargo, args, {
    cwd: crate,
    stdio: "inherit",
    env: { ...toolchain.env, CARGO_ENCODED_RUSTFLAGS: rustflags.join("\x1f") },
  });

/** Panic messages hold source paths, and those of the building machine must not ship. */
function pathRemappings() {
  const registries = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "registry/src");
  const folders = existsSync(registries) ? readdirSync(registries) : [];
  return [root, ...folders.map((folder) => join(registries, folder))].map(
    (path) => `--remap-path-prefix=${path}=.`,
  );
}

function run(command, name, ...rest) {
  const rustflags = [
    "--cfg=swc_ast_unknown",
    // Deeply nested expressions need more than the default megabyte.
    "-Clink-arg=-zstack-size=16777216",
    ...toolchain.rustflags,
    ...pathRemappings(),
  ];
  cargo([command, "--release", "--locked", "-p", name, ...toolchain.args, ...rest], rustflags);
}

buildRuntime();
cargo(["fetch", "--locked"]);
if (process.argv.includes("--lint")) {
  cargo(["fmt", "--check"]);
  for (const name of Object.values(BUILDS)) run("clippy", name, "--", "-Dwarnings");
} else {
  for (const [folder, name] of Object.entries(BUILDS)) {
    run("build", name);
    const built = join(targetDir, TARGET, "release", `${name.replaceAll("-", "_")}.wasm`);
    const shipped = join(root, folder, "ownkey.wasm");
    writeFileSync(`${shipped}.tmp`, stamp(readFileSync(built)));
    renameSync(`${shipped}.tmp`, shipped);
  }
}
