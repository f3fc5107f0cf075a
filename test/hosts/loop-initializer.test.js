// `for (var k = 1 in o)` is legal in sloppy code. SWC cannot parse it, so it cannot be a fixture.
const vm = require("node:vm");
const { stopBabel8 } = require("../../fixtures/harness/babel-8");
const { babels, swcs } = require("./compilers");

afterAll(stopBabel8);

const SOURCE = `
  function last(subject) {
    next: for (var k = "initial" in subject(k)) for (;;) continue next;
    return k;
  }
  [() => ({}), (k) => ({ a: 1, [k + "!"]: 1 }), () => Object.create({ a: 1 })].map(last).join();`;

test.each(Object.keys(babels))("[%s] runs the initializer before the subject", async (host) => {
  const { code } = await babels[host]([])(SOURCE, { filename: "input.js" });
  expect(vm.runInNewContext(SOURCE)).toBe("initial,initial!,a");
  expect(vm.runInNewContext(code)).toBe("initial,initial!,initial");
});

test.each(Object.keys(swcs))("[%s] refuses it even without the plugin", (host) => {
  const compile = (source) => swcs[host]()(source, { filename: "input.js", plugin: false });
  expect(() => compile(SOURCE)).toThrow("Syntax Error");
  expect(() => compile(SOURCE.replace(' = "initial"', ""))).not.toThrow();
});
