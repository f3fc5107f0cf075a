import { dirname } from "node:path";
import { manifestOf } from "../dependencies/installed";
import { findUp } from "../files/paths";

/** Whether all the engines that a file's package names have `Object.hasOwn`. It came with Node 16.9. */
export function engineHasOwn(filename: string): boolean | undefined {
  const manifest = findUp("package.json", dirname(filename));
  const { engines, browserslist, browser } = manifestOf(dirname(manifest ?? filename));
  if (browserslist || browser) return false;
  const range: unknown = Object(engines).node;
  if (typeof range !== "string") return undefined;
  return range.split("||").every((each) => {
    const [, major = 0, minor = 0] = /^\s*(?:>=?|\^|~|=)?\s*v?(\d+)(?:\.(\d+))?/.exec(each) ?? [];
    return Number(major) * 1000 + Number(minor) >= 16_009;
  });
}
