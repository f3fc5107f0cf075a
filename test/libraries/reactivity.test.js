// A guard must not keep Vue from seeing which keys a reader depends on.
const { twins } = require("../support/twins");
const { realmWith, transformFile, untransformed } = require("./support");

const VUE = "@vue/reactivity/dist/reactivity.global.js";

const READERS = {
  read: ["state[key]", [undefined, "added"]],
  "optional chain": ["state?.[key]", [undefined, "added"]],
  in: ["key in state", [false, true]],
  pattern: ["(({ [key]: value }) => value)(state)", [undefined, "added"]],
  loop: ["(() => { for (const name in state) return state[name]; })()", [undefined, "added"]],
};

const program = (reader) => `
  function watch(key) {
    const state = VueReactivity.reactive({});
    const seen = [];
    VueReactivity.effect(() => seen.push(${reader}));
    state[key] = "added";
    return seen;
  }`;

describe.each(Object.entries(twins))("[%s]", (_, twin) => {
  describe.each([
    ["as published", untransformed],
    ["transformed too", twin],
  ])("with Vue %s", (_, vueTwin) => {
    let evaluate;
    beforeAll(() => {
      evaluate = realmWith(transformFile(vueTwin, VUE));
    });

    describe.each(["inherited", "own"])("under lookups=%s", (lookups) => {
      test.each(Object.keys(READERS))("a %s runs again when its key is added", (name) => {
        const [reader, expected] = READERS[name];
        evaluate(twin(program(reader), { options: { lookups } }));
        for (const key of ["missing", "toString", "constructor"]) {
          expect({ key, seen: [...evaluate(`watch("${key}")`)] }).toEqual({ key, seen: expected });
        }
      });
    });
  });
});
