// Runs a program in a fresh realm, and returns all that can be seen of it.
const { readFileSync } = require("node:fs");
const vm = require("node:vm");
const { createModel, isNative, textOf } = require("./model");
const { reentry } = require("./reentry");
const { world } = require("./world");

const REENTRY = new vm.Script(`"use strict"; (${reentry})`);
const RUNTIME = new vm.Script(
  `(function (exports, module) {${readFileSync(require.resolve("ownkey/runtime"), "utf8")}\n})`,
);
const WORLD = new vm.Script(`"use strict"; (${world})`);
const FOREIGN = new vm.Script("() => ({ object: {}, objectPrototype: Object.prototype })");

/** Returns { log, interventions }. The log ends with the state of the world's objects. */
function observe(code, { hostile, kind }) {
  return watch(createRealm(), asScript(code, kind), hostile);
}

/** The log of each function in the `cases` that `code` sets. They share a realm, but no objects. */
function observeCases(code, { kind }) {
  const realm = createRealm();
  vm.runInContext(asScript(code, kind), realm.context);
  return Array.from(realm.context.cases, (_, index) => watch(realm, `cases[${index}]()`).log);
}

/** With inline helpers a module imports nothing, so a strict function can stand in for it. */
const asScript = (code, kind) =>
  kind === "module" ? `(function () { "use strict";\n${code}\n})()` : code;

function createRealm() {
  const globals = { console: { warn() {} }, require: () => runtimeIn(context) };
  const context = vm.createContext(globals, { microtaskMode: "afterEvaluate" });
  return { context, createForeign: FOREIGN.runInNewContext() };
}

function watch({ context, createForeign }, script, hostile) {
  const log = [];
  const names = new Map();
  const foreign = createForeign();
  const record = (values) =>
    log.push(Array.from(values, (value) => describe(value, names)).join(" "));
  const realm = WORLD.runInContext(context)({
    reentry: REENTRY.runInContext(context)(record),
    name: (title, object) => (names.set(object, title), object),
    renew: (value) => model.renew(value),
    foreign,
    hostile,
    isNative,
    textOf,
  });
  names.set(realm.Object.prototype, "Object.prototype");
  names.set(realm.global, "global");
  const model = createModel({
    box: realm.box,
    objectPrototypes: [realm.Object.prototype, foreign.objectPrototype],
    arrayPrototypes: [realm.Array.prototype],
  });
  context.$ = model;

  try {
    vm.runInContext(script, context, { timeout: 60_000 });
  } catch (error) {
    log.push(`stopped by ${error.name}`);
    vm.runInContext("", context);
  }
  for (const node of realm.nodes) {
    const prototype = describe(Object.getPrototypeOf(node), names, 0);
    log.push(`${names.get(node)} is ${contents(node, names, 1)} and inherits ${prototype}`);
  }
  return { log, interventions: model.interventions() };
}

function runtimeIn(context) {
  const module = { exports: {} };
  RUNTIME.runInContext(context)(module.exports, module);
  return module.exports;
}

/** Runs none of the program's code. */
function describe(value, names, depth = 2) {
  if (names.has(value)) return names.get(value);
  if (Object(value) !== value) return `${typeof value}:${String(value)}`;
  if (typeof value !== "function") return depth > 0 ? contents(value, names, depth - 1) : "object";
  const own = (key) => describe(Object.getOwnPropertyDescriptor(value, key)?.value, names, 0);
  return `function(${own("name")} ${own("length")})`;
}

function contents(object, names, depth) {
  const properties = Reflect.ownKeys(object).map((key) => {
    const { value, get, enumerable } = Object.getOwnPropertyDescriptor(object, key);
    const shown = get ? "accessor" : describe(value, names, depth);
    return `${enumerable ? "" : "~"}${String(key)}=${shown}`;
  });
  return `{${properties.join(",")}}`;
}

module.exports = { observe, observeCases };
