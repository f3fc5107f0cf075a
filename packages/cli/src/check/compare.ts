/** Works out what has been opted out since a baseline was written. */
import { posix } from "node:path";
import { isNegated } from "../../../core/src";
import { groupBy } from "../group";
import { GUARD_OPTIONS, isLooser } from "../setting";
import type { Baseline, OptOut, Reach } from "../baseline/format";

/** From the surest way of recognising an opt-out to the vaguest: untouched, moved, edited. */
const LIKENESSES: ((optOut: OptOut) => string)[] = [
  ({ option, hash, file }) => `${option} ${hash} ${file}`,
  ({ option, hash }) => `${option} ${hash}`,
  ({ option, file }) => `${option} ${file}`,
];

/** Pairs each present opt-out with an accepted one that is at least as loose, and gives the rest. */
export function compareOptOuts<Present extends OptOut>(
  accepted: readonly OptOut[],
  present: readonly Present[],
): { added: Present[]; gone: OptOut[] } {
  const unused = new Set(accepted);
  const unpaid = new Set(present);
  for (const likeness of LIKENESSES) {
    // Equal settings pair first. Else an accepted `off` could pair with an `inherited`, and leave
    // a real `off` unpaired.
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

type Configs = Pick<Baseline, "config" | "workspaces">;

/** The ways in which the configs now guard less, a sentence for each. */
export function compareConfigs(accepted: Configs, present: Configs): string[] {
  const folders = new Set([...accepted.workspaces.keys(), ...present.workspaces.keys()]);
  const inWorkspaces = [...folders].flatMap((folder) => {
    // The main config's packages stay guarded under a workspace's config.
    const now = reachAt(present, folder);
    const packages = [...now.packages, ...present.config.packages];
    return compareReach(reachAt(accepted, folder), { ...now, packages }).map(
      (change) => `The config of ${folder} guards less: ${change}.`,
    );
  });
  const inMain = compareReach(accepted.config, present.config);
  return [...inMain.map((change) => `The config guards less: ${change}.`), ...inWorkspaces];
}

function reachAt(configs: Configs, folder: string): Reach {
  const parent = posix.dirname(folder);
  const above = (): Reach => (parent === folder ? configs.config : reachAt(configs, parent));
  return configs.workspaces.get(folder) ?? above();
}

function compareReach(accepted: Reach, present: Reach): string[] {
  const changes = GUARD_OPTIONS.filter((name) => isLooser(present[name], accepted[name])).map(
    (name) => `"${name}" went from "${accepted[name]}" to "${present[name]}"`,
  );
  type List = "include" | "exclude" | "packages";
  const only = (name: List, from: Reach, other: Reach, negated: boolean): string[] =>
    from[name]
      .filter((item) => !other[name].includes(item) && isNegated(item) === negated)
      .map((item) => JSON.stringify(item));
  const lost = (name: List, negated: boolean): string[] =>
    only(name, accepted, present, negated).map((item) => `"${name}" no longer has ${item}`);
  const gained = (name: List, negated: boolean): string[] =>
    only(name, present, accepted, negated).map((item) => `"${name}" now has ${item}`);

  // A list of negations alone, or no list, starts from all files.
  const startsFromAll = ({ include }: Reach): boolean => include.every(isNegated);
  if (!startsFromAll(present)) {
    const all = ['"include" no longer has all files'];
    changes.push(...(startsFromAll(accepted) ? all : lost("include", false)));
  }
  changes.push(...gained("include", true), ...gained("exclude", false));
  changes.push(...lost("exclude", true), ...lost("packages", false), ...gained("packages", true));

  // Beside a negation, a glob's place in the list matters.
  const inOrder = (name: List, from: Reach, other: Reach): string =>
    from[name].filter((glob) => other[name].includes(glob)).join("\n");
  const reordered = (["include", "exclude", "packages"] as const).filter(
    (name) =>
      present[name].some(isNegated) &&
      inOrder(name, present, accepted) !== inOrder(name, accepted, present),
  );
  return [...changes, ...reordered.map((name) => `the globs of "${name}" are in another order`)];
}
