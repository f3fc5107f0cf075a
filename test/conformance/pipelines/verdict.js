// Judges the log of a program that went through ownkey and another tool. The tools have faults of
// their own, and no list of them is kept: each is known from what the tool does without ownkey.

/** Minifiers and lowerings keep neither the names of functions nor their lengths. */
const blurred = (log) => log.map((line) => line.replace(/function\(.*?\)/g, "function"));

function firstDifference(one, other) {
  const index = [...one, undefined].findIndex((line, at) => line !== other[at]);
  return index < 0 ? Infinity : index;
}

const isReordering = (one, other) =>
  firstDifference([...one].sort(), [...other].sort()) === Infinity;

/**
 * "right", "wrong", or "excused" if the tool alone is as wrong. Where it only changes the order of
 * the steps, the same steps must still happen. Otherwise the log must be right for as long as the
 * tool's own is. `alone` gives the log without ownkey.
 */
function verdict(expectedLog, actualLog, alone) {
  const [expected, actual] = [expectedLog, actualLog].map(blurred);
  const departure = firstDifference(expected, actual);
  if (departure === Infinity) return "right";
  const own = blurred(alone());
  if (firstDifference(expected, own) === Infinity) return "wrong";
  const isExcused =
    isReordering(expected, actual) ||
    (!isReordering(expected, own) && departure >= firstDifference(expected, own));
  return isExcused ? "excused" : "wrong";
}

module.exports = { verdict, blurred, firstDifference };
