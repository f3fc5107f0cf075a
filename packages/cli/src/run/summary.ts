/** A run's findings for people: grouped by site, each with its code and what to do. */
import { type Entry, Fingerprinter, LINE_BREAK, printable, readSource } from "../../../core/src";
import { resolve } from "node:path";
import { REPORT_NAME } from "../report";
import { compareText, groupBy } from "../group";
import { spell, isReliance, settingFor, loosestOf, type Setting } from "../setting";
import { type Colors, plural, shown, shownAt } from "../terminal";
import { frameAt } from "./frame";
import { quoteForShell } from "../trial/shim";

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

type Kind = keyof typeof KINDS;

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
  const count = (kind: Kind): number => byKind.get(kind)?.length ?? 0;
  const totals = [
    count("reliance") && `${count("reliance")} that enforcing would break`,
    count("builtin") && `${count("builtin")} where it would hide built-in keys`,
    count("order") && `${count("order")} that sorting would reorder`,
  ];
  return [
    ...(Object.keys(KINDS) as Kind[])
      .flatMap((kind) => byKind.get(kind) ?? [])
      .map((site) => `${site.text}\n`),
    colors.bold(
      `ownkey: findings at ${plural(sites.length, "site")}: ${totals.filter(Boolean).join(", ")}.`,
    ),
    count("reliance")
      ? `To keep what the code relies on: ownkey pin${report === resolve(REPORT_NAME) ? "" : ` ${asArgument(shown(report))}`}`
      : `To learn whether your tests mind, run them with ownkey migrate. The report is ${shown(report)}.`,
  ].join("\n");
}

function kindOf(entry: Entry): Kind {
  return isReliance(entry) ? "reliance" : entry.supplier === "builtin" ? "builtin" : "order";
}

function kindOfSite(site: readonly Entry[]): Kind {
  return (
    (Object.keys(KINDS) as Kind[]).findLast((kind) =>
      site.some((entry) => kindOf(entry) === kind),
    ) ?? "order"
  );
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
  const has = (kind: Kind): boolean => site.some((entry) => kindOf(entry) === kind);
  const loosestFor = (kind: Kind): Setting | undefined =>
    loosestOf(
      site
        .filter((entry) => kindOf(entry) === kind)
        .map((entry) => ({ setting: settingFor(entry) })),
    )[0]?.setting;
  const [setting, forBuiltins] = [loosestFor("reliance"), loosestFor("builtin")];
  const advice: string[] = [];
  if (setting) {
    advice.push(`Enforcing would break this. If it is meant, pin it: // ownkey: ${spell(setting)}`);
  }
  if (forBuiltins) {
    const off = spell(forBuiltins);
    if (!setting)
      advice.push(
        `Hidden when enforcing, which is usually a fix. If it is meant: // ownkey: ${off}`,
      );
    else if (setting.value === "off")
      advice.push("That lets the built-in keys through as well, so better rewrite the lookup.");
    else
      advice.push(
        `The built-in keys are hidden when enforcing, which is usually a fix. If they are meant: // ownkey: ${off}`,
      );
  }
  if (has("order")) advice.push("If the order matters, add: // ownkey: order=standard");
  return advice;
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

function asArgument(path: string): string {
  if (/^[\w./\\:@-]+$/.test(path)) return path;
  return process.platform === "win32" ? `"${path}"` : quoteForShell(path);
}
