// Small programs in which sites overlap. Any operand of any guarded form may suspend, or hold
// another site or a function, and ../reentry.js calls each function again at every step.
//
// So that such a call has no effect, every object comes from `log(...)` or a parameter, and a
// function assigns only to its own variables.
const fc = require("fast-check");
const { links, unwatched } = require("./expressions");
const { build, construct, joined, js, nesting, often, pick, when, within } = require("./parts");
const { binding, given, patterns } = require("./patterns");

const OBJECTS = [
  "o",
  "heir",
  "list",
  "instance",
  "bare",
  "alien",
  "proxy",
  "nosy",
  "nosy",
  "frozen",
];

const plainObject = js`log(${pick(...OBJECTS)})`;
const ownKey = pick('"a"', '"b"', '"g"', '"0"');
const hiddenKey = pick('"__proto__"', '"constructor"', '"planted"', '"valueOf"');
const plainKey = js`log(${when((cx) => cx.hostile, fc.oneof(ownKey, ownKey, hiddenKey), ownKey)})`;

/** A class field has no variables of its own. */
const outsideFields = (part, otherwise) => when((cx) => !cx.isField, part, otherwise);

const suspended = (operand) =>
  build([operand, pick(0, 1)], ({ suspensions }, text, index) =>
    suspensions.length > 0 ? `(${suspensions.at(-index)} log(${text}))` : text,
  );

function operands(tie) {
  const [expression, object, key, member] = ["expression", "object", "key", "member"].map(tie);
  return {
    key: nesting("overlap", 3, [
      often(6, plainKey),
      often(3, pick("k", "k", "log(names).a")),
      often(3, suspended(key)),
      often(2, js`(0, ${construct("member", pick("log(names)"), key)})`),
      when((cx) => cx.watchesKeys, js`log(keyObject(${ownKey}))`, plainKey),
      js`(${expression}, ${key})`,
      outsideFields(js`(k = ${plainKey})`, plainKey),
    ]),

    object: nesting("overlap", 3, [
      often(6, plainObject),
      often(3, outsideFields(pick("x"), plainObject)),
      when((cx) => cx.hasThis, pick("this"), plainObject),
      often(3, suspended(object)),
      often(2, member),
      js`(0, ${tie("chain")})`,
      outsideFields(js`(x = ${plainObject})`, plainObject),
    ]),

    expression: nesting("overlap", 3, [
      often(2, plainObject),
      often(4, suspended(expression)),
      often(3, member),
      often(3, tie("form")),
      often(2, tie("closure")),
    ]),
  };
}

function forms(tie) {
  const [expression, object, key, member] = ["expression", "object", "key", "member"].map(tie);
  const { access, call, steps } = links(tie);
  const updated = construct("member", object, unwatched(key));
  const deleted = build([steps(0), access], (cx, rest, last) => [...rest, last]);
  const method = fc.oneof(pick('log("f")'), suspended(pick('log("f")')));
  const calling = build([method, call], (cx, text, last) => [{ kind: "key", text }, last]);
  const afterCall = build([call, steps(1)], (cx, first, rest) => [first, ...rest]);

  return {
    member: construct("member", object, key),

    chain: fc.oneof(
      often(4, construct("chain", object, steps(1))),
      often(2, construct("chain", object, calling)),
      construct("chain", pick("log(f)"), afterCall),
    ),

    form: fc.oneof(
      often(2, member),
      often(5, tie("chain")),
      often(4, js`(${member} = ${expression})`),
      often(3, js`(${updated} ${pick("+=", "**=", "||=", "&&=", "??=")} ${expression})`),
      fc.oneof(js`(${updated}++)`, js`(--${updated})`),
      js`(new (${construct("member", object, method)})(${expression}))`,
      construct("has", key, object),
      construct("chain", object, deleted, pick(true)),
      often(3, tie("destructuring")),
      fc.oneof(construct("ownTest", object, key), construct("assign", object, object)),
      js`[${member}, ${expression}]`,
      js`(${member} ${pick("&&", "||", "??", "===")} ${expression})`,
    ),
  };
}

function statements(tie) {
  const [form, object, statement] = ["form", "object", "statement"].map(tie);
  const pattern = binding(["p", "q", "r"], tie("pattern"));
  const head = build(
    [fc.oneof(often(3, pick("const q", "let q", "var q", "k")), tie("member"))],
    (cx, text) => ({ text }),
  );
  const declared = (join) =>
    build([pattern, object, statement], (cx, left, value, rest) =>
      join(left.text, given(cx, value, left), rest),
    );
  const capturing = (name) =>
    js`runLater(() => (0, ${construct("member", plainObject, pick(name, `log(${name})`))}));`;

  return {
    statement: nesting("statement", 2, [
      often(10, js`log(${form});`),
      often(2, js`${form};`),
      js`{ const v = ${form}; log(${form}, v); }`,
      declared((left, value, rest) => `{ const ${left} = ${value}; ${rest} log(p); }`),
      declared((left, value, rest) => `for (const ${left} of [${value}]) { ${rest} log(p); }`),
      js`${construct("loop", head, object)} { log(k); ${statement} }`,
      js`${construct("loop", pick({ text: "const name" }), object)} { ${capturing("name")} ${statement} }`,
      js`for (let name = "a"; name; name = name === "a" && "b") { ${capturing("name")} ${statement} }`,
      js`switch (${form}) { case ${form}: log(0); default: ${statement} }`,
      js`try { ${statement} } catch (error) { log(error.name); } finally { ${statement} }`,
    ]),
  };
}

/** What a function can be called, or can say, that gives it a role for some other tool. */
const CALLERS = ["useMemo", "memo", "runOnUI", "useAnimatedStyle"];
const METHODS = ["tool.evaluate", "tool.execute", "tool.hoisted"];
const PROLOGUES = ["useThing();", "useThing();", '"worklet";', '"use memo";'];

const KINDS = [
  { before: "", star: "", suspensions: [] },
  { before: "", star: "*", suspensions: ["yield"] },
  { before: "async", star: "", suspensions: ["await"] },
  { before: "async", star: "*", suspensions: ["yield", "await"] },
];

function closures(tie) {
  const [form, statement] = ["form", "statement"].map(tie);
  const caller = fc.oneof(often(3, pick("run")), pick(...CALLERS, ...METHODS));
  const name = fc.oneof(often(2, pick("inner")), pick("Widget", "useWidget"));
  const prologue = fc.oneof(often(3, pick("")), pick(...PROLOGUES));
  const body = js`${prologue} ${joined(statement, " ", 1, 2)} return log(x, k, y, z);`;
  const withPattern = build(
    [binding(["z"], tie("pattern")), plainObject],
    (cx, left, value) => `, ${left.text} = ${given(cx, value, left)}`,
  );
  const last = fc.oneof(
    often(4, pick(", z")),
    often(2, js`, z = log(${form})`),
    // Lowered to ES5, a generator matches such a pattern late: see docs/limits.md.
    when((cx) => cx.isGenerator, pick(", z"), withPattern),
  );
  const parameters = within({ suspensions: [] }, js`x, k, y${last}`);
  const args = js`${plainObject}, ${plainKey}`;

  /** `make(kind)` is a function of that kind. */
  const ofKinds = (indices, changes, make) =>
    fc.oneof(
      ...indices.map((index) => {
        const { before, star, suspensions } = KINDS[index];
        return within(
          { isField: false, isGenerator: star !== "", suspensions, ...changes },
          make(pick(before), pick(star)),
        );
      }),
    );
  const ANY = [0, 0, 1, 1, 2, 2, 3];
  const plain = (changes) =>
    ofKinds(
      ANY,
      changes,
      (before, star) => js`${before} function${star} ${name}(${parameters}) { ${body} }`,
    );
  const strict = ofKinds(
    ANY,
    { hasThis: true, strict: true },
    (before, star) => js`${before} function${star} ${name}(x, k, y, z) { "use strict"; ${body} }`,
  );
  const arrow = ofKinds(
    [0, 2],
    { hasThis: false },
    (before) => js`${before} (${parameters}) => ${fc.oneof(js`{ ${body} }`, js`log(z, ${form})`)}`,
  );
  const method = ofKinds(
    ANY,
    { hasThis: true, strict: true },
    (before, star) => js`${before} ${star}m(${parameters}) { ${body} }`,
  );

  const inClass = { suspensions: [], hasThis: false, strict: true };
  const field = within({ ...inClass, isField: true }, js`log(${form})`);
  const block = within(
    { ...inClass, isField: false },
    js`var x = ${plainObject}, k = ${plainKey}, y; ${statement}`,
  );
  const called = plain({ hasThis: false });

  return {
    closure: fc.oneof(
      often(4, js`${caller}(${plain({ hasThis: true })})`),
      often(2, js`${caller}(${strict})`),
      often(3, js`${caller}(${arrow})`),
      js`run(class { static ${method} }.m)`,
      js`run(((Made) => () => void new Made())(class { a = ${field}; #b = ${field}; }))`,
      js`(class { static a = ${field}; static { ${block} } }, ${plainObject})`,
      // A minifier can move these into the code around them.
      js`(settle((${fc.oneof(called, arrow)})(${args})), ${plainObject})`,
    ),

    /** A function beside the sites of the code that declares it. */
    neighbour: build([called, args, args, caller], (cx, text, first, second, use) => {
      const [, callee] = /(\w+)\(/.exec(text);
      return `${text} settle(${callee}(${first}), ${callee}(${second})); ${use}(${callee});`;
    }),
  };
}

const { closure, neighbour, statement } = fc.letrec((tie) => ({
  ...operands(tie),
  ...forms(tie),
  ...patterns(tie),
  ...statements(tie),
  ...closures(tie),
}));

const overlaps = within(
  { suspensions: [] },
  js`var x = log(o), k = log("a"), y;
${fc.oneof(often(3, js`${closure};`), neighbour)}
${fc.oneof(pick(""), statement)}
log(x, k, y);`,
);

module.exports = { overlaps };
