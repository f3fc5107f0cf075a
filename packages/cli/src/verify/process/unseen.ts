/** Names the parts of a command that no log speaks for. */
import { basename } from "node:path";
import type { Child } from "../../../../hosts/src";
import type { Doubt, Verdict } from "../verdict";
import type { Thread } from "./logs";

const NOT_SEEN =
  "These were not seen. Only Node can be, and only if it keeps NODE_OPTIONS and OWNKEY_EVIDENCE. " +
  "Give each to ownkey verify by itself:";
const RESTRICTED =
  "These were not seen, since --permission keeps out the inspector. Verify them without that flag:";

const LONGEST_COMMAND = 120;

const shortened = (command: string): string =>
  command.length > LONGEST_COMMAND ? `${command.slice(0, LONGEST_COMMAND)}...` : command;

export const subjectOf = ({ command }: { command: string }): string =>
  `the process \`${shortened(command)}\``;

/** `first` is the command itself. Under it, some Node must have been seen. */
export function unseenIn(threads: readonly Thread[], first: Child): Partial<Verdict> {
  const children = childrenIn(threads, first);
  // A shell line may skip some of its commands, so only one that could lose the preload owes all.
  const isUnseen = ({ child, reports }: Started): boolean =>
    reports < (child.mustReport ? child.engines : Number(child === first || child.engines > 0));
  const unseen = children.filter(isUnseen).map(({ child }) => ({
    subject: subjectOf(child),
    why: child.isRestricted ? RESTRICTED : NOT_SEEN,
  }));
  const others = children.filter((each) => each.reports === 0 && !isUnseen(each));
  return {
    doubts: [...unseen, ...threads.flatMap(doubtsOf)],
    unselected: [
      ...others.map(({ child }) => `the program ${nameOf(child)}, in which no Node was seen`),
      ...threads.flatMap(({ evaluated }) => evaluated.map(nameOfEvaluated)),
    ],
  };
}

interface Started {
  child: Child;
  /** How many Node processes have reported under its id. */
  reports: number;
}

export function childrenIn(threads: readonly Thread[], first: Child): Started[] {
  const reports = new Map<string | undefined, number>();
  for (const { start } of threads) {
    if (start?.isMainThread) reports.set(start.childId, (reports.get(start.childId) ?? 0) + 1);
  }
  const all = [first, ...threads.flatMap(({ children }) => children)];
  return all.map((child) => ({ child, reports: reports.get(child.id) ?? 0 }));
}

function doubtsOf({ start, blindness }: Thread): Doubt[] {
  if (!start) {
    return [
      { subject: "a process", why: "Its record was lost. Make room in the temporary folder:" },
    ];
  }
  if (blindness === undefined) return [];
  return [{ subject: subjectOf(start), why: `Node's inspector is needed (${blindness}):` }];
}

const nameOf = ({ program, command }: Child): string =>
  /^\S* -c /.test(command)
    ? `\`${shortened(command.replace(/^\S* -c /, ""))}\``
    : basename(program);

function nameOfEvaluated(name: string): string {
  const isNameless = name === "" || name.startsWith("evalmachine.");
  return isNameless ? "code given to eval, new Function or vm" : shortened(name);
}
