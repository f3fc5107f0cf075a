/** Works out which sites of a dependency's file have settings of their own. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Policy, Position, SiteSettings } from "../../../common/src";
import { withoutBom } from "../text/decode";
import { findExcerpt } from "./excerpt";
import { type Installed, manifestOf } from "./installed";
import type { StoredPin } from "./pins";
import { filesWithShippedPins, shippedPinsOf } from "./shipped";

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

/** A pin, at the place that its site has in this text. */
export interface PinnedSite extends Position {
  settings: Partial<Policy>;
  /** It comes with ownkey, and not from the project. */
  isShipped: boolean;
}

interface FileOfDependency {
  filename: string;
  dependency?: Dependency;
}

/** Later ones win. */
export function pinnedSites(
  source: string,
  { filename, dependency }: FileOfDependency,
): PinnedSite[] {
  if (!dependency) return [];
  const { path, isByPattern, pins } = dependency;
  const text = withoutBom(source);
  const shipped = isByPattern ? shippedPinsOf(folderAround(filename, path), path) : [];
  return [
    ...shipped.map((pin) => placed(pin, text, true)),
    ...pins.map((pin) => placed(pin, text, false)),
  ];
}

/**
 * A pin whose site is not found sets nothing, but is still given to the twin. The text may be
 * ownkey's own output, which a twin leaves alone if it has any such site, so that no pin is undone.
 */
function placed({ site, settings }: StoredPin, text: string, isShipped: boolean): PinnedSite {
  const found = findExcerpt(text, site);
  const { line, column } = found ?? site;
  return { line, column, settings: found ? settings : {}, isShipped };
}

export function asSiteSettings({ line, column, settings }: PinnedSite): SiteSettings {
  return { line, column, ...settings };
}

export function settingsOfSites(source: string, file: FileOfDependency): SiteSettings[] {
  return pinnedSites(source, file).map(asSiteSettings);
}

/** The files of a package that may have such sites. */
export function filesWithSettings(
  { name, folder }: Installed,
  pins: readonly StoredPin[],
): string[] {
  const pinned = pins.filter((pin) => pin.package === name).map(({ file }) => join(folder, file));
  return [...new Set([...pinned.filter(existsSync), ...filesWithShippedPins(folder)])];
}

/** Whether this copy of the package still has the pin's site. */
export function hasSite({ folder }: Installed, { version, file, site }: StoredPin): boolean {
  if (manifestOf(folder).version === version) return true;
  const path = join(folder, file);
  return existsSync(path) && !!findExcerpt(withoutBom(readFileSync(path, "utf8")), site);
}
