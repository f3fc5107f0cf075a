/** Hashes, for cache keys and fingerprints. */
import { lazy } from "./lazy";

export const loadCrypto = lazy<typeof import("node:crypto")>("node:crypto");

/** SHA-256. Moving text from one part to the next changes the result. */
export function hashOf(...parts: string[]): string {
  const digest = loadCrypto().createHash("sha256");
  parts.forEach((part) => digest.update(`${part.length}:`).update(part));
  return digest.digest("hex");
}

/** The hash that reports and baselines store. It must never change. */
export function shortHash(text: string): string {
  return loadCrypto().createHash("sha256").update(text).digest("hex").slice(0, 16);
}

const CHECKSUM_LENGTH = 16;

/**
 * 64 bits that notice a change, but not a forgery. The Node hook uses it, since loading
 * `node:crypto` takes longer than all else that it does to start a small program.
 */
export function checksumOf(...parts: (string | Uint8Array)[]): string {
  let [low, high] = [0x243f6a88, 0x13198a2e];
  for (const part of parts) {
    const count = load(part);
    for (let index = 0; index < count; index++) {
      low = Math.imul(low ^ words[index], 0x9e3779b1);
      high = Math.imul(high ^ (low >>> 15) ^ (low << 17), 0x85ebca6b);
      low ^= (high >>> 13) | (high << 19);
    }
  }
  [words[0], words[1]] = [low, high];
  return bytes.toString("hex", 0, CHECKSUM_LENGTH / 2);
}

/** Two views of one scratch space, which grows as needed. */
let words = new Int32Array(1024);
let bytes = Buffer.from(words.buffer);

/** Puts the length, the bytes and some zeros into `words`, and returns how many that makes. */
function load(part: string | Uint8Array): number {
  const length = Buffer.byteLength(part);
  const count = 4 + (length >> 2);
  if (count > words.length) bytes = Buffer.from((words = new Int32Array(count * 2)).buffer);
  words.fill(0, count - 3, count);
  words[0] = length;
  if (typeof part === "string") bytes.write(part, 4);
  else bytes.set(part, 4);
  return count;
}
