const fc = require("fast-check");
const { Flaky, Search } = require("../../../dist/cli/src/migrate/search");

const upTo = (length) => Array.from({ length }, (_, index) => index);

test("finds exactly the items that are needed, in runs that grow with their number", async () => {
  const property = fc.asyncProperty(fc.subarray(upTo(128), { maxLength: 6 }), async (wanted) => {
    let runs = 0;
    const search = new Search(
      upTo(128),
      async (items) => (runs++, wanted.every((each) => items.includes(each))),
    );
    expect(await search.needed()).toEqual(wanted);
    expect(runs).toBeLessThanOrEqual(2 + wanted.length * (2 * 7 + 2));
  });
  await fc.assert(property, { seed: 1 });
});

test("of two items that would each do, takes the earlier", async () => {
  const search = new Search(upTo(9), async (items) => items.includes(2) || items.includes(7));
  expect(await search.needed()).toEqual([2]);
});

test("one failure by chance never leaves a needless item", async () => {
  const outcomes = new Set();
  for (const unlucky of upTo(14)) {
    let run = 0;
    const search = new Search(upTo(16), async (items) => run++ !== unlucky && items.includes(5));
    outcomes.add(await search.needed().then(String, (error) => error.constructor));
  }
  expect(outcomes).toEqual(new Set(["5", Flaky]));
});
