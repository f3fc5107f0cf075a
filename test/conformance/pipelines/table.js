// Every guarded form in every place, and with a suspension in each of its operands. The cases are
// functions that run among the globals of ../properties/world.js, and meet no hidden key.

/** O is an object, K a key, M the key of a method, and V a value. */
const EXPRESSIONS = [
  "O[K]",
  "O[K][K]",
  "[O[K], V]",
  "O[M](V)",
  "O[K].f(V)",
  "O[K][M](V)",
  "new O[M](V)",
  "O[M]`${V}`",
  "O?.[K]",
  "O?.a[K]",
  "O?.[K]?.[K]",
  "O.z?.[K][K]",
  "O?.[M](V)",
  "(O?.[M])(V)",
  "O[M]?.(V)[K]",
  "O?.f(V)[K]",
  "log(f)?.(V)[K]",
  "K in O",
  "delete O[K][K]",
  "delete O?.a[K].b",
  "O.hasOwnProperty(K)",
  "O?.a.hasOwnProperty(K)",
  "Object.assign(O, O)",
  "O[K] = V",
  "O[K] = O[K] = V",
  "O[K] += V",
  "O[K] &&= V",
  "O[K] ??= V",
  "O[K]++",
  "[O[K] = V] = [void 0]",
  "({ z: O[K] = V } = O)",
  "({ [K]: O[K], [K]: O[K] } = O)",
];

const STATEMENTS = [
  "const { [K]: p } = O; log(p);",
  "const { z: p = V, [K]: q, [K]: { [K]: r } } = O; log(p, q, r);",
  "const { [K]: p, ...q } = O; log(p, q);",
  "const [p, { [K]: q } = V] = [V]; log(p, q);",
  "for (const p in O) log(p, V);",
  "for (var p in O) for (var q in O) log(p, q, V);",
  "for (const p in O) runLater(() => log(o)[log(p)]), V;",
  "for (O[K] of [V, V]);",
  "for (const { [K]: p } of [O, O]) log(p, V);",
  "try { throw O; } catch ({ [K]: p }) { log(p); }",
  "switch (O[K]) { case O[K]: log(0); default: log(1); }",
];

const SLOT = /\b[OKMV]\b/g;

/** Neighbouring keys differ, so that a key that has been overwritten shows. */
function fill(form, object, change = (text) => text) {
  let [slots, keys] = [0, 0];
  const plain = {
    O: () => `log(${object})`,
    K: () => `log("${"ab0"[keys++ % 3]}")`,
    M: () => 'log("f")',
    V: () => "log(instance)",
  };
  return form.replace(SLOT, (slot) => change(plain[slot](), slots++));
}

/** Sites that take a temporary of each kind. */
const OTHER_SITES = 'log(bare)[log("g")], log(f)?.(o)[log("1")], log(heir)?.b[log("g")]';

/** One operand ends with its suspension, and the other goes on after it. */
const SUSPENDING = {
  yield: {
    operand: (text) => `(yield log(${OTHER_SITES}, ${text}))`,
    place: (body) => `settle((function* () { ${body} })());`,
  },
  await: {
    operand: (text) => `log(await log(${OTHER_SITES}, ${text}))`,
    place: (body) => `settle((async () => { ${body} })());`,
  },
};

/** Each is (statements) => a function's body. */
const BODIES = {
  "a function": (body) => `run(function () { ${body} });`,
  "a static block": (body) => `run(() => void class { static { ${body} } });`,
  "a closure in a loop": (body) =>
    `for (let turn = 0; turn < 2; turn++) runLater(() => { log(turn); ${body} });`,
  "a hook's caller": (body) => `function useMore() { useThing(); ${body} } run(useMore);`,
  "a hook's strict caller": (body) =>
    `function plain() { "use strict"; useThing(); ${body} } run(plain);`,
  "a hook with a pattern": (body) => `
    function useMore(x, k, { [log("a")]: z } = log(o)) { useThing(); let y; ${body} log(y, z); }
    run(useMore);`,
  "a sent function": (body) => `tool.evaluate(() => { ${body} });`,
  "a strict sent function": (body) => `tool.execute(function () { "use strict"; ${body} });`,
  "a worklet": (body) => `runOnUI(() => { ${body} });`,
};

/** Each is (expression) => a function's body. The code around the place has sites too. */
const PLACES = {
  "a default": (value) => `
    const outer = log(nosy);
    function inner(x, k, z = ${value}) { return log(z, log(outer)[log("g")]); }
    run(inner);
    log(inner(), inner(), outer[log("b")]);`,
  "a sent function's default": (value) => `tool.evaluate((x, k, z = ${value}) => log(z));`,
  "a sent generator's default": (value) =>
    `tool.evaluate(function* (x, k, z = ${value}) { log(z, (yield ${value}), (yield o)[log("a")]); });`,
  "a field": (value) => `
    class Made { z = log(${value}); }
    run(() => void new Made());
    log(log(nosy)[log("b")]);`,
  "a static field": (value) => `run(() => void class { static z = log(${value}); });`,
  "a computed method": (value) => `run(() => void class { [(log(${value}), "m")]() {} });`,
};

const asStatement = (form) => (STATEMENTS.includes(form) ? form : `log(${form});`);

/** A frozen object shows whether a write is strict. */
const objectsFor = (form) =>
  /\] \S*=|\+\+|: O|\(O\[K\] of|delete/.test(form) ? ["nosy", "frozen"] : ["nosy"];

function* casesOf(form) {
  for (const [word, { operand, place }] of Object.entries(SUSPENDING)) {
    for (const position of form.match(SLOT).keys()) {
      const suspend = (text, index) => (index === position ? operand(text) : text);
      const body = place(fill(asStatement(form), "nosy", suspend));
      yield { title: `${form} with ${word} in operand ${position + 1}`, body };
    }
  }
  for (const object of objectsFor(form)) {
    const titled = (name, body) => ({ title: `${form} on ${object} in ${name}`, body });
    for (const [name, place] of Object.entries(BODIES)) {
      yield titled(name, place(fill(asStatement(form), object)));
    }
    for (const [name, place] of STATEMENTS.includes(form) ? [] : Object.entries(PLACES)) {
      yield titled(name, place(fill(form, object)));
    }
  }
}

const CASES = [...EXPRESSIONS, ...STATEMENTS].flatMap((form) => [...casesOf(form)]);

/** One file that holds these cases. */
const sourceOf = (cases) =>
  `globalThis.cases = [\n${cases.map(({ body }) => `function () { ${body} }`).join(",\n")}\n];`;

module.exports = { CASES, sourceOf };
