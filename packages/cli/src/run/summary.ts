/** A run's findings for people: grouped by site, each with its code and what to do. */
import { type Entry, Fingerprinter, LINE_BREAK, printable, readSource } from "../../../core/src";
import { resolve } from "node:path";
import { REPORT_NAME } from "../report";
import { compareText, groupBy } from "../group";
import { spell, isPlanted, isReliance, settingFor, loosestOf, type Setting } from "../setting";
import { type Colors, plural, shown, shownAt } from "../terminal";
import { frameAt } from "../frame";
import { asArgument } from "../trial/shim";

const KEYS_SHOWN = 6;

const NOUNS: Record<Entry["construct"], string> = {
  loop: "loop",
  read: "read",
  call: "call",
  in: '"in" test',
  destructure: "destructuring",
  write: "write",
  update: "update",
};

/** From the least urgent to the most, which is printed last and so stays on the screen. */
const KINDS = {
  order: { title: "changes order", color: "cyan" },
  builtin: { title: "sees built-in keys", color: "red" },
  reliance: { title: "relies on inherited keys", color: "yellow" },
} as const;

const TOTALS = {
  order: "that sorting would reorder",
  builtin: "where it would hide built-in keys",
  reliance: "that enforcing would break",
};

type Kind = keyof typeof KINDS;

const KINDS_IN_ORDER = Object.keys(KINDS) as Kind[];

export function summarize(entries: readonly Entry[], report: string, colors: Colors): string {
  const sorted = entries.toSorted(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
  );
  const sites = [...groupBy(sorted, ({ file }) => file)].flatMap(([file, inFile]) => {
    const lines = linesOf(file, inFile);
    return [...groupBy(inFile, ({ line, column }) => `${line}:${column}`).values()].map((site) => ({
      kind: kindOfSite(site),
      text: describe(site, lines, colors),
    }));
  });
  const byKind = groupBy(sites, ({ kind }) => kind);
  const present = KINDS_IN_ORDER.filter((kind) => byKind.has(kind));
  const totals = present.map((kind) => `${byKind.get(kind)?.length} ${TOTALS[kind]}`).reverse();
  return [
    ...present.flatMap((kind) => byKind.get(kind) ?? []).map((site) => `${site.text}\n`),
    colors.bold(`ownkey: findings at ${plural(sites.length, "site")}: ${totals.join(", ")}.`),
    byKind.has("reliance")
      ? `To keep what the code relies on: ownkey pin${report === resolve(REPORT_NAME) ? "" : ` ${asArgument(shown(report))}`}`
      : `To learn whether your tests mind, run them with ownkey migrate. The report is ${shown(report)}.`,
  ].join("\n");
}

function kindOf(entry: Entry): Kind {
  return isReliance(entry) ? "reliance" : entry.supplier === "builtin" ? "builtin" : "order";
}

function kindOfSite(site: readonly Entry[]): Kind {
  return KINDS_IN_ORDER.findLast((kind) => site.map(kindOf).includes(kind)) ?? "order";
}

function describe(site: readonly Entry[], lines: string[] | undefined, colors: Colors): string {
  const [first] = site;
  const { title, color } = KINDS[kindOfSite(site)];
  const keys = [...groupBy(site, originOf)].map(
    ([origin, group]) => `${listKeys(group)} ${origin}`,
  );
  return [
    `${colors.bold(shownAt(first.file, first))} ${colors[color](`${NOUNS[first.construct]} ${title}`)}`,
    ...(lines ? [frameAt(lines, first)] : []),
    ...[...keys, ...adviceFor(site)].map((line) => `  ${line}`),
  ].join("\n");
}

function originOf({ supplier, prototype }: Entry): string {
  if (supplier === "order") return "would come at another turn.";
  const owner = { builtin: "built-in", user: "program's own", platform: "platform's" }[supplier];
  return prototype
    ? `came from the ${owner} ${printable(prototype)}.prototype.`
    : `came from one of the ${owner} prototypes.`;
}

function listKeys(entries: readonly Entry[]): string {
  const keys = [...new Set(entries.map(({ key }) => printable(JSON.stringify(key))))];
  const more = keys.length > KEYS_SHOWN ? ` and ${keys.length - KEYS_SHOWN} more` : "";
  return keys.slice(0, KEYS_SHOWN).join(", ") + more;
}

function adviceFor(site: readonly Entry[]): string[] {
  const byKind = groupBy(site, kindOf);
  const loosestFor = (kind: Kind): Setting | undefined =>
    loosestOf((byKind.get(kind) ?? []).map((it) => ({ setting: settingFor(it) })))[0]?.setting;
  const [pin, forBuiltins] = [loosestFor("reliance"), loosestFor("builtin")];
  return [
    pin && `Enforcing would break this. If it is meant, pin it: // ownkey: ${spell(pin)}`,
    forBuiltins && adviceForBuiltins(`// ownkey: ${spell(forBuiltins)}`, pin),
    site.some(isPlanted) &&
      `The program planted ${listKeys(site.filter(isPlanted))} there. Switching the guard off lets in an attacker's keys too.`,
    byKind.has("order") && "If the order matters, add: // ownkey: order=standard",
  ].filter((line) => typeof line === "string");
}

function adviceForBuiltins(comment: string, pin: Setting | undefined): string {
  if (!pin) return `Hidden when enforcing, which is usually a fix. If it is meant: ${comment}`;
  return pin.value === "off"
    ? "That lets the built-in keys through as well, so better rewrite the lookup."
    : `The built-in keys are hidden when enforcing, which is usually a fix. If they are meant: ${comment}`;
}

/** Undefined if the file is gone or has changed, when a frame would point at the wrong code. */
function linesOf(file: string, entries: readonly Entry[]): string[] | undefined {
  try {
    const { text } = readSource(file);
    const prints = new Fingerprinter(text);
    const isCurrent = entries.every(({ source }) => source && prints.isSameFile(source));
    return isCurrent ? text.split(LINE_BREAK) : undefined;
  } catch {
    return undefined;
  }
}
