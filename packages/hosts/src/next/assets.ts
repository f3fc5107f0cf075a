/**
 * Turbopack runs loaders on the file behind `new URL("./a.js", import.meta.url)`, and then copies it
 * unbundled, so it must have its own helpers. A loader is not told. So such a URL gets a query that says it.
 */
import type * as t from "@babel/types";
import { isSourceFile, loadTypes, parseScripts, type Syntax } from "../../../core/src";

export const ASSET_QUERY = "?ownkey-asset";

/** Only code that matches can have such a URL. */
export const MAY_NAME_ASSET = /sx?["'`],\s*import\.meta\.url/;

export function markAssets(code: string, syntax: Syntax): string {
  const ends: number[] = [];
  for (const ast of MAY_NAME_ASSET.test(code) ? parseOrNone(code, syntax) : []) {
    loadTypes().traverseFast(ast.program, (node) => {
      if (node.type !== "NewExpression") return;
      const [callee, url = "", base] = [node.callee, ...node.arguments].map(({ start, end }) =>
        code.slice(Number(start), Number(end)),
      );
      const isScript = /^["'`]/.test(url) && isSourceFile(url.slice(1, -1));
      if (callee !== "URL" || base !== "import.meta.url" || !isScript) return;
      ends.push(Number(node.arguments[0].end) - 1);
    });
  }
  return ends
    .sort((a, b) => b - a)
    .reduce((text, end) => text.slice(0, end) + ASSET_QUERY + text.slice(end), code);
}

/** Turbopack reports a syntax error itself. */
function parseOrNone(code: string, syntax: Syntax): t.File[] {
  try {
    return parseScripts(code, syntax);
  } catch {
    return [];
  }
}
