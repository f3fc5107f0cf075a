/** One way to turn ownkey on. A test holds each to its section of the manual. */
import { addTo, type Instructions } from "./edits";
import type { Package } from "./package";

export interface Recipe {
  name: string;
  /** Its section of the manual. */
  page: string;
  /** Whether a config or a script shows that the package uses the tool. */
  isUsed(inside: Package): boolean;
  /** The tool's package. To depend on it counts only if no tool of its kind `isUsed`. */
  dependency?: string;
  instructions(inside: Package): Instructions;
  /** What to give `ownkey verify`, if not `dist`. */
  output?: string;
}

export const HOOK = "--import ownkey/register";
export const BUILD = "npx ownkey build src --out-dir dist";
export const LOAD_OPTIONS = { "ownkey/config": "{ loadOptions }" };
export const PLUGINS = "plugins: [ownkey()]";

const BABEL_CONFIGS = ["babel.config", ".babelrc"];

export const babelConfigOf = (inside: Package): string | undefined =>
  inside.config(BABEL_CONFIGS) ?? (inside.manifest.babel ? "package.json" : undefined);

export function forBabel(inside: Package): Instructions {
  const file = babelConfigOf(inside) ?? "babel.config.json";
  const settings = ['"plugins": [["ownkey/babel", { "config": true }]]'];
  const place = file === "package.json" ? 'to "babel"' : undefined;
  return addTo(inside, file, { settings, place });
}

export const swcEntry = (inside: Package): string =>
  inside.versionOf("@swc/core").startsWith("1.15.") ? "ownkey/swc-1.15" : "ownkey/swc";

/** For a config in JSON, which cannot call `loadOptions()`. */
export const plainSwc = (inside: Package): string =>
  `"experimental": { "plugins": [["${swcEntry(inside)}", {}]] }`;

export const swcDeclarations = (inside: Package): string[] => [
  `const plugins = [["${swcEntry(inside)}", loadOptions()]];`,
  'const experimental = { plugins, cacheRoot: "node_modules/.cache/swc" };',
];
