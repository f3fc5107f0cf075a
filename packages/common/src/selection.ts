/** Works out whether a file is transformed, and with which options. */
import { type Globs, matchesGlobs, segmentsOf, sharedDepth } from "./globs";
import { type FileOptions, fileOptionsOf, type Options, type PluginOptions } from "./options";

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
  const dependency = packageOf(file, root);
  const isWanted =
    packages && dependency !== undefined
      ? packages.includes(dependency)
      : !include || matchesGlobs(include, file);
  if (!isWanted || (exclude && matchesGlobs(exclude, file, false))) return undefined;

  const overrides = rules.overrides.filter(({ files }) => matchesGlobs(files, file));
  return Object.assign({}, rules.options, ...overrides.map(({ options }) => options));
}

/** The same, under the options of the Babel plugin. */
export function optionsOfPlugin(
  options: PluginOptions,
  file: string | undefined,
  cwd: string,
): FileOptions | undefined {
  const main = rulesOf(options, options.root ?? cwd);
  if (file === undefined || namesPackageOf(main, file)) return optionsUnder(main, file);
  const depthOf = ({ root }: Rules): number => segmentsOf(root).length;
  const [nearest = main] = [main, ...(options.workspaces ?? []).map((w) => rulesOf(w, w.root))]
    .filter((rules) => sharedDepth(segmentsOf(file), segmentsOf(rules.root)) === depthOf(rules))
    .sort((a, b) => depthOf(b) - depthOf(a));
  return optionsUnder(nearest, file);
}

/** A package that the main options name follows them, wherever it was installed. */
export function namesPackageOf({ packages, root }: Rules, file: string): boolean {
  const dependency = packageOf(file, root);
  return dependency !== undefined && packages !== undefined && packages.includes(dependency);
}

/** The dependency that holds this file. A project that itself lies in node_modules is not one. */
export function packageOf(file: string, root: string): string | undefined {
  const [path, folder] = [segmentsOf(file), segmentsOf(root)];
  const inside = sharedDepth(path, folder) === folder.length ? path.slice(folder.length) : path;
  const modules = inside.lastIndexOf("node_modules", -2);
  if (modules === -1) return undefined;
  const [first, second] = inside.slice(modules + 1);
  return first.startsWith("@") && second !== undefined ? `${first}/${second}` : first;
}
