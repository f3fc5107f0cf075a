const fc = require("fast-check");
const { Flaky, Search } = require("../../../dist/cli/src/migrate/search");

const searchOf = (items, guarded, untouched = async () => true) =>
  new Search(items, { guarded, untouched }, (item) => item >= 1000);

const upTo = (length) => Array.from({ length }, (_, index) => index);

test("finds exactly the items that are needed, in runs that grow with their number", async () => {
  const property = fc.asyncProperty(fc.subarray(upTo(128), { maxLength: 6 }), async (wanted) => {
    let runs = 0;
    const search = searchOf(
      upTo(128),
      async (items) => (runs++, wanted.every((each) => items.includes(each))),
    );
    expect(await search.needed()).toEqual(wanted);
    expect(runs).toBeLessThanOrEqual(2 + wanted.length * (2 * 7 + 2));
  });
  await fc.assert(property, { seed: 1 });
});

test("of two items that would each do, takes the earlier", async () => {
  const search = searchOf(upTo(9), async (items) => items.includes(2) || items.includes(7));
  expect(await search.needed()).toEqual([2]);
});

test("one failure by chance never leaves a needless item", async () => {
  const outcomes = new Set();
  for (const unlucky of upTo(14)) {
    let run = 0;
    const search = searchOf(upTo(16), async (items) => run++ !== unlucky && items.includes(5));
    outcomes.add(await search.needed().then(String, (error) => error.constructor));
  }
  expect(outcomes).toEqual(new Set(["5", Flaky]));
});

test("drops two costly items that are needed only by each other", async () => {
  const search = searchOf([1000, 1001, 1002, 1003], async (items) => {
    const has = (item) => items.includes(item);
    return has(1000) === has(1002) && has(1003);
  });
  expect(await search.needed()).toEqual([1003]);
});

test("a failure that comes and goes counts, unless it also does without the guards", async () => {
  const sometimes = () => {
    let run = 0;
    return async (items) => items.includes(1) || ++run % 2 === 0;
  };
  expect(await searchOf([1], sometimes()).needed()).toEqual([1]);
  await expect(searchOf([1], sometimes(), async () => false).needed()).rejects.toThrow(Flaky);
});
