// Finds or installs a Rust toolchain that can build for WASI: through rustup, or else from
// Debian's packages. OWNKEY_TOOLCHAIN=debian skips rustup.
import { installDebianPackages, succeeds } from "./debian.mjs";

export const TARGET = "wasm32-wasip1";

const DEBIAN_PACKAGES = [
  "rustc-web",
  "cargo-web",
  "rust-web-src",
  "rust-web-clippy",
  "rustfmt-web",
  "lld-22",
  "wasi-libc",
];
const LINKER = "/usr/bin/wasm-ld-22";
const LIBC = "/usr/lib/wasm32-wasi";

export function setUpToolchain() {
  const toolchain = (process.env.OWNKEY_TOOLCHAIN !== "debian" && fromRustup()) || fromDebian();
  if (toolchain) return toolchain;
  throw new Error(
    `Cannot build for ${TARGET}. Install rustup, or run this on Debian 12 with sudo.`,
  );
}

function fromRustup() {
  const isReady =
    succeeds("rustup", ["target", "add", TARGET]) &&
    succeeds("rustup", ["component", "add", "clippy", "rustfmt"]);
  return isReady && { cargo: "cargo", args: [], rustflags: [], env: process.env };
}

/** Debian has no standard library for this target, so cargo builds one from source. */
function fromDebian() {
  return (
    installDebianPackages(DEBIAN_PACKAGES) && {
      cargo: "/usr/bin/cargo",
      args: ["-Zbuild-std=std,panic_abort"],
      rustflags: [`-Clinker=${LINKER}`, "-Clink-self-contained=no", `-L${LIBC}`],
      env: { ...process.env, PATH: `/usr/bin:${process.env.PATH}`, RUSTC_BOOTSTRAP: "1" },
    }
  );
}
