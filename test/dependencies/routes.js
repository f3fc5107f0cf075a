// Calls with which an old release writes `value` to something that all code shares. `path` is the
// way there from `data`.

const nested = (path, value) =>
  JSON.parse(path.reduceRight((json, key) => `{"${key}":${json}}`, JSON.stringify(value)));

/** By the release that testbed/dependencies installs under the name. */
const CALLS = {
  "lodash merge": (data, path, value) => require("old-lodash").merge(data, nested(path, value)),
  "lodash set": (data, path, value) => require("old-lodash").set(data, path, value),
  minimist: (data, path, value) => require("old-minimist")([`--${path.join(".")}`, `${value}`]),
  "yargs-parser": (data, path, value) =>
    require("old-yargs-parser")([`--a.${path.join(".")}`, `${value}`]),
  "set-value": (data, path, value) => require("old-set-value")(data, path.join("."), value),
  "mixin-deep": (data, path, value) => require("old-mixin-deep")(data, nested(path, value)),
  "merge-deep": (data, path, value) => require("old-merge-deep")(data, nested(path, value)),
  "deep-extend": (data, path, value) => require("old-deep-extend")(data, nested(path, value)),
  "defaults-deep": (data, path, value) => require("old-defaults-deep")(data, nested(path, value)),
  extend: (data, path, value) => require("old-extend")(true, data, nested(path, value)),
  hoek: (data, path, value) => require("old-hoek").merge(data, nested(path, value)),
  "dot-prop": (data, path, value) => require("old-dot-prop").set(data, path.join("."), value),
  "object-path": (data, path, value) =>
    require("old-object-path").withInheritedProps.set(data, path, value),
  ini: (data, path, value) =>
    require("old-ini").parse(`[${path.slice(0, -1).join(".")}]\n${path.at(-1)} = ${value}`),
  y18n(data, path, value) {
    const translator = require("old-y18n")({ updateFiles: false });
    translator.setLocale(path[0]);
    translator.updateLocale(nested(path.slice(1), value));
  },
  flat: (data, path, value) => require("old-flat").unflatten({ [path.join(".")]: value }),
  jsonpointer: (data, path, value) =>
    require("old-json-pointer").set(data, `/${path.join("/")}`, value),
  immer(data, path, value) {
    const { applyPatches, enablePatches } = require("old-immer");
    enablePatches();
    return applyPatches(data, [{ op: "add", path, value }]);
  },
  dset: (data, path, value) => require("old-dset")(data, path, value),
  merge: (data, path, value) => require("old-merge").recursive(data, nested(path, value)),
  pathval: (data, path, value) => require("old-pathval").setPathValue(data, path.join("."), value),
};

/** The paths, by where they lead. The last key of "__proto__" alone is set to an object. */
const KINDS = {
  "New key": ["__proto__.polluted", "constructor.prototype.polluted"],
  Overwrite: ["__proto__.toString", "constructor.keys"],
  "Array, Date": ["list.__proto__.polluted", "date.__proto__.polluted"],
  Class: ["instance.__proto__.method", "instance.constructor.prototype.polluted"],
  Swap: ["__proto__"],
  Method: ["toString.call", "hasOwnProperty.call", "list.slice.call"],
};

const PATHS = Object.values(KINDS).flat();

/** Tries each path in each call, undoes what it wrote, and gives the pairs that got through. */
function openRoutes(calls, paths) {
  class Model {
    method() {}
  }
  const { hasOwnProperty, toString } = Object.prototype;
  const prototypes = [Object, Array, Date, Model].map(({ prototype }) => prototype);
  const shared = [Object, ...prototypes, hasOwnProperty, toString, Array.prototype.slice];

  function attempt(call, path, value) {
    const data = { list: [], date: new Date(0), instance: new Model() };
    try {
      return [data, call(data, path, value)];
    } catch {
      // A route that throws is judged by what it has written, as any other.
      return [data];
    }
  }

  /** The objects that the call gave back, and the shared ones on which it changed `key`. */
  function observe(key, run) {
    const describe = (object) => Object.getOwnPropertyDescriptor(object, key);
    const before = new Map(shared.map((object) => [object, describe(object)]));
    const objects = run();
    const written = shared.filter((each) => describe(each)?.value !== before.get(each)?.value);
    for (const object of written) {
      if (before.get(object)) Object.defineProperty(object, key, before.get(object));
      else delete object[key];
    }
    return { objects, written };
  }

  function isOpen(call, text) {
    if (text === "__proto__") {
      const { objects } = observe("polluted", () => attempt(call, [text], { polluted: "yes" }));
      return objects.some((object) => object && Object.getPrototypeOf(object)?.polluted);
    }
    const path = text.split(".");
    return observe(path.at(-1), () => attempt(call, path, "yes")).written.length > 0;
  }

  return Object.entries(calls).flatMap(([name, call]) =>
    paths.filter((text) => isOpen(call, text)).map((text) => `${name} by ${text}`),
  );
}

const programOf = (calls, paths) => `// ownkey-file: off
  const nested = ${nested};
  console.log(JSON.stringify((${openRoutes})(${calls}, ${JSON.stringify(paths)})));`;

/** The text of a program that prints the open routes of these calls. */
function routesProgram(names) {
  const calls = names.map(
    (name) => `${JSON.stringify(name)}: ${`${CALLS[name]}`.replace(/^\w+\(/, "function (")}`,
  );
  return programOf(`{ ${calls} }`, PATHS);
}

/** The same for two setters of our own, in which a compiler finds no lookup to guard. */
const UNSEEN = {
  "unseen.js": programOf('require("./setters")', KINDS["New key"]),
  "setters.js": `
    exports.reflect = (data, path, value) =>
      Reflect.set(path.slice(0, -1).reduce((o, key) => Reflect.get(o, key), data), path.at(-1), value);
    exports.generated = (data, path, value) =>
      new Function("data", "value", "data." + path.join(".") + " = value")(data, value);`,
};

module.exports = { CALLS: Object.keys(CALLS), KINDS, PATHS, UNSEEN, routesProgram };
