/** Whether a package still works once a server's bundle has taken it out of its folder. */
import { readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import { buildId, filesOfPackage, type Installed, manifestOf } from "../../../core/src";
import { readNote, writeNote } from "./notes";

/** Code that finds other files as it runs. */
const LOOKS_AROUND =
  /\b__(dir|file)name\b|\bimport\.meta\.(url|dirname|filename|resolve)\b|(?<![\w.$])require(\.resolve\(|\((?!\s*["'][^"']*["']\s*\)|\)))/;
/** What a package ships beside the code that a server loads. */
const NOT_LOADED =
  /(^|[/\\])(_*tests?_*|examples?|bench(marks?)?|bin|scripts|docs?)[/\\]|\.(test|spec|conf|config|min|umd)\.\w+$/;

/** It reads the whole package, so the answer is kept until the next install. */
export function canBundle(each: Installed, root: string): boolean {
  const { folder } = each;
  const key = ["can bundle", folder, buildId(), String(statSync(folder).ctimeMs)];
  const known = readNote(root, key);
  if (known !== undefined) return known === "true";
  const looksAround = (file: string): boolean =>
    /\.[cm]?js$/.test(file) &&
    !NOT_LOADED.test(relative(folder, file)) &&
    LOOKS_AROUND.test(readFileSync(file, "utf8"));
  const can = !hasNativeCode(each) && !filesOfPackage(folder).some(looksAround);
  writeNote(root, key, String(can));
  return can;
}

/** Such a package cannot be bundled. Its code for each system is often an optional dependency. */
export function hasNativeCode({ folder }: Installed): boolean {
  const optional = Object.keys(Object(manifestOf(folder).optionalDependencies));
  return (
    optional.some((name) => /\b(linux|darwin|win32)\b/.test(name)) ||
    filesOfPackage(folder).some((file) => /\.node$|binding\.gyp$/.test(file))
  );
}
