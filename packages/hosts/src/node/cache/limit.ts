/**
 * Keeps the hook's cache within its size. Adding up the entries at each write would be slow, so a
 * tally beside them grows by one byte for each block that any process writes.
 */
import { appendFileSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { failure } from "../../../../core/src";

export const ENTRIES = "hook-v2";

const BLOCK = 4096;
const MEGABYTE = 2 ** 20;
const DEFAULT_MEGABYTES = 256;

/** A cache that is over its limit is cut to this share of it, so that it is not cut at each write. */
const KEPT_SHARE = 0.8;

const blocksOf = (bytes: number): number => Math.ceil(bytes / BLOCK);

/** In bytes. */
export function cacheLimit(): number {
  const given = process.env.OWNKEY_CACHE_MB || String(DEFAULT_MEGABYTES);
  if (Number(given) > 0) return Number(given) * MEGABYTE;
  throw failure(`OWNKEY_CACHE_MB must be a number above 0, and is ${JSON.stringify(given)}.`);
}

export function noteGrowth(folder: string, bytes: number): void {
  const tally = join(folder, `${ENTRIES}.tally`);
  const before = statSync(tally, { throwIfNoEntry: false })?.size;
  if (before !== undefined && (before + blocksOf(bytes)) * BLOCK <= cacheLimit()) {
    return appendFileSync(tally, ".".repeat(blocksOf(bytes)));
  }
  // ownkey 0.1 never removed its entries, and left them readable by all.
  rmSync(join(folder, "hook-v1"), { recursive: true, force: true });
  writeFileSync(tally, ".".repeat(prune(join(folder, ENTRIES))));
}

/** How many of these entries have had to make room for others. */
export function missingFromCache(folder: string, names: readonly string[]): number {
  return names.filter((name) => !existsSync(join(folder, ENTRIES, name))).length;
}

/** Removes the entries that have gone unused for longest. Returns how many blocks are left. */
function prune(folder: string): number {
  const entries = readdirSync(folder).flatMap((name) => {
    const found = statSync(join(folder, name), { throwIfNoEntry: false });
    if (!found) return [];
    return { name, blocks: blocksOf(found.size), used: Math.max(found.atimeMs, found.mtimeMs) };
  });
  let blocks = entries.reduce((sum, entry) => sum + entry.blocks, 0);
  if (blocks * BLOCK <= cacheLimit()) return blocks;
  for (const entry of entries.sort((a, b) => a.used - b.used)) {
    if (blocks * BLOCK <= cacheLimit() * KEPT_SHARE) break;
    rmSync(join(folder, entry.name), { force: true });
    blocks -= entry.blocks;
  }
  return blocks;
}
