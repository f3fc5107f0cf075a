// Runs a program in a fresh realm, and returns all that can be seen of it.
const vm = require("node:vm");
const { createModel } = require("./model");
const { world } = require("./world");

const WORLD = new vm.Script(`"use strict"; (${world})`);
const FOREIGN = new vm.Script("({ object: {}, objectPrototype: Object.prototype })");

/** Returns { log, interventions }. The log ends with the state of the world's objects. */
function observe(code, { hostile, kind }) {
  const log = [];
  const names = new Map();
  const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
  const foreign = FOREIGN.runInNewContext();
  const realm = WORLD.runInContext(context)({
    record: (values) => log.push(Array.from(values, (value) => describe(value, names)).join(" ")),
    name: (title, object) => (names.set(object, title), object),
    renew: (value) => model.renew(value),
    foreign,
    hostile,
  });
  names.set(realm.Object.prototype, "Object.prototype");
  names.set(vm.runInContext("this", context), "global");
  const model = createModel({
    box: realm.box,
    objectPrototypes: [realm.Object.prototype, foreign.objectPrototype],
    arrayPrototypes: [realm.Array.prototype],
  });
  Object.assign(context, { $: model, console: { warn() {} } });

  // With inline helpers a module imports nothing, so a strict function can stand in for it.
  const script = kind === "module" ? `(function () { "use strict";\n${code}\n})()` : code;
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

module.exports = { observe };
