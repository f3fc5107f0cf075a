/**
 * One file's place in the Node hook's cache. A file has one entry for each set of options, so
 * editing it does not grow the cache. An entry starts with a checksum of ownkey's build, the source and
 * the rest of the entry. So one that is stale, cut off or from another release is a miss.
 */
import { readFileSync } from "node:fs";
import { sep } from "node:path";
import {
  buildId,
  CHECKSUM_LENGTH,
  checksumOf,
  type CompileRequest,
  modeForCopyOf,
  withoutBom,
  writeAtomically,
} from "../../../../core/src";
import { ENTRIES, noteGrowth } from "./limit";
import type { Prepared } from "./task";

type Head = [prefix: string, sites: string, refusal: string | null, codeBytes: number];

export class CacheEntry {
  readonly name: string;
  readonly #filename: string;
  readonly #file: string;
  readonly #inputs: string;

  constructor(
    private readonly folder: string,
    { filename, trial, root = "", ...task }: CompileRequest,
    private readonly source: string,
  ) {
    // A project can move with its cache, as in Docker. Only report mode writes paths into the code.
    const moves =
      task.options.mode !== "report" && [filename, folder].every((it) => it.startsWith(root));
    const path = moves ? filename.slice(root.length) : filename;
    this.name = checksumOf(JSON.stringify([path, task]));
    this.#filename = filename;
    this.#file = [folder, ENTRIES, this.name].join(sep);
    // When another hook ran first, the file's comments count and the source no longer has them.
    const onDisk = task.dependency ? "" : String(read(filename) ?? "");
    const mode = task.dependency ? undefined : modeForCopyOf(filename);
    const others = JSON.stringify([buildId(), this.name, mode, trial]);
    this.#inputs = checksumOf(others, withoutBom(source), onDisk);
  }

  read(): Prepared | undefined {
    const entry = read(this.#file);
    const body = entry?.subarray(CHECKSUM_LENGTH);
    if (!body || entry?.toString("latin1", 0, CHECKSUM_LENGTH) !== checksumOf(this.#inputs, body)) {
      return undefined;
    }
    const start = body.indexOf(10) + 1;
    const [prefix, sites, refusal, codeBytes] = JSON.parse(body.toString("utf8", 0, start)) as Head;
    const end = start + codeBytes;
    return {
      // No code stands for the source itself.
      code: body.toString("utf8", start, end) || this.source,
      prefix,
      sites,
      refusal: refusal ?? undefined,
      // A copy, so that the rest of the entry can be freed.
      maps: end < body.length ? new Uint8Array(body.subarray(end)) : undefined,
    };
  }

  /** Throws if the disk is read-only or full. */
  write({ code, prefix, sites, refusal, maps = new Uint8Array() }: Prepared): void {
    const text = Buffer.from(code === this.source ? "" : code);
    const head: Head = [prefix, sites, refusal ?? null, text.length];
    const body = Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), text, maps]);
    const entry = Buffer.concat([Buffer.from(checksumOf(this.#inputs, body)), body]);
    writeAtomically(this.#file, entry, {
      mode: modeForCopyOf(this.#filename),
    });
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

function read(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}
