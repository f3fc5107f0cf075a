/** Parses JSON that people write, and finds the place of a mistake in it. */
import { errorAt, type JsonPath, type Position, positionAfter } from "../../../common/src";
import { lazy } from "../lazy";

const loadJsonc = lazy<typeof import("jsonc-parser")>("jsonc-parser");
const SYNTAX = { allowTrailingComma: true };

/** Comments and trailing commas are allowed. */
export function parseJson(text: string, filename: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { getNodeValue, parseTree, printParseErrorCode } = loadJsonc();
    const errors: import("jsonc-parser").ParseError[] = [];
    const tree = parseTree(text, errors, SYNTAX);
    if (tree && errors.length === 0) return getNodeValue(tree);
    const [{ error, offset }] = errors;
    // The codes are words such as "CommaExpected".
    const cause = printParseErrorCode(error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    throw errorAt(filename, positionAfter(text.slice(0, offset)), `not valid JSON: ${cause}.`);
  }
}

/** Where the key or element at `path` stands, or else the nearest thing around it. */
export function locate(text: string, path: JsonPath): Position {
  const { findNodeAtLocation, parseTree } = loadJsonc();
  const tree = parseTree(text, [], SYNTAX);
  const node = tree && findNodeAtLocation(tree, [...path]);
  if (!node && path.length > 0) return locate(text, path.slice(0, -1));
  const start = node?.parent?.type === "property" ? node.parent : node;
  return positionAfter(text.slice(0, start?.offset ?? 0));
}
