// The functions of ownkey/runtime that users call themselves, on a real reactive object.
const { get, set } = require("ownkey/runtime");
const { testbedRequire } = require("../support/testbed");

test("a reactive reader learns of a key that is added later", () => {
  const { effect, reactive } = testbedRequire("vue");
  const state = reactive({});
  const seen = [];
  effect(() => seen.push(get(state, "later")));
  set(state, "later", 1);
  expect(seen).toEqual([undefined, 1]);
});
