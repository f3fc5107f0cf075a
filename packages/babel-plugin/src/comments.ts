/**
 * Override comments.
 *
 *     // ownkey: loops=inherited lookups=own -- a reason
 *     // ownkey-file: off
 */
import type * as t from "@babel/types";
import { invalidValue, unknownOption, type Policy } from "../../common/src";
import { type Origin, refusal } from "./source";

const OVERRIDE = /^[\s*]*ownkey(-[\w-]*)?\s*:(.*)$/s;
const OVERRIDABLE = ["loops", "lookups", "order"] as const;
const MISPLACED =
  "an ownkey comment must come directly before a statement, class member or object property.";
const LATE = "an ownkey-file comment must come before the first statement.";

export class Overrides {
  /** What the `ownkey-file` comments set. */
  readonly file: Partial<Policy> = {};
  private readonly unclaimed = new Map<number | undefined, [t.Comment, Partial<Policy>]>();

  /** `firstStatement` is the offset before which file comments must stand. */
  constructor(
    comments: readonly t.Comment[],
    firstStatement: number,
    private readonly origin: Origin,
  ) {
    for (const comment of comments) {
      const match = OVERRIDE.exec(comment.value);
      if (!match) continue;
      const [, scope = "", text] = match;
      const changes =
        scope === "" || scope === "-file"
          ? parseChanges(text)
          : `unknown comment "ownkey${scope}". Valid comments: ownkey, ownkey-file.`;
      if (typeof changes === "string") throw refusal(this.origin, comment, changes);
      if (scope === "") this.unclaimed.set(comment.start, [comment, changes]);
      else if ((comment.start ?? 0) < firstStatement) Object.assign(this.file, changes);
      else throw refusal(this.origin, comment, LATE);
    }
  }

  get hasUnclaimed(): boolean {
    return this.unclaimed.size > 0;
  }

  /** What the comments directly before `node` set, if there are any. */
  claim(node: t.Node): Partial<Policy> | undefined {
    let changes: Partial<Policy> | undefined;
    for (const { start } of node.leadingComments ?? []) {
      const found = this.unclaimed.get(start);
      if (found) changes = { ...changes, ...found[1] };
      this.unclaimed.delete(start);
    }
    return changes;
  }

  /** Refuses a comment that applies to nothing, since its author believes that it has an effect. */
  rejectUnclaimed(): void {
    for (const [comment] of this.unclaimed.values()) throw refusal(this.origin, comment, MISPLACED);
  }
}

/** Whether a comment's text is an override, and if so, of the node after it or of the file. */
export function overrideKind(text: string): "node" | "file" | undefined {
  const match = OVERRIDE.exec(text);
  return match ? (match[1] === undefined ? "node" : "file") : undefined;
}

/** The settings after the colon, or what is wrong with them. */
function parseChanges(text: string): Partial<Policy> | string {
  const all = text.split(/\s+/).filter((word) => !/^\**$/.test(word));
  const words = all.includes("--") ? all.slice(0, all.indexOf("--")) : all;
  if (words.length === 1 && words[0] === "off") return { loops: "off", lookups: "off" };
  if (words.length === 0) return expected("nothing");

  const changes = new Map<string, string>();
  for (const word of words) {
    const equals = word.indexOf("=");
    if (equals < 0) return expected(JSON.stringify(word));
    const [written, value] = [word.slice(0, equals), word.slice(equals + 1)];
    const name = OVERRIDABLE.find((option) => option === written);
    if (!name) return unknownOption(written, OVERRIDABLE);
    if (changes.has(name)) return `"${name}" is set twice.`;
    const problem = invalidValue(name, value);
    if (problem) return problem;
    changes.set(name, value);
  }
  return Object.fromEntries(changes);
}

function expected(found: string): string {
  return `expected "off" alone or settings such as "loops=inherited", found ${found}. A reason goes after " -- ".`;
}
