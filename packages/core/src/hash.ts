/** SHA-256, for cache keys and fingerprints. */
import { createHash } from "node:crypto";

/** Moving text from one part to the next changes the result. */
export function hashOf(...parts: string[]): string {
  const digest = createHash("sha256");
  parts.forEach((part) => digest.update(`${part.length}:`).update(part));
  return digest.digest("hex");
}

/** The hash that reports and baselines store. It must never change. */
export function shortHash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
