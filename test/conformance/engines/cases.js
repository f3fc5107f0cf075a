// The points on which engines differ by themselves, and the rules allow no difference.
// Each `run` is transformed and run as text. Unlike a fixture's check, none is ever excused.

/** Visits `object`, and disturbs it during the first turn. */
function visit(object, disturb) {
  const seen = [];
  for (const key in object) if (seen.push(key) === 1 && disturb) disturb(object);
  return seen.join();
}

const abc = () => ({ a: 1, b: 1, c: 1 });
const dynamic = (key) => key;

const DISTURBANCES = {
  "the prototype is swapped": ["a,b,c", (o) => Object.setPrototypeOf(o, { b: 1, z: 1 })],
  "the prototype is swapped for one with a deleted key": [
    "a,c",
    (o) => delete Object.setPrototypeOf(o, { b: 1 }).b,
  ],
  "a key is made non-enumerable": [
    "a,b,c",
    (o) => Object.defineProperty(o, "b", { enumerable: false }),
  ],
  "a key is deleted": ["a,c", (o) => delete o.b],
  "a key is deleted and re-added": ["a,b,c", (o) => (delete o.b, (o.b = 1))],
  "a key is added": ["a,b,c", (o) => (o.d = o[0] = 1)],
};

/** Engines keep these in different forms, and enumerate each by a different path. */
const SUBJECTS = [
  () => abc(),
  () => Object.assign(Object.create(null), abc()),
  () => Object.assign(() => {}, abc()),
  () => Object.assign([], abc()),
];

const PROXY_CASES = {
  "a Proxy gives its own order": [
    "b,1,a,0",
    () => visit(new Proxy({ 0: 1, 1: 1, a: 1, b: 1 }, { ownKeys: () => ["b", "1", "a", "0"] })),
  ],
  "a key is deleted behind a Proxy": [
    "a,c",
    () => ((target) => visit(new Proxy(target, {}), () => delete target.b))(abc()),
  ],
  "a key is deleted and re-added behind a Proxy": [
    "a,b,c",
    () => visit(new Proxy(abc(), {}), (o) => (delete o.b, (o.b = 1))),
  ],
  "a key is made non-enumerable behind a Proxy": [
    "a,b,c",
    () => visit(new Proxy(abc(), {}), (o) => Object.defineProperty(o, "b", { enumerable: false })),
  ],
  "a Proxy has a key that is not enumerable": [
    "a,c",
    () => visit(new Proxy(Object.defineProperty(abc(), "b", { enumerable: false }), {})),
  ],
  "a Proxy has a key that only becomes enumerable later": [
    "a,c",
    () =>
      visit(new Proxy(Object.defineProperty(abc(), "b", { enumerable: false }), {}), (o) =>
        Object.defineProperty(o, "b", { enumerable: true }),
      ),
  ],
  "a Proxy lists a key that it does not own": [
    "a",
    () => visit(new Proxy({ a: 1 }, { ownKeys: () => ["a", "b"] })),
  ],
};

const ELEMENT_CASES = {
  "an array shrinks": ["0", () => visit([1, 1, 1], (list) => (list.length = 1))],
  "a hole is filled": ["0,2", () => visit(Object.assign([1], { 2: 1 }), (list) => (list[1] = 1))],
  "an element is deleted and re-added": [
    "0,1,2",
    () => visit([1, 1, 1], (list) => (delete list[1], (list[1] = 1))),
  ],
  "indices come first": ["1,2,b,a", () => visit({ b: 1, 2: 1, a: 1, 1: 1 })],
};

/** The guard of a write relies on when, and how often, the engine coerces a key. */
const WRITE_CASES = {
  "__proto__ becomes an own key": [
    "__proto__ true",
    () => {
      const o = {};
      o[dynamic("__proto__")] = [];
      return `${Object.keys(o)} ${Object.getPrototypeOf(o) === Object.prototype}`;
    },
  ],
  "the right-hand side does not see __proto__ yet": [
    "",
    () => ((o) => (o[dynamic("__proto__")] = Object.keys(o).join()))({}),
  ],
  "a right-hand side that throws leaves no __proto__": [
    "",
    () => {
      const o = {};
      try {
        o[dynamic("__proto__")] = JSON.parse("");
      } catch {
        return Object.keys(o).join();
      }
    },
  ],
  "a right-hand side that deletes __proto__ cannot reach the setter": [
    true,
    () => {
      const o = {};
      o[dynamic("__proto__")] = (delete o.__proto__, []);
      return Object.getPrototypeOf(o) === Object.prototype;
    },
  ],
  "nor can a default in a pattern": [
    true,
    () => {
      const o = {};
      ({ a: o[dynamic("__proto__")] = (delete o.__proto__, []) } = {});
      return Object.getPrototypeOf(o) === Object.prototype;
    },
  ],
  "each operator coerces its key once": [
    "key,1,key,2,key,3,key,3",
    () => {
      const log = [];
      const [o, key] = [{ a: 1 }, { toString: () => (log.push("key"), "a") }];
      log.push((o[key] = 1));
      log.push((o[key] += 1));
      log.push(++o[key]);
      log.push(o[key]);
      return log.join();
    },
  ],
};

function define(name, expected, run, needs = []) {
  const source = `${visit}\nconst abc = ${abc}, dynamic = ${dynamic}, run = ${run};`;
  const exec = `same(run, ${JSON.stringify(expected)});`;
  const input = { file: "input.js", filename: "input.js", source };
  return { name, kind: "script", input, peers: [], exec, needs, binding: true };
}

const defineAll = (cases, needs) =>
  Object.entries(cases).map(([name, [expected, run]]) => define(name, expected, run, needs));

const cases = [
  ...Object.entries(DISTURBANCES).map(([name, [expected, disturb]]) => {
    const run = `() => [${SUBJECTS}].map((make) => visit(make(), ${disturb}))`;
    return define(
      name,
      SUBJECTS.map(() => expected),
      run,
    );
  }),
  ...defineAll(PROXY_CASES, ["Proxy"]),
  ...defineAll(ELEMENT_CASES),
  ...defineAll(WRITE_CASES),
];

module.exports = { cases };
