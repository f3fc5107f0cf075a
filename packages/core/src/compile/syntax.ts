/** Parses a file with the syntax that its name allows. Babel's parser is loaded on first use. */
import type { ParserOptions } from "@babel/parser";
import type * as t from "@babel/types";
import {
  allowsJsx,
  errorAt,
  isTypeScript,
  messageOf,
  type ParserPlugin,
} from "../../../common/src";
import { lazy } from "../lazy";

/** What decides how a text is parsed. */
export interface Syntax {
  /** Absolute. Its extension decides the language, unless `extension` is given. */
  filename: string;
  extension?: string;
  sourceType?: "module" | "script" | "unambiguous";
  parserPlugins?: readonly ParserPlugin[];
}

const loadParser = lazy<typeof import("@babel/parser")>("@babel/parser");
export const loadTypes = lazy<typeof t>("@babel/types");

/** Syntax that is not in every engine yet, and whose meaning no guard can change. */
const PROPOSALS = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "explicitResourceManagement",
  "exportDefaultFrom",
  "sourcePhaseImports",
];

interface ParseError extends Error {
  pos: number;
  loc: { line: number; column: number };
  missingPlugin?: string[];
}

export function sourceTypeOf({ filename, sourceType }: Syntax): Required<Syntax>["sourceType"] {
  return sourceType ?? (/\.m[jt]s$/i.test(filename) ? "module" : "unambiguous");
}

/** Throws `ownkey: <file>:<line>:<column>: <cause>` for a syntax error. */
export function parse(source: string, syntax: Syntax): t.File {
  const failures: ParseError[] = [];
  for (const plugins of dialectsOf(syntax)) {
    try {
      return loadParser().parse(source, {
        sourceType: sourceTypeOf(syntax),
        allowReturnOutsideFunction: true,
        allowNewTargetOutsideFunction: true,
        allowUndeclaredExports: true,
        // Left to itself, Babel's printer drops some that matter, as in `(a as B)++`.
        createParenthesizedExpressions: true,
        plugins: plugins as ParserOptions["plugins"],
      });
    } catch (error) {
      if (!(error as Partial<ParseError>).loc) throw babelFailure(syntax.filename, error);
      failures.push(error as ParseError);
    }
  }
  // The dialect that got furthest is the one that the author meant.
  const failure = failures.reduce((best, next) => (next.pos > best.pos ? next : best));
  const { loc, message, missingPlugin } = failure;
  const advice = missingPlugin ? ' Name it in "parserPlugins" of ownkey.config.json.' : "";
  const cause = message.replace(/ \(\d+:\d+\)$/, "") + advice;
  throw errorAt(syntax.filename, { line: loc.line, column: loc.column + 1 }, cause);
}

/** The parser's plugins for each dialect that the file may be in, the most likely first. */
function dialectsOf({ filename, extension, parserPlugins = [] }: Syntax): ParserPlugin[][] {
  const name = extension ?? filename;
  const nameOf = (plugin: ParserPlugin): string =>
    typeof plugin === "string" ? plugin : plugin[0];
  // The parser refuses two languages, or two kinds of decorators, at once.
  const chosen = (pattern: RegExp): ParserPlugin[] =>
    parserPlugins.filter((plugin) => pattern.test(nameOf(plugin)));
  const others = chosen(/^(?!typescript$|flow$|decorators)/);
  const [typed] = chosen(isTypeScript(name) ? /^typescript$/ : /^(typescript|flow)$/);
  const languages = isTypeScript(name) ? [[typed ?? "typescript"]] : [[], [typed ?? "flow"]];
  // Only the first allows `export @dec class`, and only the second decorates parameters.
  const decorators = [...chosen(/^decorators/), "decorators", "decorators-legacy"];
  const common = [...others, ...(allowsJsx(name) ? ["jsx"] : []), ...PROPOSALS];
  return languages.flatMap((language) => decorators.map((kind) => [...language, kind, ...common]));
}

/** Runs a walk over the file's tree. Whatever stops it is reported with the file and a cause. */
export function blaming<Result>(filename: string, walk: () => Result): Result {
  try {
    return walk();
  } catch (error) {
    throw messageOf(error).startsWith("ownkey: ") ? error : babelFailure(filename, error);
  }
}

/** An error for a failure of Babel's that has no position. */
function babelFailure(filename: string, error: unknown): Error {
  const [message] = messageOf(error).split("\n");
  const cause = message.includes("Maximum call stack")
    ? "the code is nested too deeply for Babel. Exclude the file."
    : message;
  return errorAt(filename, { line: 1, column: 1 }, cause);
}
