/** Decides which files `include` and `exclude` select. */
import picomatch from "picomatch";
import type { Settings } from "./options";

const GLOB_SYNTAX = { dot: true, noextglob: true, nonegate: true, posix: true, windows: false };

/** Whether the plugin transforms this file. Code without a file name matches no glob. */
export function isSelected(
  { include, exclude }: Pick<Settings, "include" | "exclude">,
  filename: string | undefined,
  cwd: string,
): boolean {
  const matches = (globs: readonly string[]): boolean =>
    filename !== undefined && matchesAny(globs, filename, cwd);
  return (!include || matches(include)) && !(exclude && matches(exclude));
}

/**
 * Globs are relative to `cwd` unless absolute. One that names a folder matches all inside it,
 * and one without a slash matches at any depth.
 */
export function matchesAny(globs: readonly string[], filename: string, cwd: string): boolean {
  const path = forwardSlashes(filename);
  const base = `${forwardSlashes(cwd).replace(/\/$/, "")}/`;
  const relative = path.startsWith(base) ? path.slice(base.length) : path;
  return globs.some((written) => {
    const glob = forwardSlashes(written).replace(/\/$/, "");
    const anchored = glob.includes("/") ? glob.replace(/^\.\//, "") : `**/${glob}`;
    const subject = isAbsolute(glob) ? path : relative;
    return picomatch.isMatch(subject, [anchored, `${anchored}/**`], GLOB_SYNTAX);
  });
}

function forwardSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

function isAbsolute(path: string): boolean {
  return /^([A-Za-z]:)?\//.test(path);
}
