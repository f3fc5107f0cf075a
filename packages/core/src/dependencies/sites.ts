/** Works out which sites of a dependency's file have settings of their own. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isSourceFile, positionAfter, type SiteSettings } from "../../../common/src";
import { withoutBom } from "../text/decode";
import { findExcerpt } from "./excerpt";
import { filesOfPackage, type Installed, manifestOf } from "./installed";
import { KNOWN_SITES } from "./known";
import type { StoredPin } from "./pins";

/** What the config says about one file of a dependency. */
export interface Dependency {
  /** The file's path from the folder of the package. */
  path: string;
  /** Nobody has named the package, or read it. */
  isByPattern: boolean;
  pins: readonly StoredPin[];
}

export function folderAround(filename: string, path: string): string {
  return resolve(filename, ...path.split("/").map(() => ".."));
}

export function settingsOfSites(
  source: string,
  { filename, dependency }: { filename: string; dependency?: Dependency },
): SiteSettings[] {
  if (!dependency) return [];
  const { path, isByPattern, pins } = dependency;
  const text = withoutBom(source);
  const known = isByPattern && KNOWN_SITES.get(manifestOf(folderAround(filename, path)).name);
  const matches = known ? [...text.matchAll(known.pattern)] : [];
  // A twin leaves its own output alone if it is given any site, so that no pin is undone.
  const isOutput = pins.length > 0 && /\b_ownkey\d*_/.test(text);
  return [
    ...matches.map(({ 0: lead, index }) => ({
      ...positionAfter(text.slice(0, index + lead.length)),
      ...(known && known.settings),
    })),
    ...pins.flatMap(({ site, settings }) => {
      const position = isOutput
        ? { line: site.line, column: site.column }
        : findExcerpt(text, site);
      return position ? { ...position, ...settings } : [];
    }),
  ];
}

/** The files of a package that may have such sites. */
export function filesWithSettings(
  { name, folder }: Installed,
  pins: readonly StoredPin[],
): string[] {
  const isKnown = KNOWN_SITES.has(manifestOf(folder).name);
  const pinned = pins.filter((pin) => pin.package === name).map(({ file }) => join(folder, file));
  const all = isKnown ? filesOfPackage(folder).filter(isSourceFile) : [];
  return [...new Set([...pinned.filter(existsSync), ...all])];
}

/** Whether this copy of the package still has the pin's site. */
export function hasSite({ folder }: Installed, { version, file, site }: StoredPin): boolean {
  if (manifestOf(folder).version === version) return true;
  const path = join(folder, file);
  return existsSync(path) && !!findExcerpt(withoutBom(readFileSync(path, "utf8")), site);
}
