/** Makes sure that a later run of the command has run the code again. A cache can pass for it. */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { findUp } from "../../../core/src";
import { groupBy } from "../group";
import { shown } from "../terminal";
import { type Coverage, filesReached, listOf } from "./coverage";
import { rolesIn } from "./roles";
import { launcherAdvice } from "./tools";

/**
 * Returns a test of a later run, which says why that counts for nothing, if it does. Tests may load
 * other files each time, but launchers replay whole packages. So one file of each package will do.
 */
export function expectRepeat(
  first: Coverage,
  command: readonly string[],
  startedAt: number,
): (later: Coverage) => string | undefined {
  const roleOf = rolesIn(process.cwd(), command, first.files);
  const ran = filesReached(first).filter((file) => first.compiled.has(file));
  const own = ran.filter((file) => ["program", "test"].includes(roleOf(file)));
  // A package that a test has made may have another name next time.
  const isOld = (manifest: string | undefined): boolean =>
    !manifest || statSync(manifest).mtimeMs < startedAt;
  const packages = [...groupBy(own, (file) => findUp("package.json", dirname(file)))]
    .filter(([manifest]) => isOld(manifest))
    .map(([, files]) => files);
  const groups = own.length > 0 ? packages : [ran.filter((file) => roleOf(file) !== "tooling")];

  return (later) => {
    const lost = groups.filter((files) => !files.some((file) => later.files.has(file))).flat();
    if (lost.length === 0) return undefined;
    return (
      `the last run passed without loading ${listOf(lost.map(shown))}, which ran before. ` +
      `Its result, or a build in it, came from a cache. ${launcherAdvice(later)}`
    );
  };
}
