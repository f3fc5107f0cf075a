const { judge } = require("../targets");

const verdicts = (results) => judge(results).map(({ title, met }) => [title, met]);

test("on Node the slowest library decides, and on Bun the bare loop", () => {
  const row = (name, value, micro) => ({
    library: { name, micro },
    figures: { ownkey: { value } },
  });
  const rows = [row("a", 0.9), row("b", 1.31), row("loop", 7, true)];
  const on = (family) => ({
    engine: { family, title: family },
    rows,
    mean: { ownkey: { value: 1.08 } },
  });
  expect(verdicts({ runtime: [on("Node"), on("Bun")] })).toEqual([
    ["Run time on Node: mean of 2", true],
    ["Slowest library on Node: b", false],
    ["Bare loop on Bun: loop", false],
  ]);
});

test("a lower limit is decided by the smallest figure", () => {
  const corpus = (title, value) => ({ title, hosts: [], speedup: { value } });
  expect(verdicts({ build: { corpora: [corpus("large", 6), corpus("small", 1.9)] } })).toEqual([
    ["Speed of the SWC twin over the Babel twin: small", false],
  ]);
});
