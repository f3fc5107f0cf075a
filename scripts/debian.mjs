// Installs Debian packages, through sudo unless this is root.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

export const succeeds = (command, args, stdio = "inherit") =>
  spawnSync(command, args, { stdio, timeout: 900_000 }).status === 0;

const apt = (...args) =>
  process.getuid?.() === 0 ? succeeds("apt-get", args) : succeeds("sudo", ["apt-get", ...args]);

/** Whether `packages` are installed afterwards. On any other system they are not. */
export function installDebianPackages(packages) {
  if (!existsSync("/etc/debian_version")) return false;
  if (succeeds("dpkg", ["--status", ...packages], "ignore")) return true;
  return apt("update") && apt("install", "-y", "--no-install-recommends", ...packages);
}
