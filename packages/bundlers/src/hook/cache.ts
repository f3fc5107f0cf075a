/**
 * The cache on disk. A file has one entry for each set of options, so editing it does not grow the cache.
 * An entry's first line is a hash of ownkey's build, the source and the rest of the entry, so one that
 * is stale, cut off or from another release is a miss.
 */
import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildId } from "../installation";

export function cached(
  folder: string,
  task: { filename: string },
  source: string,
  compile: () => string,
): string {
  const name = hash(JSON.stringify(task));
  const file = join(folder, "hook-v1", name);
  // When another hook ran first, the file's comments count and the source no longer has them.
  const inputs = hash(buildId(), name, source, read(task.filename));
  const seal = (body: string): string => `${hash(inputs, body)}\n${body}`;

  // An empty body stands for the source itself.
  const entry = read(file);
  const body = entry.slice(entry.indexOf("\n") + 1);
  if (entry === seal(body)) return body || source;

  const code = compile();
  write(file, seal(code === source ? "" : code));
  return code;
}

function hash(...parts: string[]): string {
  const digest = createHash("sha256");
  parts.forEach((part) => digest.update(`${part.length}:`).update(part));
  return digest.digest("hex");
}

function read(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** write-file-atomic would put signal handlers into the user's process. */
function write(file: string, entry: string): void {
  const draft = `${file}.${randomUUID()}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(draft, entry);
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // A read-only or full disk costs time, and must not stop the program.
  }
}
