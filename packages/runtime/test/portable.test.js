// The helpers that a function carries must do what the file's own do, whatever they are given.
const { readFileSync } = require("node:fs");
const vm = require("node:vm");

const RUNTIME = readFileSync(require.resolve("ownkey/runtime"), "utf8");

const OBJECTS = [
  "({ a: 1 })",
  "Object.freeze({ a: 1 })",
  "Object.preventExtensions({})",
  `JSON.parse('{ "__proto__": 1, "constructor": 2, "toString": 3 }')`,
  "Object.create(null)",
  "Object.create({ a: 1 })",
  "Object.create(Object.assign(Object.create(null), { a: 1, valueOf: 2 }))",
  "new (class { a() { return this; } get b() { return 2; } set b(v) { log.push(v); } toString() { return 'own'; } })()",
  "[1]",
  "new Proxy({ a: 1 }, { set: (t, k, v) => (log.push(String(k)), Reflect.set(t, k, v)) })",
  "function named() {}",
  "(() => {}).bind()",
  "[].slice",
  "Map",
  "foreign()",
  "'text'",
  "5",
  "null",
  "undefined",
];
const KEYS = [
  ...["a", "b", "missing", "length", "call", "__proto__", "constructor", "toString", "valueOf"]
    .concat(["planted", "trapped"])
    .map((key) => JSON.stringify(key)),
  ...["0", "null", "undefined", "true", "1n", "Symbol.iterator", "['__proto__']"],
  "({ toString: () => (log.push('coerced'), 'constructor') })",
  "({ [Symbol.toPrimitive]: () => Symbol.iterator })",
];

const policyOf = (suffix) => (suffix ? `"${suffix.toLowerCase()}"` : "undefined");
const USES = {
  read: (s) => [`at${s}(o, k)[k]`, `near(o, k, ${policyOf(s)})[k]`],
  call: (s) => [`on${s}(o, k)[k](0)`, `near(o, k, ${policyOf(s)}, "call")[k](0)`],
  in: (s) => [`isIn(k, o, ${policyOf(s)})`, `nearIn(k, o, ${policyOf(s)})`],
  write: (s) => [`into${s}(o, k)[k] = []`, `near(o, k, ${policyOf(s)})[k] = []`],
  update: (s) => [
    `into${s}(o, k = once(k))[k] += 1`,
    `near(o, k = nearOnce(k), ${policyOf(s)})[k] += 1`,
  ],
};

/** What the expression does to each object with each key, in a realm of its own. */
function outcomes(expression, directive) {
  const plant = `
    Object.prototype.planted = 1;
    Object.defineProperty(Object.prototype, "trapped", { __proto__: null, get() { return 1; }, set() {} });`;
  const foreign = vm.runInNewContext(`${plant} () => ({ a: 1 })`);
  const program = `
    const { ${expression.match(/\w+(?=\((o|k)\b)/g)} } = (function (exports) { ${RUNTIME}; return exports; })({});
    ${plant}
    let log;
    const use = (o, k) => { ${directive}; return ${expression}; };
    const results = [];
    for (const makeObject of [${OBJECTS.map((each) => `() => ${each}`)}]) {
      for (const makeKey of [${KEYS.map((each) => `() => ${each}`)}]) {
        const o = makeObject(), keys = Reflect.ownKeys(Object(o)), parent = Object.getPrototypeOf(Object(o));
        let result;
        log = [];
        try { result = use(o, makeKey()); } catch (error) { result = error.name; }
        const added = Reflect.ownKeys(Object(o)).filter((key) => !keys.includes(key));
        const shown = Object(result) === result ? typeof result + (result === o) : String(result);
        results.push([makeObject, makeKey, shown, added.map(String), log.length, parent === Object.getPrototypeOf(Object(o))].join(" | "));
        for (const key of added) delete o[key];
      }
    }
    results.join("\\n");`;
  return vm.runInNewContext(program, { foreign }).split("\n");
}

describe.each(["", "Own", "Minimal"])("under the policy of at%s", (suffix) => {
  describe.each(["", "'use strict'"])("with the directive %p", (directive) => {
    test.each(Object.keys(USES))("%s", (use) => {
      const [shared, carried] = USES[use](suffix).map((each) => outcomes(each, directive));
      expect(shared).toHaveLength(OBJECTS.length * KEYS.length);
      expect(carried.filter((line, index) => line !== shared[index])).toEqual([]);
    });
  });
});
