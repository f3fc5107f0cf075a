// `--all-loops` on loops whose bodies change their subjects, and whose keys are seen elsewhere.
const vm = require("node:vm");
const fc = require("fast-check");
const { settings } = require("../properties/settings");
const { mendChosen, Tally } = require("./mending");

const pick = (...items) => fc.constantFrom(...items);
const spelt = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const subject = pick(
  ...["given", "local", "outer", "shared", "this", "this.o", "h.o", "h[name]", "h.fresh"],
  ...["make()", "arguments[0]", "(log(0), local)", "local || given", "null", '"ab"'],
);
const head = pick("const k", "let k", "var k", "var k", "k", "(k)", "seen", "last");

const action = pick(
  ...["log(key)", "log(key)", "given = other", "local = other", "[local] = [other]"],
  ...["arguments[0] = other", "this.o = other", "delete h.o", "h[name] = other", "h = {}"],
  ...["Reset()", "replaceLocal()", "replaceShared()", 'eval("local = other")', "delete first.b"],
  ...["kept.push(function () { return key })", "if (key === 'a') continue", "(log)(key)"],
  ...["if (key === 'b') break", "{ let local = other; log(local.z) }", "let given = other"],
  ...[
    "var source = 1, candidate = 2",
    "let Object = 1",
    "log(`1\n  2`)",
    "if (depth++ < 1) again()",
  ],
);
const opening = pick("", "", "", "if (!hasValue(first, key)) continue\n");
const place = pick(
  ...["LOOP", "LOOP", "if (name) LOOP", "if (!name) log(1)\nelse\n  LOOP", "top: LOOP"],
  ...[
    "switch (1) {\ncase 1:\n  LOOP\n}",
    "with (scope) LOOP",
    "for (var k in first) { LOOP\nlog(k) }",
  ],
  ...["try { LOOP } finally { log(k) }", "LOOP\nlog(k)", "LOOP\nlog(readK())"],
);

const { loop } = fc.letrec((tie) => ({
  loop: fc
    .tuple(
      head,
      subject,
      fc.oneof(
        { maxDepth: 2 },
        spelt`{\n  ${opening}log(key);\n  ${action};\n  ${action}\n}`,
        spelt`{ ${action}; log(key) }`,
        spelt`${pick("", "\n  ")}log(key, ${pick("local = other", "Reset()", "0")})`,
        spelt`${pick("", "\n  ")}${tie("loop")}`,
      ),
    )
    .map(([left, right, body]) => {
      const key = left.replace(/^\w+ |[()]/g, "");
      return `for (${left} in ${right}) ${body.replace(/\bkey\b/g, key)}`;
    }),
}));

const placed = fc.tuple(place, loop).map(([around, text]) => around.replace("LOOP", () => text));

/** A closure is only there if it is used, or it would keep every loop from the plain mend. */
function inFunction([statements, ending]) {
  const body = statements.join(`${ending}\n`);
  const closures = [
    "function replaceLocal() { local = other }",
    "function readK() { return k }",
  ].filter((each) => body.includes(/\w+(?=\()/.exec(each)[0]));
  return `var outer = first, seen${ending}
function Reset() { outer = other; h.o = other }
function hasValue(o, key) { return o[key] !== undefined }
function main(given) {
  var local = first, k${ending}
  ${[...closures, body].join("\n")}
}
drive(main, function () { return seen })${ending}
`;
}

const program = fc
  .tuple(fc.array(placed, { minLength: 1, maxLength: 2 }), pick("", ";"))
  .map(inFunction)
  .chain((text) => pick(text, `(function () {\n${text}})()`))
  .filter(isValid);

function isValid(text) {
  try {
    return Boolean(new vm.Script(text));
  } catch {
    return false;
  }
}

/** Another script of the same page. It is never mended. */
const WORLD = `
  var lines = [], kept = [], depth = 0, name = "o", last, scope = { source: 0, candidate: 0 };
  var log = (value) => lines.push(String(value)), make = () => (log("made"), first);
  var first = { __proto__: { inherited: 1 }, a: 1, b: 2 }, other = { z: 1, inherited: 2 };
  var shared = first, replaceShared = () => (shared = other), again;
  var h = { o: first, get fresh() { return log("got"), { ...first }; } };
  function drive(main, readSeen) {
    again = () => main.call({ __proto__: { inherited: 1 }, o: first, p: 1 }, first);
    try { again(); } catch (error) { log(error.name); }
    [...kept, readSeen, () => last].forEach((read) => log(read()));
  }`;

function run(code) {
  const realm = vm.createContext();
  vm.runInContext(WORLD, realm);
  vm.runInContext(code, realm);
  return [...realm.lines];
}

test("generated loops behave as guarded ones do, and a second run finds nothing", () => {
  const tally = new Tally();
  fc.assert(
    fc.property(program, (source) => {
      const comparison = mendChosen(source, "/a.js", {}, "--all-loops");
      const { mended, guarded } = comparison;
      tally.add(comparison);
      expect([mended, run(mended)]).toEqual([mended, run(guarded)]);
      expect(mendChosen(mended, "/a.js", {}, "--all-loops").mended).toBe(mended);
    }),
    { ...settings, numRuns: settings.numRuns * 5 },
  );
  tally.expect({ leastMended: settings.numRuns * 5, mostRefused: 0.05 });
});
