// Each program is compiled with inline helpers, and runs in a realm of its own beside a separate copy
// of the runtime, from which it takes `onBlocked`.
const { readFileSync } = require("node:fs");
const vm = require("node:vm");
const { twins } = require("../../../test/support/twins");

const RUNTIME = `var runtime = {}; (function (exports) { ${readFileSync(require.resolve("ownkey/runtime"), "utf8")} })(runtime);`;

function realmWith(source, { twin = "babel", options = {} } = {}) {
  const realm = vm.createContext({ now: 0, events: [], key: (name) => name });
  vm.runInContext(`${RUNTIME} Date.now = () => now;`, realm);
  const run = (code) => vm.runInContext(code, realm);
  run("runtime.onBlocked((event) => events.push(event))");
  const compiled = twins[twin](source, { options: { helpers: "inline", ...options } });
  vm.runInContext(compiled, realm, { filename: "program.js" });
  return { realm, run, told: () => realm.events.map((each) => `${each.construct} ${each.key}`) };
}

const FORMS = `
  const o = {}, attempt = (run) => { try { run(); } catch {} };
  o[key("toString")];
  attempt(() => o[key("valueOf")]());
  key("constructor") in o;
  ({})[key("__proto__")] = { secret: 1 };
  ({})[key("isPrototypeOf")] += 1;
  [].slice[key("call")] = 1;
  const { [key("toLocaleString")]: taken } = o;
  o[{ toString: () => "hasOwnProperty" }];
  Object.assign({}, JSON.parse('{ "__proto__": 1 }'));
  for (const each in Object.create({ inherited: 1, shadowed: 1 }, { shadowed: { value: 2 } }));`;

test.each(["babel", "swc"])("%s: each act of a guard is told, with the place", (twin) => {
  const { realm, told } = realmWith(FORMS, { twin });
  expect(told()).toEqual([
    "read toString",
    "call valueOf",
    "in constructor",
    "write __proto__",
    "update isPrototypeOf",
    "write call",
    "read toLocaleString",
    "read hasOwnProperty",
    "write __proto__",
    "loop inherited",
  ]);
  for (const event of realm.events) {
    expect(Object.keys(event)).toEqual(["construct", "key", "stack"]);
    expect(event.stack).toMatch(/at (attempt \()?program\.js:/);
  }
});

test("a lookup that no guard changes is not told", () => {
  const { told } = realmWith(`
    class Box { open() {} }
    const o = { toString: 1 };
    o[key("toString")], o[key("missing")], new Box()[key("open")](), key("missing") in o;
    o[key("constructor")] = o[{ toString: () => "a" }] = 1;
    for (const each of [o, [1], "ab", null, new Box()]) for (const name in each);
    // ownkey: loops=inherited
    for (const name in Object.create({ meant: 1 }));`);
  expect(told()).toEqual([]);
});

test("nothing is told in report mode, where nothing is blocked", () => {
  const source = `runtime.onFinding(() => {}); ${FORMS}`;
  expect(realmWith(source, { options: { mode: "report" } }).told()).toEqual([]);
});

test("a function that carries its own guards tells too", () => {
  const { told } = realmWith(`
    function sent(o, k) { o[k], k in o, o[k] = {}; }
    sent.toString();
    sent({}, "__proto__");`);
  expect(told()).toEqual(["read __proto__", "in __proto__", "write __proto__"]);
});

test("so does code that release 0.1 compiled", () => {
  const { run, told } = realmWith("");
  run(`var o = {}; runtime.guard(o, "valueOf"); o[runtime.writeKey(o, "__proto__")] = 1;
    runtime.ownKeys(Object.create({ a: 1 }))`);
  expect(told()).toEqual(["read valueOf", "write __proto__", "loop a"]);
});

test("a flood is cut to 100 events a second, and a key to 200 characters", () => {
  const { realm, run } = realmWith(`function flood() {
    for (let i = 0; i < 1000; i++) [].slice[i + "x".repeat(1000)] = 1;
  }`);
  run("flood(); now = 999; flood()");
  expect(realm.events).toHaveLength(100);
  run("now = 1000; flood()");
  expect(realm.events).toHaveLength(200);
  expect(realm.events.filter(({ key }) => key.length !== 200)).toEqual([]);
});

test.each([
  ["throws", "() => { events.push(0); throw new Error(); }"],
  ["rejects", "async () => { events.push(0); throw new Error(); }"],
  ["trips a guard", "() => events.push(write({}, '__proto__'))"],
])("a handler that %s changes nothing", async (_, handler) => {
  const { realm, run } = realmWith(
    "function write(o, k) { o[k] = { admin: 1 }; return [o.admin, Object.keys(o)].join(); }",
  );
  run(`runtime.onBlocked(${handler})`);
  expect([1, 2].map(() => run("write({}, '__proto__')"))).toEqual([",__proto__", ",__proto__"]);
  expect(realm.events).toHaveLength(2);
  // Jest fails on a rejection that is still unhandled after this turn.
  await new Promise(setImmediate);
});

test("without an argument it stops, and leaves no enumerable global", () => {
  const { run, told } = realmWith("function read(k) { return {}[k]; }");
  run("runtime.onBlocked(); read('valueOf')");
  expect(told()).toEqual([]);
  expect(run("Object.keys(globalThis)")).not.toContain("ownkey.blocked");
});
