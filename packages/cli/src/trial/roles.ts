/**
 * What a file is to its project, judged by the usual names. That decides what counts as evidence
 * and what is shown first, and never what is guarded.
 */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { isInside, manifestOf, packageOf, portablePath } from "../../../core/src";

/**
 * An "aside" is a document, an example, a script, a vendored copy or a build that no test loads.
 * "tooling" sets up or starts the tests.
 */
export type Role = "program" | "dependency" | "test" | "aside" | "tooling";

const TEST = /(^|\/)(tests?|specs?|e2e|__tests__|__mocks__)\/|\.(test|spec)\.\w+$/;
const COPY = /(^|\/)(vendor(ed)?|third[-_]party|bower_components)\/|[.-]min\.js$/;
const ASIDE =
  /(^|\/)(docs?|website|examples?|samples?|demos?|bench(marks?)?|perf|fixtures|coverage)\/|^(scripts|tools)\/|(^|\/)\.[^/]+\//;
const OUTPUT = /(^|\/)(dist|build|out)\//;
const SOURCES = /(^|\/)(src|lib|app)\/.*/;
const CONFIG =
  /^(.+\.conf(ig)?(\.[\w-]+)*|\.[\w-]+rc|(grunt|gulp|jake)file(\.babel)?)\.[cm]?[jt]s$/i;
const STARTS_PROCESSES = /["'](node:)?(child_process|cross-spawn|execa|shelljs|zx)["']/;

const fromHere = (file: string): string => portablePath(process.cwd(), file);

export const isTestFile = (file: string): boolean => TEST.test(fromHere(file));

export const isConfigFile = (file: string): boolean =>
  CONFIG.test(basename(file)) && !SOURCES.test(fromHere(file));

/** `command` is the one that runs the tests, and `loaded` has the files that it loaded. */
export function rolesIn(
  root: string,
  command: readonly string[],
  loaded: ReadonlyMap<string, unknown>,
): (file: string) => Role {
  const scripts = Object.values(Object(manifestOf(process.cwd()).scripts));
  const words = [...command, ...scripts].join(" ").split(/[\s"';&|]+/);
  const named = new Set(words.map((word) => basename(word)));
  const isLauncher = (file: string): boolean =>
    named.has(basename(file)) && STARTS_PROCESSES.test(textOf(file));

  return (file) => {
    if (packageOf(file, root) !== undefined) return "dependency";
    if (isConfigFile(file) || isLauncher(file)) return "tooling";
    const path = portablePath(root, file);
    if (!isInside(root, file) || COPY.test(path)) return "aside";
    if (TEST.test(path)) return "test";
    const outer = path.replace(SOURCES, "/");
    return ASIDE.test(outer) || (OUTPUT.test(outer) && !loaded.has(file)) ? "aside" : "program";
  };
}

/** A test may have run a file that it wrote and then removed. */
export function textOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
