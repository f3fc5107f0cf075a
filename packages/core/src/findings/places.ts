/** The stretch of a site that an editor or a code-scanning service marks. */
import type { Site } from "../../../babel-plugin/src";
import type { Position } from "../../../common/src";

/** The position after a site's key, or after a loop's subject. */
export function endOfSite({ key, object, node }: Site): Position {
  const { line = 1, column = 0 } = (key ?? object ?? node).loc?.end ?? {};
  return { line, column: column + 1 };
}
