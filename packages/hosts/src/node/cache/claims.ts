/** Lets threads agree on who compiles a file. Two files that share a slot only lose some time. */

const SLOTS = 1 << 16;
const [FREE, BUSY, DONE] = [0, 1, 2];

/** Another thread may have run out of memory. */
const PATIENCE_MS = 30_000;

export const newClaims = (): Int32Array =>
  new Int32Array(new SharedArrayBuffer(SLOTS * Int32Array.BYTES_PER_ELEMENT));

/** `name` is that of a cache entry, which is a hash. */
const slotOf = (name: string): number => Number.parseInt(name.slice(0, 4), 16);

/** Returns whether the file is this thread's to compile. If so, it must call `release`. */
export function claim(claims: Int32Array, name: string): boolean {
  return Atomics.compareExchange(claims, slotOf(name), FREE, BUSY) === FREE;
}

export function release(claims: Int32Array, name: string): void {
  Atomics.store(claims, slotOf(name), DONE);
  Atomics.notify(claims, slotOf(name));
}

export function awaitRelease(claims: Int32Array, name: string): void {
  Atomics.wait(claims, slotOf(name), BUSY, PATIENCE_MS);
}
