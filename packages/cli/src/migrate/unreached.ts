/** The sites that no test ran, counted by folder, with those that matter most first. */
import { dirname, join } from "node:path";
import {
  foldersUp,
  isInside,
  placeInPackage,
  folderAround,
  type Position,
} from "../../../core/src";
import { compareText, groupBy, sumOf } from "../group";
import { plural, shown } from "../terminal";
import { keyOf, positionFrom } from "../trial/coverage";
import type { Role } from "../trial/roles";
import type { Project } from "./inventory";
import type { Sources } from "./outputs";

/** The sites of one file that never ran. */
export interface Unreached {
  file: string;
  role: Role;
  /** The folder in which it is counted. */
  folder: string;
  isLoaded: boolean;
  sites: Position[];
  count: number;
}

const FOLDERS_SHOWN = 8;
const FILES_SHOWN = 5;
const LINES_SHOWN = 8;

/** Of a dependency, only the files that were loaded count. It ships others that this project never uses. */
export function unreachedIn(
  { files, unmapped }: Sources,
  { config, own, roleOf }: Project,
): Unreached[] {
  const listed = new Map(own.map(({ file, sites }) => [file, sites]));
  const built = new Set(unmapped.values());
  const around = (names: string[]): Set<string> =>
    new Set(names.flatMap((file) => foldersUp(dirname(file))));
  const used = around([...files.keys(), ...built]);
  const ofProgram = around(own.filter(({ role }) => role === "program").map(({ file }) => file));

  /** A package counts as one folder. So does a tree that was never loaded, or holds none of the program. */
  function folderOf(file: string): string {
    const place = placeInPackage(file, config.root);
    if (place) return folderAround(file, place.path);
    const split = roleOf(file) === "program" ? used : ofProgram;
    const whole = foldersUp(dirname(file)).filter((each) => !split.has(each));
    return whole.findLast((each) => isInside(config.root, dirname(each))) ?? dirname(file);
  }

  const names = new Set([
    ...files.keys(),
    ...own.map(({ file }) => file).filter((file) => !built.has(file)),
  ]);
  return [...names].flatMap((file) => {
    const seen = files.get(file) ?? new Map<string, boolean>();
    const all = listed.get(file) ?? [...seen.keys()].map(positionFrom);
    const sites = neverRun(
      all,
      [...seen].flatMap(([key, ran]) => (ran ? positionFrom(key) : [])),
    );
    if (sites.length === 0) return [];
    return {
      file,
      role: roleOf(file),
      folder: folderOf(file),
      isLoaded: files.has(file),
      sites,
      count: sites.length,
    };
  });
}

/** A source map may know only the line of a site that ran. It then stands for one of that line. */
function neverRun(sites: readonly Position[], ran: readonly Position[]): Position[] {
  const [known, exact] = [sites, ran].map((each) => new Set(each.map(keyOf)));
  const vague = groupBy(
    ran.filter((site) => !known.has(keyOf(site))),
    ({ line }) => line,
  );
  return sites.filter((site) => !exact.has(keyOf(site)) && !vague.get(site.line)?.pop());
}

const RANKS: Role[] = ["program", "dependency", "test", "tooling", "aside"];

/** `lineOf` gives the line that a site has now. */
export function describeUnreached(
  all: readonly Unreached[],
  lineOf: (file: string, site: Position) => number,
): string[] {
  const matter = all.filter(({ role }) => role === "program" || role === "dependency");
  const others = all.filter((each) => !matter.includes(each));
  const total = sumOf(matter, "count");

  function describeFile({ file, count, sites, isLoaded }: Unreached): string {
    const lines = [...groupBy(sites, ({ line }) => line).values()].sort(
      ([a], [b]) => a.line - b.line,
    );
    const first = lines.slice(0, LINES_SHOWN).map(([site]) => lineOf(file, site));
    const more = lines.length > LINES_SHOWN ? " and more" : "";
    const where = isLoaded
      ? `${lines.length > 1 ? "lines" : "line"} ${first.join(", ")}${more}`
      : "never loaded";
    return `${shown(file)}: ${plural(count, "site")}, ${where}`;
  }

  function describeFolder(inside: Unreached[]): string[] {
    const [{ folder, role }] = inside;
    if (inside.length === 1) return [describeFile(inside[0])];
    const counts = `${join(shown(folder), "/")}: ${plural(sumOf(inside, "count"), "site")} in ${inside.length} files`;
    if (!inside.some(({ isLoaded }) => isLoaded)) return [`${counts}, never loaded`];
    const files = role === "program" ? inside.map(describeFile) : [];
    return [counts, ...cut(files, FILES_SHOWN, "file").map((line) => `  ${line}`)];
  }

  const folders = byFolder(matter).map((inside) => describeFolder(inside).join("\n  "));
  const elsewhere = byFolder(others).map((inside) => {
    const name = inside.length > 1 ? join(shown(inside[0].folder), "/") : shown(inside[0].file);
    return `${name} (${sumOf(inside, "count")})`;
  });
  return [
    ...(total > 0
      ? [
          "",
          `The tests never reached ${plural(total, "site")}, so nothing is known of how ${total === 1 ? "it behaves" : "they behave"} guarded:`,
          ...cut(folders, FOLDERS_SHOWN, "folder").map((text) => `  ${text}`),
        ]
      : []),
    ...(others.length > 0
      ? [
          "",
          `Never reached in tests, docs, scripts, copies and builds: ${cut(elsewhere, FILES_SHOWN, "folder").join(", ")}.`,
        ]
      : []),
  ];
}

/** Code that the tests load comes first: the project is sure to use it. Then the larger count does. */
function byFolder(files: readonly Unreached[]): Unreached[][] {
  const rank = ({ role, isLoaded }: Unreached): number =>
    2 * RANKS.indexOf(role) + Number(!isLoaded);
  const sorted = files.toSorted(
    (a, b) => rank(a) - rank(b) || b.count - a.count || compareText(a.file, b.file),
  );
  return [...groupBy(sorted, ({ folder }) => folder).values()].sort(
    (a, b) => rank(a[0]) - rank(b[0]) || sumOf(b, "count") - sumOf(a, "count"),
  );
}

function cut(items: string[], most: number, noun: string): string[] {
  return items.length > most
    ? [...items.slice(0, most), `and ${plural(items.length - most, `more ${noun}`)}`]
    : items;
}
