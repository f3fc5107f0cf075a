/** Parses a file with the syntax that its name allows. Babel is loaded on first use. */
import type { ParserOptions, types as t } from "@babel/core";
import { errorAt, messageOf } from "./errors";
import { lazy } from "./lazy";

export type SourceType = "module" | "script" | "unambiguous";

export const loadBabel = lazy<typeof import("@babel/core")>("@babel/core");

/** Keeps the project's own Babel setup out of our step. */
export const NO_PROJECT_CONFIG = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
  highlightCode: false,
} as const;

/** Whether the name is that of JavaScript or TypeScript with code in it, so not a `.d.ts`. */
export function isSourceFile(filename: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/i.test(filename) && !isDeclarations(filename);
}

export function isDeclarations(filename: string): boolean {
  return /\.d\.[cm]?ts$/i.test(filename);
}

export function isTypeScript(filename: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(filename);
}

/** In `.ts` files, `<T>x` is a type assertion. */
export function allowsJsx(filename: string): boolean {
  return !/\.[cm]?ts$/i.test(filename);
}

/** `import data from "./data.json" assert { type: "json" }`, which older hosts need as it is. */
export function hasImportAssertion(source: string): boolean {
  return /["'][ \t]*assert\s*\{/.test(source);
}

export function sourceTypeOf(filename: string): SourceType {
  return /\.m[jt]s$/i.test(filename) ? "module" : "unambiguous";
}

/** Babel's parser options for each dialect that the file may be in, the most likely first. */
export function parserOptions(filename: string): ParserOptions[] {
  const languages = isTypeScript(filename) ? [["typescript"]] : [[], ["flow"]];
  return languages.flatMap((language) =>
    // Only the first allows `export @dec class`, and only the second decorates parameters.
    ["decorators", "decorators-legacy"].map((decorators) => ({
      allowReturnOutsideFunction: true,
      allowNewTargetOutsideFunction: true,
      allowUndeclaredExports: true,
      // Left to itself, Babel's printer drops some that matter, as in `(a as B)++`.
      createParenthesizedExpressions: true,
      plugins: [
        ...language,
        ...(allowsJsx(filename) ? ["jsx"] : []),
        decorators,
        "decoratorAutoAccessors",
        "deferredImportEvaluation",
        "deprecatedImportAssert",
        "explicitResourceManagement",
        "sourcePhaseImports",
      ] as ParserOptions["plugins"],
    })),
  );
}

interface ParseError extends Error {
  pos: number;
  loc: { line: number; column: number };
}

/**
 * Throws `ownkey: <file>:<line>:<column>: <cause>` for a syntax error.
 * `extension` stands in for the file's own, for a script block of a component.
 */
export function parse(
  source: string,
  filename: string,
  sourceType: SourceType = sourceTypeOf(filename),
  extension?: string,
): t.File {
  const failures: ParseError[] = [];
  for (const parserOpts of parserOptions(extension ?? filename)) {
    try {
      const options = { ...NO_PROJECT_CONFIG, filename, sourceType, parserOpts };
      return loadBabel().parseSync(source, options) as t.File;
    } catch (error) {
      if ((error as Partial<ParseError>).loc) failures.push(error as ParseError);
      else throw errorAt(filename, { line: 1, column: 1 }, causeOf(error, filename));
    }
  }
  // The dialect that got furthest is the one that the author meant.
  const failure = failures.reduce((best, next) => (next.pos > best.pos ? next : best));
  const { line, column } = failure.loc;
  throw errorAt(filename, { line, column: column + 1 }, causeOf(failure, filename));
}

/** What Babel says went wrong, without the name, position and code frame that it adds. */
export function causeOf(error: unknown, filename: string): string {
  const message = messageOf(error);
  if (message.includes("Maximum call stack"))
    return "the code is nested too deeply for Babel. Exclude the file.";
  const [firstLine] = message.replace(`${filename}: `, "").split("\n");
  return firstLine.replace(/ \(\d+:\d+\):?$/, "");
}
