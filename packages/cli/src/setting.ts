/** One loosened option, such as `loops=inherited`, and which of two values guards less. */
import { type Finding, type Policy } from "../../core/src";

export const GUARD_OPTIONS = ["loops", "lookups"] as const;

export type Guards = Pick<Policy, (typeof GUARD_OPTIONS)[number]>;

/** The options that a comment can set. */
export const PIN_OPTIONS = [...GUARD_OPTIONS, "order"] as const;

export interface Setting {
  option: keyof Policy;
  value: "inherited" | "off" | "standard";
}

/** A site in report mode has no guard, whatever its other settings are. */
export const REPORT_MODE = { option: "mode", value: "report" } as const;

/** Anything that makes a site less guarded. */
export type Loosening = Setting | typeof REPORT_MODE;

const LOOSENESS = { own: 0, sorted: 0, inherited: 1, standard: 1, off: 2, report: 3 } as const;

export function isLooser(value: keyof typeof LOOSENESS, than: keyof typeof LOOSENESS): boolean {
  return LOOSENESS[value] > LOOSENESS[than];
}

/** The option that governs a construct. */
export function optionFor(construct: string): keyof Guards {
  return construct === "loop" ? "loops" : "lookups";
}

/** For each option, the first of `items` that has its loosest setting. */
export function loosestOf<Item extends { setting: Setting }>(items: readonly Item[]): Item[] {
  return PIN_OPTIONS.flatMap((name) => {
    const wanted = items.filter(({ setting }) => setting.option === name);
    return wanted.find(({ setting }) => setting.value === "off") ?? wanted.slice(0, 1);
  });
}

export function spell({ option, value }: Loosening): string {
  return `${option}=${value}`;
}

/** Whether the program counts on this key, so that enforcing would break it. */
export function isReliance({ supplier }: Finding): boolean {
  return supplier === "user" || supplier === "platform";
}

/** The strictest setting under which the site still sees this key as it did. */
export function settingFor({ construct, key, supplier }: Finding): Setting {
  if (supplier === "order") return { option: "order", value: "standard" };
  if (supplier === "builtin") return { option: optionFor(construct), value: "off" };
  if (construct === "loop") return { option: "loops", value: "inherited" };
  const writes = construct === "write" || construct === "update";
  const alwaysHidden = key === "constructor" || (writes && key === "__proto__");
  return { option: "lookups", value: alwaysHidden ? "off" : "inherited" };
}
