/** Works out what has been opted out since a baseline was written. */
import { groupBy } from "../group";
import { GUARD_OPTIONS, isLooser } from "../setting";
import type { OptOut, Reach } from "./baseline";

/** From the surest way of recognising an opt-out to the vaguest: untouched, moved, edited. */
const LIKENESSES: ((optOut: OptOut) => string)[] = [
  ({ option, hash, file }) => `${option} ${hash} ${file}`,
  ({ option, hash }) => `${option} ${hash}`,
  ({ option, file }) => `${option} ${file}`,
];

/** Each accepted opt-out pays for one present one that is no looser. */
export function compareOptOuts<Present extends OptOut>(
  accepted: readonly OptOut[],
  present: readonly Present[],
): { added: Present[]; gone: OptOut[] } {
  const unused = new Set(accepted);
  const unpaid = new Set(present);
  for (const likeness of LIKENESSES) {
    // Equal settings pair off first, so that an `off` is not spent where less would do.
    for (const exactly of [true, false]) {
      const keyOf = (one: OptOut): string => (exactly ? `${one.value} ` : "") + likeness(one);
      const offers = groupBy(unused, keyOf);
      for (const optOut of unpaid) {
        const offer = offers.get(keyOf(optOut)) ?? [];
        const index = offer.findLastIndex(({ value }) => !isLooser(optOut.value, value));
        if (index === -1) continue;
        unused.delete(offer.splice(index, 1)[0]);
        unpaid.delete(optOut);
      }
    }
  }
  return { added: [...unpaid], gone: [...unused] };
}

/** The ways in which the config now guards less. */
export function compareReach(accepted: Reach, present: Reach): string[] {
  const missing = (list: string[], from: string[]): string[] =>
    list.filter((item) => !from.includes(item)).map((item) => JSON.stringify(item));
  const narrowed = accepted.include.length
    ? missing(accepted.include, present.include)
    : ["all files"];
  return [
    ...GUARD_OPTIONS.filter((name) => isLooser(present[name], accepted[name])).map(
      (name) => `"${name}" went from "${accepted[name]}" to "${present[name]}"`,
    ),
    ...(present.include.length ? narrowed : []).map((glob) => `"include" no longer has ${glob}`),
    ...missing(present.exclude, accepted.exclude).map((glob) => `"exclude" now has ${glob}`),
    ...missing(accepted.packages, present.packages).map(
      (name) => `"packages" no longer has ${name}`,
    ),
  ];
}
