/**
 * Vite leaves the dependencies of server code to Node, which would load them untouched. A package
 * that is named is bundled instead, and so is one that a pattern selects in a build. The dev server
 * and Vitest cannot bundle every package, so there the Node hook guards what Node loads.
 */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type Config,
  configsAbove,
  folderOfPackage,
  HOOK_STATE,
  type Installed,
  installedPackages,
  isInSession,
  isNegated,
  isPackageName,
  loadConfig,
  manifestOf,
  type ProjectOptions,
  requestFor,
  selectionOf,
} from "../../../core/src";
import { installHook } from "../node/install";
import { hasNativeCode } from "../reach/bundling";
import { selectionIn, warnOfInstalled } from "../reach/unreached";

export interface VitestConfig {
  execArgv?: string[];
  /** Vitest 3 has the flags here. */
  poolOptions?: Record<string, { execArgv?: string[] } | undefined>;
}

export function serverPackages(
  main: Config,
  root: string,
  isBuild: boolean,
): { bundled: string[]; preBundled: string[] } {
  const named = configsAbove(main).flatMap(({ packages }) =>
    packages.filter((entry) => isPackageName(entry) && selectionOf(packages, entry)),
  );
  const isTaken = (each: Installed): boolean =>
    requestFor(main, join(each.folder, "index.js")) !== undefined && !hasNativeCode(each);
  const others = isBuild && hasPatterns(main) ? [...installedPackages(root)].filter(isTaken) : [];
  return {
    bundled: [...new Set([...named, ...others.map(({ name }) => name)])],
    // On the server, the dev server runs CommonJS only once it is pre-bundled.
    preBundled: [...new Set(named)].filter((name) => isCommonJs(name, root)),
  };
}

/** The project's own files go through Vite. An empty `include` leaves them out. */
export function hookDependencies(
  cwd: string,
  options: ProjectOptions,
  named?: string | null,
): void {
  installHook(loadConfig(cwd, { ...options, include: [] }, named ?? undefined));
}

/** The arguments with which `hookDependencies` loads the same config. */
function argumentsFor({ caller, file }: Config): Parameters<typeof hookDependencies> {
  return [caller.cwd, caller.options, caller.searches ? null : file];
}

export function hookThisServer(main: Config): void {
  if (!(HOOK_STATE in process) && selectionIn(main)) hookDependencies(...argumentsFor(main));
}

/** Nuxt runs the server's code in a worker of its own, which only a hook on the command line reaches. */
export function warnOfNuxtWorker(main: Config, bundled: readonly string[]): void {
  const selection = selectionIn(main);
  if (!selection || HOOK_STATE in process) return;
  warnOfInstalled(
    selection,
    ({ name }) => !bundled.includes(name),
    "Nuxt's dev server leaves them for Node to load",
    'Name them in full in "packages", or set NODE_OPTIONS="--import ownkey/register".',
  );
}

export function hookVitestWorkers(main: Config, vitest: VitestConfig): void {
  if (!selectionIn(main) || isInSession) return;
  const hosts = JSON.stringify(pathToFileURL(__filename));
  const given = JSON.stringify(argumentsFor(main));
  const script = `import hosts from ${hosts}; hosts.hookDependencies(...${given});`;
  const flags = ["--import", `data:text/javascript,${encodeURIComponent(script)}`];
  const pools = vitest.execArgv
    ? [vitest]
    : ["forks", "threads"].map((name) => ((vitest.poolOptions ??= {})[name] ??= {}));
  for (const pool of pools) pool.execArgv = [...(pool.execArgv ?? []), ...flags];
}

const hasPatterns = (main: Config): boolean =>
  configsAbove(main).some(({ packages }) =>
    packages.some((entry) => !isPackageName(entry) && !isNegated(entry)),
  );

function isCommonJs(name: string, root: string): boolean {
  const folder = folderOfPackage(name, root);
  if (folder === undefined) return false;
  const { type, module, exports } = manifestOf(folder);
  return type !== "module" && !module && !JSON.stringify(exports ?? "").includes('"import"');
}
