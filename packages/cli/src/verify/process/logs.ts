/** Reads the logs in which the threads of a command have recorded what they ran. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Child, Evidence } from "../../../../hosts/src";

type Kind<Name> = Extract<Evidence, { kind: Name }>;

export type RanScript = Kind<"script">;

export interface Thread {
  /** Missing if its log was lost. */
  start?: Kind<"started">;
  scripts: RanScript[];
  evaluated: string[];
  children: Child[];
  hasHelpers: boolean;
  hasEnded: boolean;
  /** Why V8 could not be asked. */
  blindness?: string;
}

/** Threads that ran the same text share one string, so a hundred workers cost as much as one. */
export function readThreads(folder: string): Thread[] {
  const texts = new Map<string, string>();
  return readdirSync(folder).map((name) => {
    const thread: Thread = {
      scripts: [],
      evaluated: [],
      children: [],
      hasHelpers: false,
      hasEnded: false,
    };
    for (const evidence of linesOf(readFileSync(join(folder, name)))) {
      if (evidence.kind === "started") thread.start = evidence;
      else if (evidence.kind === "evaluated") thread.evaluated.push(evidence.name);
      else if (evidence.kind === "child") thread.children.push(evidence);
      else if (evidence.kind === "helpers") thread.hasHelpers = true;
      else if (evidence.kind === "ended") thread.hasEnded = true;
      else if (evidence.kind === "blind") thread.blindness = evidence.why;
      else {
        if (!texts.has(evidence.text)) texts.set(evidence.text, evidence.text);
        thread.scripts.push({ ...evidence, text: texts.get(evidence.text) as string });
      }
    }
    return thread;
  });
}

/** A thread that was killed may have left half a line, of a script that then never ran. */
function* linesOf(log: Buffer): Generator<Evidence> {
  for (let start = 0, end; (end = log.indexOf("\n", start)) !== -1; start = end + 1) {
    yield JSON.parse(log.toString("utf8", start, end));
  }
}
