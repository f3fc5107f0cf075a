// A fixed seed and few runs by default. OWNKEY_RUNS asks for more, from a new seed or OWNKEY_SEED.
const fc = require("fast-check");

const QUICK = { numRuns: 60, seed: 1 };

function integerFrom(variable) {
  const text = process.env[variable];
  if (text === undefined) return undefined;
  if (/^-?\d+$/.test(text)) return Number(text);
  throw new Error(`${variable} must be a whole number, not ${JSON.stringify(text)}.`);
}

const runs = integerFrom("OWNKEY_RUNS");
const seed = integerFrom("OWNKEY_SEED") ?? (runs === undefined ? QUICK.seed : undefined);

const isThorough = runs !== undefined;

/** `count` items, the same for the same `seed`, or all of them if more runs were asked for. */
function sampleOf(items, count, seed) {
  if (isThorough || count >= items.length) return items;
  const sized = { minLength: count, maxLength: count };
  return fc.sample(fc.subarray(items, sized), { seed, numRuns: 1, unbiased: true })[0];
}

module.exports = { settings: { numRuns: runs ?? QUICK.numRuns, seed }, isThorough, sampleOf };
