// The checks are handed a twin that is naive on purpose, with one fault at a time.
const { template, transformSync, types: t } = require("@babel/core");
const fc = require("fast-check");
const { overlapping } = require("../properties/programs");
const { FILES, judgeCases, keepsPrograms } = require("./checks");
const { after, TOOLS } = require("./routes");
const { CASES } = require("./table");
const { verdict } = require("./verdict");

const expression = template.expression.ast;

/** `rewrite(member, path)` gives the new parts of `o[k]`. The guard `at` only asks its question. */
const naive =
  (rewrite) =>
  (source, { sourceType }) => {
    function exit(path) {
      if (path.node.computed) Object.assign(path.node, rewrite(path.node, path));
    }
    const plugins = [{ visitor: { MemberExpression: { exit } } }];
    const options = { babelrc: false, configFile: false, sourceType, plugins };
    return `${transformSync(source, options).code}
    function at(object) { Object.hasOwn(Object(object), "a"); return object; }`;
  };

/** `at(o, key = k)[key]`, where `key` is a `var` of the function that `ownerOf` chooses. */
const withTemporary = (nameOf, ownerOf) =>
  naive(({ object, property }, path) => {
    const [name, owner] = [nameOf(path), ownerOf(path) ?? path.scope.getProgramParent().path];
    if (!owner.scope.hasOwnBinding(name)) owner.scope.push({ id: t.identifier(name) });
    return {
      object: expression`at(${object}, ${name} = ${property})`,
      property: t.identifier(name),
    };
  });

const perSite = (path) => path.scope.generateUid("key");
const shared = () => "key";
/** A parameter cannot see the variables of the body, so it gets those of the function around it. */
const bodyAround = (path) =>
  path.find((each) => each.key === "body" && each.parentPath.isFunction())?.parentPath;

/** The write happens in a helper, which is strict whatever the site is. */
const strictWrites = naive(({ object, property }) => ({
  object: expression`((o, k) => ({ get v() { return o[k]; }, set v(x) { "use strict"; o[k] = x; } }))(${object}, ${property})`,
  property: t.stringLiteral("v"),
}));

const routeOf = (twin, name) =>
  after(
    twin,
    TOOLS.find((tool) => tool.name === name),
  );

function wrongTitles(twin, tool, pattern) {
  const cases = CASES.filter(({ title }) => pattern.test(title));
  expect(cases).not.toEqual([]);
  return judgeCases(routeOf(twin, tool), cases, FILES["a script"]).wrong.map(({ title }) => title);
}

test("a temporary that a function's sites share is caught once it is lowered", () => {
  const suspended = /^O\[K\] = V with (yield|await) in operand 3/;
  expect(wrongTitles(withTemporary(shared, bodyAround), "nothing", suspended)).toEqual([]);
  expect(wrongTitles(withTemporary(perSite, bodyAround), "SWC's ES5", suspended)).toEqual([]);
  expect(wrongTitles(withTemporary(shared, bodyAround), "SWC's ES5", suspended)).toHaveLength(2);
});

test("a temporary that a suspending key is stored in is caught by preset-env", () => {
  const suspended = /^O\[K\] with yield in operand 2/;
  expect(wrongTitles(withTemporary(perSite, bodyAround), "nothing", suspended)).toEqual([]);
  expect(wrongTitles(withTemporary(perSite, bodyAround), "preset-env", suspended)).toHaveLength(1);
});

test("a temporary that calls share is caught, in a default and in a field", () => {
  const places = /^O\[K\] on nosy in a (function|default|field)$/;
  expect(wrongTitles(withTemporary(perSite, bodyAround), "nothing", places)).toEqual([
    "O[K] on nosy in a default",
    "O[K] on nosy in a field",
  ]);
});

test("a write that loses its sloppiness is caught", () => {
  expect(wrongTitles(strictWrites, "nothing", /^O\[K\] = V on frozen in a hook.s/)).toEqual([
    "O[K] = V on frozen in a hook's caller",
  ]);
});

test("generated programs catch a shared temporary", () => {
  // The naive twin hides no key.
  const harmless = overlapping.filter(({ hostile }) => !hostile);
  const check = (twin) =>
    fc.check(keepsPrograms(routeOf(twin, "SWC's ES5"), harmless), {
      seed: 1,
      numRuns: 20,
      endOnFailure: true,
    });
  expect(check(naive(() => ({}))).failed).toBe(false);
  expect(check(withTemporary(shared, bodyAround)).errorInstance?.code).toBe("ERR_ASSERTION");
});

test.each([
  ["right", "abc", "cba"],
  ["wrong", "abd", "abc"],
  ["excused", "bac", "acb"],
  ["wrong", "abd", "acb"],
  ["excused", "abd", "abe"],
  ["wrong", "adc", "abe"],
  ["wrong", "ab", "abc"],
])("for abc, the verdict is %s on %s, where the tool alone gives %s", (expected, actual, alone) => {
  expect(verdict([..."abc"], [...actual], () => [...alone])).toBe(expected);
});
