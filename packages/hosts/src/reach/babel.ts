/** Babel guards only what it is given. This names the selected packages that its files import, and that never came. */
import type { BabelFile, types } from "@babel/core";
import { dirname, join } from "node:path";
import { HOOK_STATE, type Installed, isInSession, packageOf } from "../../../core/src";
import { readNote, writeNote } from "./notes";
import { packageBehind, selectedAmong, type Selection, warnOfPackages } from "./unreached";

const CURES: Record<string, string | undefined> = {
  "babel-jest": "Let them through Jest's transformIgnorePatterns, with a babel.config.json.",
  "babel-loader": "Use the plugin ownkey/webpack.",
  "@rollup/plugin-babel": "Use the plugin ownkey/rollup.",
};
const OTHERWISE =
  'Use a bundler plugin. Or start the program with "--import ownkey/register", and give the Babel plugin "packages": [].';

let isCovered = false;

/** A bundler plugin in this process guards the packages, or names them. */
export function leavePackagesToBundler(): void {
  isCovered = true;
}

/** Nothing where there is no package to miss. Metro compiles all, unless it is Jest under that name. */
export function reachOf(selection: Selection | undefined, caller = ""): Reach | undefined {
  const isMetro = caller === "metro" && !process.env.JEST_WORKER_ID;
  return selection && !isMetro && !isInSession ? new Reach(selection, caller) : undefined;
}

export class Reach {
  private readonly imported = new Map<string, Installed[]>();
  private readonly given = new Set<string>();

  constructor(
    private readonly selection: Selection,
    private readonly caller: string,
  ) {
    process.setMaxListeners(process.getMaxListeners() + 1).once("exit", () => this.warn());
  }

  /** Call it before the tree is changed. */
  see(filename: string, { ast }: BabelFile, t: typeof types): void {
    const name = packageOf(filename, this.selection.root);
    if (name !== undefined) {
      if (!this.wasGiven(name)) writeNote(this.selection.root, [this.caller, name], "given");
      this.given.add(name);
    }
    const from = dirname(filename);
    t.traverseFast(ast.program, (node) => {
      const source = sourceOf(node);
      if (source?.type !== "StringLiteral") return;
      const key = join(from, source.value);
      if (!this.imported.has(key)) this.imported.set(key, packageBehind(source.value, from));
    });
  }

  /** A host that caches, or has workers, does not show each process every file. So they share notes. */
  private wasGiven(name: string): boolean {
    return this.given.has(name) || readNote(this.selection.root, [this.caller, name]) !== undefined;
  }

  private warn(): void {
    if (isCovered || process.env.OWNKEY_NEXT || HOOK_STATE in process) return;
    const isMissed = ({ name }: Installed): boolean => !this.wasGiven(name);
    const left = [...this.imported.values()].flat().filter(isMissed);
    const missed = selectedAmong(this.selection, left).filter(isMissed);
    warnOfPackages(missed, "Babel was not given them", CURES[this.caller] ?? OTHERWISE);
  }
}

/** What the node loads, if it is an import, a re-export or a `require`. */
function sourceOf(node: types.Node): types.Node | null | undefined {
  if (node.type === "CallExpression") {
    const { callee } = node;
    const loads = callee.type === "Import" || (callee as types.Identifier).name === "require";
    return loads ? node.arguments[0] : undefined;
  }
  const { importKind, exportKind, source } = node as {
    importKind?: string;
    exportKind?: string;
    source?: types.Node;
  };
  return (importKind ?? exportKind) === "type" ? undefined : source;
}
