// Properties that cannot fail prove nothing, so each is handed transforms that are wrong on purpose.
// They spoil the source before the real twin sees it, and so do not depend on what the twin emits.
const { template, transformSync, types: t } = require("@babel/core");
const fc = require("fast-check");
const { twins } = require("../../support/twins");
const { hostsAlone } = require("../hosts");
const { agrees, properties } = require("./properties");

const ORIGINAL = "with no hidden key, behaves as the original";
const MODEL = "with hidden keys, behaves as the model";
const OVERLAPS = "with sites that overlap, behaves as the model";
const COUNTERS = "guards every counter that can stop being a number";
const REPORT = "in report mode, behaves as the original";
const TWICE = "changes nothing the second time";

const expression = template.expression.ast;

const withOptions = (changes) => (source, settings) =>
  twins.babel(source, { ...settings, options: { ...settings.options, ...changes } });

/** Calls `spoil(node, path)` once for each node of `type`. What it returns replaces the node. */
const spoiling = (type, spoil) => (source, settings) => {
  function exit(path) {
    const replacement = spoil(path.node, path);
    if (replacement) path.container[path.key] = replacement;
  }
  const { sourceType } = settings;
  const plugins = [{ visitor: { [type]: { exit } } }];
  const { code } = transformSync(source, {
    babelrc: false,
    configFile: false,
    sourceType,
    plugins,
  });
  return twins.babel(code, settings);
};

const spoilingReads = (spoil) =>
  spoiling("MemberExpression", (node, { key, parent, parentPath }) => {
    const isValue = parentPath.isCallExpression() && key !== "callee";
    return node.computed && (isValue || parent.object === node) && spoil(node);
  });

const BROKEN = [
  [
    "evaluates a key twice",
    ORIGINAL,
    spoilingReads(
      ({ object, property }) => expression`${object}[(${t.cloneNode(property)}, ${property})]`,
    ),
  ],
  [
    "evaluates the key before the object",
    ORIGINAL,
    spoilingReads(
      ({ object, property }) => expression`((key, object) => object[key])(${property}, ${object})`,
    ),
  ],
  [
    "coerces a key twice",
    ORIGINAL,
    spoilingReads(
      ({ object, property }) => expression`${object}[((key) => ([][key], key))(${property})]`,
    ),
  ],
  [
    "shares one temporary between nested reads",
    OVERLAPS,
    spoilingReads(
      ({ object, property }) =>
        expression`(globalThis.held = ${object}, globalThis.named = ${property}, held[named])`,
    ),
  ],
  [
    "loses `this` in a call",
    ORIGINAL,
    spoiling(
      "CallExpression",
      (node) => void (node.callee.computed && (node.callee = expression`0, ${node.callee}`)),
    ),
  ],
  [
    "does not short-circuit a chain",
    ORIGINAL,
    spoiling("OptionalMemberExpression", (node) => void (node.optional = false)),
  ],
  [
    "drops strict mode",
    ORIGINAL,
    spoiling("Directive", (node) => void (node.value = t.directiveLiteral(""))),
  ],
  [
    "shares a loop's binding between turns",
    ORIGINAL,
    spoiling(
      "ForInStatement",
      (node) =>
        t.isIdentifier(node.left.declarations?.[0].id, { name: "q" }) && {
          ...node,
          left: t.identifier("q"),
        },
    ),
  ],
  [
    "visits a key that has been deleted",
    MODEL,
    spoiling(
      "ForInStatement",
      (node) =>
        void (node.right = expression`Object.fromEntries(Object.keys(${node.right} ?? 0).map((key) => [key]))`),
    ),
  ],
  ["guards no lookup", MODEL, withOptions({ lookups: "off" })],
  ["guards no loop", MODEL, withOptions({ loops: "off" })],
  ["hides a user's prototypes", MODEL, withOptions({ lookups: "own" })],
  ["never sorts", MODEL, withOptions({ order: "standard" })],
  [
    "misses `in`",
    MODEL,
    spoiling(
      "BinaryExpression",
      ({ operator, left, right }) =>
        operator === "in" &&
        expression`((key, object) => Reflect.has(object, key))(${left}, ${right})`,
    ),
  ],
  [
    "misses patterns",
    MODEL,
    spoiling("ObjectPattern", ({ properties }) =>
      properties.forEach((each) => void t.addComment(each, "leading", "ownkey: lookups=off")),
    ),
  ],
  [
    "trusts any variable named i",
    COUNTERS,
    spoilingReads(
      ({ object, property }) => property.name === "i" && expression`Reflect.get(${object}, i)`,
    ),
  ],
  [
    "trusts `+`",
    COUNTERS,
    spoilingReads(
      ({ object, property }) =>
        property.operator === "+" && expression`Reflect.get(${object}, ${property})`,
    ),
  ],
  ["enforces in report mode", REPORT, withOptions({ mode: "enforce" })],
  [
    "guards its own output",
    TWICE,
    (source, settings) => twins.babel(source.replaceAll("_ownkey", "_earlier"), settings),
  ],
];

/** The property must fail on what a program did, and not because the broken transform threw. */
function expectCaught(property) {
  const { errorInstance } = fc.check(property, { seed: 1, numRuns: 500, endOnFailure: true });
  expect(errorInstance?.code).toBe("ERR_ASSERTION");
}

test.each(BROKEN)("catches a transform that %s", (_, name, twin) => {
  expectCaught(properties[name](twin, hostsAlone.babel));
});

test.each([ORIGINAL, MODEL, OVERLAPS, COUNTERS])("control, spoiling nothing: %s", (name) => {
  const unspoiled = spoilingReads(() => undefined);
  fc.assert(properties[name](unspoiled, hostsAlone.babel), { seed: 1, numRuns: 20 });
});

test("catches twins that disagree", () => {
  expectCaught(agrees(withOptions({ loops: "own" }), twins.babel));
});
