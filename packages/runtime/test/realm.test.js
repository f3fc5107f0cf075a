// The runtime in a realm of its own, where code that ownkey did not compile changes `call`, `apply`
// and `bind` before or after it loads.
const { readFileSync } = require("node:fs");
const vm = require("node:vm");

const LOAD = `var runtime = {}; (function (exports) { ${readFileSync(require.resolve("ownkey/runtime"), "utf8")} })(runtime);`;

const USE = `(function ({ at, on, into, method, assignOwn, items, guard, key, writeKey, ...others }) {
  const o = { a: 1, twice() { return this.a * 2; } }, slice = [].slice, held = ["hold"], found = [];
  const site = ["file.js", 1, 1, "read", "inherited"];
  into(o, "__proto__")["__proto__"] = 3;
  into(slice, "x")["x"] = slice[writeKey(slice, "x")] = 1;
  const [first] = items([4, 5], held);
  others.onFinding((finding) => (found[found.length] = finding.supplier));
  others.watchAt(new Map(), "constructor", site);
  return [
    typeof at(o, "valueOf").valueOf, typeof guard(o, "valueOf")[key()], on(o, ["twice"]).twice(),
    method(o, "hasOwnProperty")("a"), method(o, "isPrototypeOf")(o), "x" in slice, held[0],
    Object.keys(assignOwn(Object.assign, {}, o)), assignOwn(Object.assign, {}, { b: 6 }).b,
    others.watchAssignOwn(site, Object.assign, {}, { b: 7 }).b, found,
  ].join();
})(runtime)`;

const RESULT = "undefined,undefined,2,true,false,false,4,a,twice,__proto__,6,7,builtin";

const HOLDERS = {
  "Function.prototype": "[Function.prototype]",
  "every method of objects, functions and arrays": `[Object, Object.prototype, Function.prototype, Array.prototype]
    .flatMap((o) => Object.values(Object.getOwnPropertyDescriptors(o)))
    .map(({ value }) => value)
    .filter((value) => typeof value === "function" && value !== Function.prototype)`,
  Reflect: "[Reflect]",
};

describe.each(Object.entries(HOLDERS))("on %s", (_, holders) => {
  describe.each(["1", "() => true"])("as %s", (value) => {
    const change = `for (const each of ${holders}) each.call = each.apply = each.bind = ${value};`;
    test.each([
      ["before", change + LOAD],
      ["after", LOAD + change],
    ])("%s it loads", (_, setup) => {
      expect(vm.runInNewContext(setup + USE)).toBe(RESULT);
    });
  });
});

test("the helpers of release 0.1 refuse to update a built-in method", () => {
  const update = `runtime.slot([].slice, "x", (o, k, v) => { "use strict"; o[k] = v; })[runtime.key()] += 1`;
  expect(() => vm.runInNewContext(LOAD + update)).toThrow("read only");
});

test("a write to the global object of a vm context leaves its prototype alone", () => {
  const write = `var k = "__proto__"; runtime.into(this, k)[k] = { admin: 1 };
    [this.admin, runtime.at(this, k)[k].admin].join()`;
  expect(vm.runInNewContext(LOAD + write)).toBe(",1");
});

test("a hasOwnProperty that was replaced before the runtime loads is called, and not believed", () => {
  const replace = `var original = {}.hasOwnProperty;
    Object.prototype.hasOwnProperty = function (k) { return k === "valueOf" || original.call(this, k); };`;
  const use = `[runtime.method({}, "hasOwnProperty")("valueOf"), typeof runtime.at({}, "valueOf").valueOf].join()`;
  expect(vm.runInNewContext(replace + LOAD + use)).toBe("true,undefined");
});
