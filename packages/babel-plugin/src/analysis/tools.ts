/**
 * The calls that other tools treat in a way of their own, and that a guard must not get in the way
 * of. Both twins take the names from tools.json:
 *
 * - `senders`: methods that send a function to a browser as text, or that a test runner lifts above
 *   the imports. `commonSenders` do too, but other libraries use the same words.
 * - `worklet...`: the Babel plugin of React Native's worklets copies these to another thread.
 * - `evaluators` and `realms`: what runs text as code, here or in a worker or another realm.
 * - `vueMacros`: Vue moves their arguments out of `<script setup>`, away from its variables.
 * - `style...`: StyleX works their arguments out while it compiles, and refuses a call that it does not know.
 */
import type * as t from "@babel/types";
import { calleeName, isMember, isNamed, rootOf, unwrap } from "../syntax";
import type { References } from "./references";
import tools from "./tools.json";

/** Where a function given to a call will run, if not among the file's own helpers. */
export type Destination = "text" | "worklet";

const LISTS = new Map(Object.entries(tools).map(([list, names]) => [list, new Set(names)]));

export function lists(list: keyof typeof tools, name: string | undefined): boolean {
  return name !== undefined && (LISTS.get(list)?.has(name) ?? false);
}

/** `senders` are the user's own. Only the last word of each counts. */
export function destinationOf(
  references: References,
  callee: t.Node,
  senders: readonly string[],
): Destination | "perhaps text" | undefined {
  const name = calleeName(callee);
  if (name === undefined) return undefined;
  if (senders.some((sender) => sender.split(".").at(-1) === name)) return "text";
  if (lists("workletCalls", name)) return "worklet";
  const member = unwrap(callee);
  if (!isMember(member)) return undefined;
  if (lists("senders", name)) return "text";
  if (lists("commonSenders", name))
    return isBrowser(references, member.object) ? "text" : "perhaps text";
  // `Gesture.Pan().onUpdate(...)`
  if (name !== "custom" && !/^on[A-Z]/.test(name)) return undefined;
  const root = rootOf(callee);
  const isBuilder =
    isNamed(root, "Gesture") || isFrom("workletModules", sourceOf(references, root));
  return isBuilder ? "worklet" : undefined;
}

/** Whether the object has the name that a browser's driver goes by, or the file imports one. */
function isBrowser(references: References, object: t.Node): boolean {
  return (
    [object, rootOf(object)].some((each) => lists("browserObjects", calleeName(each))) ||
    references.imports.some((source) => isFrom("browserModules", source))
  );
}

function isFrom(list: keyof typeof tools, source: string): boolean {
  return tools[list].some((start) => source.startsWith(start));
}

/** `useThing` or `React.useThing` */
export function isHook(callee: t.Node): boolean {
  if (!/^use([A-Z0-9]|$)/.test(calleeName(callee) ?? "")) return false;
  return !isMember(callee) || /^[A-Z]/.test(calleeName(callee.object) ?? "");
}

export function isVueMacro(references: References, callee: t.Node): boolean {
  const name = calleeName(callee) ?? "";
  return lists("vueMacros", name) && references.isGlobal(callee, name);
}

export function runsAtBuildTime(references: References, callee: t.Node): boolean {
  return (
    lists("styleCalls", calleeName(callee)) &&
    lists("styleModules", sourceOf(references, rootOf(callee)))
  );
}

/** Whether this is a top-level variable that holds what `stylex.create` returned. */
export function holdsStyles(references: References, variable: t.Node): boolean {
  const binding = references.of.get(variable)?.binding;
  const [value] = binding?.scope === references.top ? binding.values : [];
  if (value?.kind !== "result") return false;
  const root = value.callee.kind === "member" ? value.callee.object : value.callee;
  return root.kind === "variable" && lists("styleModules", root.reference.binding?.source);
}

/** StyleX makes up the properties of what `tokens.stylex.js` exports, from their names alone. */
export function isThemeModule(source: string | undefined): boolean {
  return source?.includes(".stylex") ?? false;
}

function sourceOf(references: References, variable: t.Node): string {
  return references.of.get(variable)?.binding?.source ?? "";
}
