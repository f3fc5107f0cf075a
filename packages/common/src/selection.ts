/** Works out whether a file is transformed, and with which options. */
import { type Globs, matchesGlobs, segmentsOf, sharedDepth } from "./globs";
import {
  type FileOptions,
  fileOptionsOf,
  type Options,
  type PluginOptions,
  type SiteSettings,
} from "./options";
import { packageOf, type Selected, selectionOf } from "./packages";

/** One set of options, with the folder that each glob starts from. */
export interface Rules {
  root: string;
  options: FileOptions;
  include: Globs | undefined;
  exclude: Globs | undefined;
  /** Without this list, a dependency's files count as the project's own. */
  packages: readonly string[] | undefined;
  /** Applied in order, after `options`. */
  overrides: { files: Globs; options: FileOptions }[];
}

export function rulesOf(options: Options, root: string): Rules {
  const globs = (written: string | readonly string[]): Globs => ({
    globs: [written].flat(),
    base: root,
  });
  const { include, exclude, packages, overrides = [] } = options;
  return {
    root,
    options: fileOptionsOf(options),
    include: include === undefined ? undefined : globs(include),
    exclude: exclude === undefined ? undefined : globs(exclude),
    packages,
    overrides: overrides.map((each) => ({
      files: globs(each.files),
      options: fileOptionsOf(each),
    })),
  };
}

/** The options for a file, or nothing if it is left alone. Code without a name matches no glob. */
export function optionsUnder(rules: Rules, file: string | undefined): FileOptions | undefined {
  const { include, exclude, packages, root } = rules;
  if (file === undefined) return include ? undefined : rules.options;

  // Naming a package is enough: `include` describes the project's own files.
  const selected = selectionOfFile(rules, file);
  const isWanted =
    packages && packageOf(file, root) !== undefined
      ? selected
      : !include || matchesGlobs(include, file);
  if (!isWanted || (exclude && matchesGlobs(exclude, file, false))) return undefined;

  const overrides = rules.overrides.filter(({ files }) => matchesGlobs(files, file));
  const base = selected === "byPattern" ? lightened(rules.options) : rules.options;
  return Object.assign({}, base, ...overrides.map(({ options }) => options));
}

/** The same, under the options of the Babel plugin. */
export function optionsOfPlugin(
  options: PluginOptions,
  file: string | undefined,
  cwd: string,
): FileOptions | undefined {
  const main = rulesOf(options, options.root ?? cwd);
  if (file === undefined || selectionOfFile(main, file)) return optionsUnder(main, file);
  const depthOf = ({ root }: Rules): number => segmentsOf(root).length;
  const [nearest = main] = [main, ...(options.workspaces ?? []).map((w) => rulesOf(w, w.root))]
    .filter((rules) => sharedDepth(segmentsOf(file), segmentsOf(rules.root)) === depthOf(rules))
    .sort((a, b) => depthOf(b) - depthOf(a));
  return optionsUnder(nearest, file);
}

/** A package that the main options select follows them, wherever it was installed. */
export function selectionOfFile({ packages, root }: Rules, file: string): Selected | undefined {
  const dependency = packageOf(file, root);
  return packages && dependency !== undefined ? selectionOf(packages, dependency) : undefined;
}

/** The policy for code that nobody has read: it never guards more than the project's own does. */
export function lightened(options: FileOptions): FileOptions {
  return {
    ...options,
    loops: options.loops === "off" ? "off" : "inherited",
    lookups: options.lookups === "off" ? "off" : "minimal",
    order: "standard",
  };
}

/** Those of the plugin's `sites` that are in this file. */
export function sitesOfPlugin({ sites = [] }: PluginOptions, file = ""): SiteSettings[] {
  const spelt = (path: string): string => segmentsOf(path).join("/");
  return sites.filter((site) => site.file === undefined || spelt(site.file) === spelt(file));
}
