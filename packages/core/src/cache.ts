/**
 * The Node hook's cache on disk. A file has one entry for each set of options, so editing the file
 * does not grow the cache. An entry's first line is a hash of ownkey's build, the source and the
 * rest of the entry. So an entry that is stale, cut off or from another release is a miss.
 */
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Position } from "../../common/src";
import { writeAtomically } from "./files/write";
import { hashOf } from "./hash";
import { buildId } from "./installation";

export interface CachedCode {
  code: string;
  /** What the names of its helpers start with. Empty if it got no guard. */
  prefix: string;
  sites: Position[];
}

const READABLE_BY_ALL = 0o004;

export function cached(
  folder: string,
  { trial, ...task }: { filename: string; trial?: object },
  source: string,
  compile: () => CachedCode,
): CachedCode {
  const name = hashOf(JSON.stringify(task));
  const file = join(folder, "hook-v2", name);
  const mode = modeForCopyOf(task.filename);
  // When another hook ran first, the file's comments count and the source no longer has them.
  const inputs = hashOf(
    buildId(),
    name,
    source,
    read(task.filename),
    JSON.stringify([mode, trial]),
  );
  const seal = (body: string): string => `${hashOf(inputs, body)}\n${body}`;

  const entry = read(file);
  const body = entry.slice(entry.indexOf("\n") + 1);
  if (entry === seal(body)) {
    const end = body.indexOf("\n");
    const [prefix, ...places] = body.slice(0, end).split(" ");
    const sites = places.map((place) => place.split(":").map(Number));
    // No code stands for the source itself.
    const code = body.slice(end + 1) || source;
    return { code, prefix, sites: sites.map(([line, column]) => ({ line, column })) };
  }

  const result = compile();
  try {
    const code = result.code === source ? "" : result.code;
    const head = [result.prefix, ...result.sites.map(({ line, column }) => `${line}:${column}`)];
    writeAtomically(file, seal(`${head.join(" ")}\n${code}`), { mode });
    // ownkey 0.1 left its entries readable by all, whatever their source was.
    rmSync(join(folder, "hook-v1"), { recursive: true, force: true });
  } catch {
    // A read-only or full disk costs time, and must not stop the program.
  }
  return result;
}

/** The permissions for a file that holds the text of `source`: private, unless all may read that. */
export function modeForCopyOf(source: string): number {
  try {
    return statSync(source).mode & READABLE_BY_ALL ? 0o644 : 0o600;
  } catch {
    return 0o600;
  }
}

function read(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
