/**
 * The pins that come with ownkey, for packages that read `constructor` by a variable on purpose.
 * They apply where a pattern selects the package. scripts/write-pins.mjs writes them.
 */
import { relative, sep } from "node:path";
import { filesOfPackage, manifestOf } from "./installed";
import stored from "./ownkey-pins.json";
import type { StoredPin } from "./pins";

const PINS = stored.pins as StoredPin[];

/** Nobody has seen these pins on a later release, so more than the site's own line must agree. */
const LEAST_CONTEXT = 60;

/** A bundler names a chunk anew in each release: `index.D5jWOaqm.js` counts as `index.js`. */
const withoutHash = (path: string): string => path.replace(/[.-][\w-]{8}(?=\.[cm]?js$)/, "");

const isFor = (pin: StoredPin, path: string): boolean =>
  withoutHash(pin.file) === withoutHash(path);

/** By the package's own name, so that an alias gets them too. */
function ofPackage(folder: string, pins: readonly StoredPin[]): StoredPin[] {
  const name = pins.length > 0 && manifestOf(folder).name;
  return pins.filter((pin) => pin.package === name);
}

/** `path` leads from the folder of the package to one of its files. */
export function shippedPinsOf(folder: string, path: string): StoredPin[] {
  const pins = PINS.filter((pin) => isFor(pin, path));
  return ofPackage(folder, pins).map((pin) => {
    const least = Math.min(LEAST_CONTEXT, pin.site.context.join("").length);
    return { ...pin, site: { ...pin.site, needs: Math.max(pin.site.needs, least) } };
  });
}

export function filesWithShippedPins(folder: string): string[] {
  const pins = ofPackage(folder, PINS);
  if (pins.length === 0) return [];
  return filesOfPackage(folder).filter((file) =>
    pins.some((pin) => isFor(pin, relative(folder, file).replaceAll(sep, "/"))),
  );
}
