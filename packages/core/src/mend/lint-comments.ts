/** Reads the comments that turn ESLint's `guard-for-in` off. By one, an author says that a loop inherits. */
import { endOf, startOf } from "../../../babel-plugin/src";
import { lastAtOrBefore } from "../../../common/src";
import type { Layout } from "./layout";

const RULE = "guard-for-in";
const SWITCH = /^\s*(?:es|ox)lint-(disable-next-line|disable-line|disable|enable)(?=\s|$)([^]*)/;
const SETTING = new RegExp(String.raw`^\s*eslint\s[^]*?(?<![\w/-])${RULE}["']?\s*:[\s["']*(\w+)`);

/** Returns a test of whether the rule is off at an offset. */
export function guardForInSwitches(layout: Layout): (offset: number) => boolean {
  const lines = new Set<number>();
  const switches: { offset: number; isOff: boolean }[] = [];
  let isOffInFile = false;

  for (const comment of layout.comments) {
    const [text] = comment.value.split(/\s-{2,}\s/);
    const level = SETTING.exec(text)?.[1];
    if (level !== undefined) isOffInFile = level === "off" || level === "0";

    const [, action, list = ""] = SWITCH.exec(text) ?? [];
    const rules = list.split(/[\s,"']+/).filter(Boolean);
    // Without a list it is about every rule.
    if (action === undefined || (rules.length > 0 && !rules.includes(RULE))) continue;
    if (action === "disable-line") lines.add(layout.lineOf(startOf(comment)));
    else if (action === "disable-next-line") lines.add(layout.lineOf(endOf(comment)) + 1);
    else switches.push({ offset: startOf(comment), isOff: action === "disable" });
  }

  const offsets = switches.map(({ offset }) => offset);
  return (offset) =>
    isOffInFile ||
    lines.has(layout.lineOf(offset)) ||
    switches[lastAtOrBefore(offsets, offset)]?.isOff === true;
}
