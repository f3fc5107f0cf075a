// What people write today, applied throughout a library, to compare ownkey with:
//   for (k in o) ...   =>   for (k of Object.keys(o ?? {})) ...
//   o[k]               =>   getOwn(o, k)
// Writes, method calls (also by `call` and `apply`), optional chains, patterns and `in` are kept.
const { template, transformSync, types: t } = require("@babel/core");

/** The reads that a library cannot run without, because they reach a prototype on purpose. */
const CONCESSIONS = {
  ramda: ["target[method]"],
  vue: ["arr[method]"],
  handlebars: ["this[object.type]", "this[node.type]"],
};

// `{}.constructor`, because lodash has a variable named Object.
const HELPERS = `
  var byHandKeys = {}.constructor.keys, byHandOwns = {}.hasOwnProperty;
  function byHandGetOwn(object, key) {
    return byHandOwns.call(object, key) ? object[key] : undefined;
  }`;

function guardByHand(source, sourceType, libraryName) {
  const conceded = CONCESSIONS[libraryName] ?? [];
  const visitor = {
    ForInStatement: {
      exit(path) {
        const { left, right, body } = path.node;
        path.replaceWith(t.forOfStatement(left, keysOf({ OBJECT: right }), body));
        path.skip();
      },
    },
    MemberExpression: {
      exit(path) {
        const { object, property, start, end } = path.node;
        if (!isDynamicRead(path) || conceded.includes(source.slice(start, end))) return;
        path.replaceWith(t.callExpression(t.identifier("byHandGetOwn"), [object, property]));
        path.skip();
      },
    },
    Program: {
      exit: (path) => void path.node.body.unshift(...template.statements.ast(HELPERS)),
    },
  };
  return transformSync(source, {
    sourceType,
    babelrc: false,
    configFile: false,
    compact: false,
    plugins: [() => ({ visitor })],
  }).code;
}

const keysOf = template.expression("byHandKeys(OBJECT ?? {})");

function isDynamicRead({ node, key, parentPath }) {
  if (!node.computed || t.isLiteral(node.property) || t.isSuper(node.object)) return false;
  const isTarget =
    (key === "left" && !parentPath.isBinary()) ||
    (key === "value" && parentPath.parentPath.isObjectPattern()) ||
    parentPath.isArrayPattern() ||
    parentPath.isRestElement() ||
    parentPath.isUpdateExpression() ||
    parentPath.isUnaryExpression({ operator: "delete" });
  const isCalled =
    key === "callee" ||
    key === "tag" ||
    (key === "object" && ["call", "apply"].includes(parentPath.node.property.name));
  return !isTarget && !isCalled;
}

module.exports = { guardByHand, CONCESSIONS };
