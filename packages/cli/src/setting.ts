/** One loosened option, such as `loops=inherited`, and which of two values guards less. */
import { type Config, type Finding, type Policy, type Site, withDefaults } from "../../core/src";

export const GUARD_OPTIONS = ["loops", "lookups"] as const;

export type Guards = Pick<Policy, (typeof GUARD_OPTIONS)[number]>;

/** The project's own settings, before any override. */
export function guardsOf(config: Config): Guards {
  const { loops, lookups } = withDefaults(config.options);
  return { loops, lookups };
}

/** The options that a comment can set. */
export const PIN_OPTIONS = [...GUARD_OPTIONS, "order"] as const;

export interface Setting {
  option: keyof Policy;
  value: "inherited" | "minimal" | "off" | "standard";
}

/** A site in report mode has no guard, whatever its other settings are. */
export const REPORT_MODE = { option: "mode", value: "report" } as const;

/** Anything that makes a site less guarded. */
export type Loosening = Setting | typeof REPORT_MODE;

const LOOSENESS = {
  own: 0,
  sorted: 0,
  inherited: 1,
  standard: 1,
  minimal: 2,
  off: 3,
  report: 4,
} as const;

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
    return wanted
      .toSorted((a, b) => LOOSENESS[b.setting.value] - LOOSENESS[a.setting.value])
      .slice(0, 1);
  });
}

export function spell({ option, value }: Loosening): string {
  return `${option}=${value}`;
}

/** Whether the program counts on this key, so that enforcing would break it. */
export function isReliance({ supplier }: Finding): boolean {
  return supplier === "user" || supplier === "platform";
}

const STANDARD_METHOD =
  /^(hasOwnProperty|isPrototypeOf|propertyIsEnumerable|to(Locale)?String|valueOf|__(define|lookup)[GS]etter__)$/;

/** Whether the program has put this key on a built-in prototype, as an attack would. */
export function isPlanted({ construct, key, supplier, prototype }: Finding): boolean {
  if (supplier !== "builtin") return false;
  // Built-in keys are not enumerable. A lookup names `Function` when it writes to a built-in method.
  return (
    construct === "loop" || (prototype !== "Function" && !Object.hasOwn(Object.prototype, key))
  );
}

/** The strictest setting under which the site still sees this key as it did. */
export function settingFor(finding: Finding, site?: Pick<Site, "isBuiltinCall">): Setting {
  const { construct, key, supplier } = finding;
  if (supplier === "order") return { option: "order", value: "standard" };
  if (supplier === "builtin") {
    // "minimal" still guards a write, and `o.hasOwnProperty(k)`. Without the site, a call may be that.
    const isLookup = site ? !site.isBuiltinCall : construct !== "call";
    const isVisible =
      isLookup && !["loop", "write"].includes(construct) && STANDARD_METHOD.test(key);
    return { option: optionFor(construct), value: isVisible ? "minimal" : "off" };
  }
  if (construct === "loop") return { option: "loops", value: "inherited" };
  const writes = construct === "write" || construct === "update";
  const alwaysHidden = key === "constructor" || (writes && key === "__proto__");
  return { option: "lookups", value: alwaysHidden ? "off" : "inherited" };
}
