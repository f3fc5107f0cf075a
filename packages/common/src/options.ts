/** The options and their defaults. validation.ts checks them. */
import type { Position } from "./text";

/** The valid values of each option. The first is the default. */
export const CHOICES = {
  loops: ["own", "inherited", "off"],
  lookups: ["inherited", "own", "minimal", "off"],
  order: ["standard", "sorted"],
  mode: ["enforce", "report"],
  helpers: ["inline", "import"],
} as const;

export const COMPILERS = ["auto", "babel", "swc"] as const;
export type Compiler = (typeof COMPILERS)[number];

export type Choices = { -readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

/** The options that a comment can override. */
export type Policy = Pick<Choices, "loops" | "lookups" | "order">;

/** The options that decide how one file is rewritten. */
export interface FileOptions extends Partial<Choices> {
  /** More functions that turn the function they are given into text, as `page.evaluate` does. */
  senders?: readonly string[];
}

/** Settings for the one site at this position. They win over comments. */
export interface SiteSettings extends Position, Partial<Policy> {
  /** Absolute. Without it, they hold for any file. */
  file?: string;
}

export interface Settings extends Required<FileOptions> {
  sites: readonly SiteSettings[];
  /**
   * The specifier by which the host will bundle the runtime, in place of `ownkey/runtime`. A file
   * that can also run as a classic script does not use it, and keeps inline helpers.
   */
  runtime?: string;
}

export interface Override extends Partial<Choices> {
  /** Globs. The override applies to the files that match. */
  files: string | readonly string[];
}

/** What every entry takes. */
export interface Options extends FileOptions {
  /** Globs. When given, only the project's files that match are transformed. */
  include?: string | readonly string[];
  /** Globs. Files that match are left alone. */
  exclude?: string | readonly string[];
  /** Options for some files. Later entries win. */
  overrides?: readonly Override[];
  /** The dependencies to transform: names, globs and negations. All others are left alone. */
  packages?: readonly string[];
}

/** What the Babel and SWC plugins take, and `loadOptions()` gives. */
export interface PluginOptions extends Options {
  /** The absolute path of the folder that globs start from. The default is the compiler's own. */
  root?: string;
  /** The options of folders that have their own config. A file takes the nearest. */
  workspaces?: readonly (Options & { root: string })[];
  /** The pins of dependencies, as `loadOptions()` finds them in the installed files. */
  sites?: readonly SiteSettings[];
  /** For a host whose relative file names do not start from its current folder: what their starts stand for. */
  folders?: Readonly<Record<string, string>>;
  /** The absolute path of the runtime, in a build that bundles. Files import it unless `helpers` is set. */
  runtime?: string;
  /** Not read. Compilers put options into their cache keys, so a new value empties the cache. */
  cacheKey?: string;
}

/** The name of a plugin of Babel's parser, alone or with its options. */
export type ParserPlugin = string | readonly [name: string, options: object];

/** What ownkey.config.json and the bundler plugins take. */
export interface ProjectOptions extends Options {
  /** The compiler to run. `"auto"`, the default, is SWC if a supported one is installed. */
  compiler?: Compiler;
  /** Plugins of Babel's parser, for syntax that is not standard. */
  parserPlugins?: readonly ParserPlugin[];
}

/** Those of `options` that decide how one file is rewritten, and that are set. */
export function fileOptionsOf(options: FileOptions): FileOptions {
  return Object.fromEntries(
    Object.entries(options).filter(
      ([name, value]) =>
        (Object.hasOwn(CHOICES, name) || name === "senders") && value !== undefined,
    ),
  );
}

export function withDefaults(options: FileOptions, sites: Settings["sites"] = []): Settings {
  const defaults = Object.entries(CHOICES).map(([name, [first]]) => [name, first]);
  return { ...Object.fromEntries(defaults), senders: [], ...fileOptionsOf(options), sites };
}
