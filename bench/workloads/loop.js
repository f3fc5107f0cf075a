// Sums six keys in a for...in loop that does nothing else, so the guards are all that can differ.
function prepare({ sum }) {
  const objects = Array.from({ length: 100 }, (_, n) => ({ a: n, b: 2, c: 3, d: 4, e: 5, f: 6 }));
  return () => {
    let total = 0;
    for (let count = 0; count < 50_000; count++) total += sum(objects[count % objects.length]);
    return total;
  };
}

module.exports = { prepare, warmUpRuns: 20, runsPerTurn: 4 };
