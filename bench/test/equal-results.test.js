const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { measureRuntime } = require("../runtime/measure");
const { warmUpRuns } = require("../workloads/loop");

const folder = mkdtempSync(join(tmpdir(), "ownkey-bench-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const RIGHT = "(o) => o.a + o.b + o.c + o.d + o.e + o.f";
const WRONG = "(o) => o.a + o.b";

/** Runs the loop workload with each variant's own `sum`, in real processes. */
function measure(sums) {
  const files = {};
  for (const [variant, sum] of Object.entries({ untransformed: RIGHT, ...sums })) {
    files[variant] = join(folder, `${variant}.cjs`);
    writeFileSync(files[variant], `let calls = 0; exports.sum = ${sum};`);
  }
  const engine = { title: "Node", binary: process.execPath };
  const subjects = [{ library: { name: "loop" }, files }];
  return measureRuntime(engine, subjects, { rounds: 1, time: 1, progress() {} });
}

test("a variant with equal results gets a ratio", async () => {
  const { rows } = await measure({ ownkey: RIGHT });
  expect(rows[0].figures.ownkey.value).toBeGreaterThan(0);
});

test.each([
  ["is wrong", WRONG, "it gives a different result"],
  [
    "goes wrong after the warm-up",
    `(o) => (calls++ < ${warmUpRuns * 50_000} ? (${RIGHT})(o) : 0)`,
    "it gives a different result",
  ],
  ["throws", "() => { throw new RangeError('no'); }", "RangeError: no"],
  ["ends its process", "() => process.exit()", "its process ended"],
])("an ownkey variant that %s is refused", async (_, ownkey, why) => {
  await expect(measure({ ownkey })).rejects.toThrow(
    `The ownkey variant of loop on Node is broken: ${why}`,
  );
});

test("a wrong by-hand variant is reported as broken and has no mean", async () => {
  const { rows, mean } = await measure({ ownkey: RIGHT, "by-hand": WRONG });
  expect(rows[0].figures["by-hand"]).toEqual({ broken: "it gives a different result" });
  expect(mean["by-hand"]).toBeUndefined();
  expect(mean.ownkey.value).toBeCloseTo(rows[0].figures.ownkey.value);
});
