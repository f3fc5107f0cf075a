/**
 * Keeps the statements that ownkey adds out of source maps, and so out of coverage reports.
 *
 * Babel maps a node without a location to wherever the node before it was. So each added statement
 * gets a location without a line. It gets that only at the end, because Istanbul's plugin skips
 * exactly the nodes that have no location.
 */
import type * as t from "@babel/types";

const NO_POSITION = { line: undefined, column: 0, index: 0 };

export const NOWHERE = { start: NO_POSITION, end: NO_POSITION } as unknown as t.SourceLocation;

export function unmap(statements: readonly t.Statement[]): void {
  for (const statement of statements) statement.loc = NOWHERE;
}
