/** One loosened option, such as `loops=inherited`, and which of two values guards less. */
import type { Policy } from "../../babel-plugin/src/options";

export const GUARD_OPTIONS = ["loops", "lookups"] as const;

export type Guards = Pick<Policy, (typeof GUARD_OPTIONS)[number]>;

export interface Setting {
  option: keyof Guards;
  value: "inherited" | "off";
}

const LOOSENESS = { own: 0, inherited: 1, off: 2 } as const;

export function isLooser(value: Guards[keyof Guards], than: Guards[keyof Guards]): boolean {
  return LOOSENESS[value] > LOOSENESS[than];
}

/** The option that governs a construct. */
export function optionFor(construct: string): keyof Guards {
  return construct === "loop" ? "loops" : "lookups";
}

export function spell({ option, value }: Setting): string {
  return `${option}=${value}`;
}
