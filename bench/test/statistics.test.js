const { median, pairedRatios, summarize, combine, turnOrder } = require("../statistics");

test("the median sorts by value and averages the middle two", () => {
  expect(median([10, 9, 100])).toBe(10);
  expect(median([4, 1, 30, 2])).toBe(3);
});

test("a slow spell and an outlier leave the paired ratio alone", () => {
  const baseline = [10, 10, 40, 40, 10];
  const variant = [15, 15, 60, 60, 90];
  expect(median(pairedRatios(variant, baseline))).toBe(1.5);
});

test("a figure is the geometric mean of its rounds, with their range", () => {
  expect(summarize([8, 0.5, 2])).toMatchObject({ value: expect.closeTo(2), low: 0.5, high: 8 });
});

test("figures are combined round by round", () => {
  expect(combine([summarize([1, 8]), summarize([4, 8])])).toMatchObject({
    value: expect.closeTo(4),
    low: expect.closeTo(2),
    high: expect.closeTo(8),
  });
});

test("three players take their turns in every order", () => {
  const orders = [0, 1, 2, 3, 4, 5].map((turn) => turnOrder([..."abc"], turn).join(""));
  expect(orders.sort()).toEqual(["abc", "acb", "bac", "bca", "cab", "cba"]);
});

test("two players alternate", () => {
  const orders = [0, 1, 2, 3].map((turn) => turnOrder([..."ab"], turn).join(""));
  expect(orders).toEqual(["ab", "ba", "ba", "ab"]);
});
