/**
 * One file's place in the Node hook's cache. A file has one entry for each set of options, so
 * editing it does not grow the cache. An entry is text: a line of JSON, the code and the maps. That
 * line says what the entry was made from, so one that is stale, cut off or from another release is a miss.
 */
import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { sep } from "node:path";
import {
  buildId,
  checksumOf,
  type CompileRequest,
  modeForCopyOf,
  withoutBom,
  writeAtomically,
} from "../../../../core/src";
import { loadZlib } from "../maps";
import { ENTRIES, noteGrowth } from "./limit";
import type { Prepared } from "./task";

type Head = [
  inputs: string,
  digest: string,
  codeLength: number,
  prefix: string,
  sites: string,
  refusal: string | null,
];

/** From this length on, it pays to take a text through native code that is slower to start. */
const LONG = 200 * 1024;

const digestOf = (text: string): string =>
  text.length < LONG ? checksumOf(text) : `${text.length}:${loadZlib().crc32(text)}`;

/** A start has no time to go through maps that it may never need. Their length shows a cut. */
const digestOfEntry = (code: string, maps: string): string =>
  `${code && digestOf(code)} ${maps.length}`;

export class CacheEntry {
  readonly name: string;
  readonly #filename: string;
  readonly #file: string;
  readonly #inputs: string;

  constructor(
    private readonly folder: string,
    task: CompileRequest,
    private readonly source: string,
  ) {
    const { filename, trial, root = "" } = task;
    // A project can move with its cache, as in Docker. Only report mode writes paths into the code.
    const moves =
      task.options.mode !== "report" && filename.startsWith(root) && folder.startsWith(root);
    const path = moves ? filename.slice(root.length) : filename;
    this.name = checksumOf(JSON.stringify({ ...task, filename: path, root: "", trial: undefined }));
    this.#filename = filename;
    this.#file = folder + sep + ENTRIES + sep + this.name;
    this.#inputs = `${buildId()} ${digestOf(withoutBom(source))}`;
    // When another hook ran first, the file's comments count and the source no longer has them.
    if (!task.dependency) this.#inputs += ` ${digestOf(read(filename))} ${modeForCopyOf(filename)}`;
    if (trial) this.#inputs += ` ${checksumOf(JSON.stringify(trial))}`;
  }

  read(): Prepared | undefined {
    const entry = read(this.#file, this.source.length >= LONG);
    const start = entry.indexOf("\n") + 1;
    const [inputs, digest, codeLength, prefix, sites, refusal] = parseHead(entry.slice(0, start));
    const code = entry.slice(start, start + codeLength);
    const maps = entry.slice(start + codeLength);
    if (inputs !== this.#inputs || digest !== digestOfEntry(code, maps)) return undefined;
    return {
      // No code stands for the source itself.
      code: code || this.source,
      prefix,
      sites,
      refusal: refusal ?? undefined,
      maps: maps || undefined,
    };
  }

  /** Throws if the disk is read-only or full. */
  write({ code, prefix, sites, refusal, maps = "" }: Prepared): void {
    const text = code === this.source ? "" : code;
    const head: Head = [
      this.#inputs,
      digestOfEntry(text, maps),
      text.length,
      prefix,
      sites,
      refusal ?? null,
    ];
    const entry = Buffer.from(`${JSON.stringify(head)}\n${text}${maps}`);
    writeAtomically(this.#file, entry, { mode: modeForCopyOf(this.#filename) });
    noteGrowth(this.folder, entry.length);
  }

  /** For a running program, which a disk that takes nothing must not stop. */
  tryWrite(prepared: Prepared): boolean {
    try {
      this.write(prepared);
      return true;
    } catch {
      return false;
    }
  }
}

function parseHead(line: string): Head {
  try {
    return Array.from(JSON.parse(line)) as Head;
  } catch {
    return ["", "", 0, "", "", null];
  }
}

function read(file: string, isLong = false): string {
  try {
    if (!isLong) return readFileSync(file, "utf8");
    // Without a prototype, so that Node reads no planted key as an option.
    const bytes: Buffer = readFileSync(file, Object.create(null) as { encoding: null });
    return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  } catch {
    return "";
  }
}
