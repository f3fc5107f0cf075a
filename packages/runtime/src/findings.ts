/** Delivers the findings of report mode. */
import { builtins, hasOwn, table, type Table } from "./builtins";

/** A place where enforcing would change what the program does. It never holds a value. */
export interface Finding {
  file: string;
  /** From 1. The position is the key's, or the `for` keyword's. */
  line: number;
  column: number;
  construct: "loop" | "read" | "call" | "in" | "destructure" | "write" | "update";
  /** Cut after 200 characters. */
  key: string;
  /**
   * Who supplied the key. "builtin" is a bug that enforcing fixes. "user" and "platform" (such
   * as `DOMRect.prototype`) are reliances that it breaks. "order" is an own key that sorting moves.
   */
  supplier: "builtin" | "user" | "platform" | "order";
  /** The name of the supplying prototype's constructor, or "". */
  prototype: string;
}

/** As compiled code passes it. `policy` is the value of `loops` or `lookups` there. */
export type Site = [
  file: string,
  line: number,
  column: number,
  construct: Finding["construct"],
  policy: string,
  order?: string,
];

type Handler = (finding: Finding) => void;

type ReachLog = (file: string, line: number, column: number) => void;

var reported: Table<string[]> | undefined;
var reachLog: ReachLog | false | undefined;

/**
 * Sends the findings of all transformed code in this realm to `handler`, or to `console.warn`
 * again when given nothing.
 */
export function onFinding(handler?: Handler): void {
  (globalThis as Table)[handlerKey()] = handler;
}

/**
 * Each file may have its own copy of the helpers, so the handler is kept under a registered
 * symbol.
 */
function handlerKey(): PropertyKey {
  var symbols = globalThis.Symbol;
  return typeof symbols === "function" ? symbols.for("ownkey.findings") : "ownkey.findings";
}

/** Tells `ownkey run` that the site has run. Its handler, on `process`, has a method for that. */
export function markReached(site: Site): void {
  if (reachLog === undefined) {
    var handler = typeof globalThis !== "undefined" && handlerOfProcess();
    reachLog = !!handler && hasOwn(handler, "reached") && (handler as Table<ReachLog>).reached;
  }
  if (reachLog) reachLog(site[0], site[1], site[2]);
}

/** Reports once per site and key. The caps bound memory by the size of the program. */
export function report(site: Site, name: string, by: Finding["supplier"], owner: string): void {
  var known = reported || (reported = table());
  var id = site.slice(0, 4).join() + by;
  var names = known[id] || (known[id] = []);
  // Joining makes a copy; a slice alone would keep the whole of a long key alive.
  var text = name.length > 200 ? name.slice(0, 200).split("").join("") : name;
  if (names.length >= 100 || names.indexOf(text) >= 0) return;
  known[id] = names.concat(text);
  currentHandler()({
    file: site[0],
    line: site[1],
    column: site[2],
    construct: site[3],
    key: text,
    supplier: by,
    prototype: owner,
  });
}

function currentHandler(): Handler {
  var handler = (globalThis as Table)[handlerKey()] || handlerOfProcess();
  return typeof handler === "function" ? (handler as Handler) : warn;
}

/** A test runner's sandbox has its own global object, but a copy of `process`. */
function handlerOfProcess(): unknown {
  return builtins().Object((globalThis as Table).process)[handlerKey()];
}

function warn(finding: Finding): void {
  var place = escapeText(finding.file) + ":" + finding.line + ":" + finding.column;
  var cause =
    finding.supplier === "order"
      ? "sorting would move it"
      : "it comes from " +
        (finding.prototype ? escapeText(finding.prototype) + ".prototype" : "a prototype") +
        (finding.supplier === "builtin"
          ? ", a bug that enforcing fixes"
          : ", a reliance that enforcing breaks");
  // With one argument, consoles read no "%" in a key as a format.
  (globalThis as unknown as { console: Table<(...text: string[]) => void> }).console.warn(
    "ownkey: " +
      place +
      ": " +
      finding.construct +
      ' of "' +
      escapeText(finding.key) +
      '": ' +
      cause,
  );
}

/** Keys come from outside, and must not steer a terminal or forge a line of the log. */
function escapeText(text: string): string {
  return text
    .split("")
    .map(function (character) {
      var code = character.charCodeAt(0);
      var unsafe =
        code < 32 ||
        code === 34 ||
        (code > 126 && code < 160) ||
        (code > 0x2027 && code < 0x202f) ||
        (code > 0x2065 && code < 0x206a);
      return unsafe ? "\\u" + (code + 0x10000).toString(16).slice(1) : character;
    })
    .join("");
}
