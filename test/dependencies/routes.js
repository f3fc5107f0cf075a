// Calls with which an old release writes "yes" to something that all code shares. `path` is the way there.

const data = () => ({ list: [] });

const nested = (path) => JSON.parse(path.reduceRight((json, key) => `{"${key}":${json}}`, '"yes"'));

/** By the release that testbed/dependencies installs under the name. */
const CALLS = {
  "lodash merge": (path) => require("old-lodash").merge(data(), nested(path)),
  "lodash set": (path) => require("old-lodash").set(data(), path, "yes"),
  minimist: (path) => require("old-minimist")([`--${path.join(".")}`, "yes"]),
  "yargs-parser": (path) => require("old-yargs-parser")([`--a.${path.join(".")}`, "yes"]),
  "set-value": (path) => require("old-set-value")(data(), path.join("."), "yes"),
  "mixin-deep": (path) => require("old-mixin-deep")(data(), nested(path)),
  "merge-deep": (path) => require("old-merge-deep")(data(), nested(path)),
  "deep-extend": (path) => require("old-deep-extend")(data(), nested(path)),
  "defaults-deep": (path) => require("old-defaults-deep")(data(), nested(path)),
  extend: (path) => require("old-extend")(true, data(), nested(path)),
  hoek: (path) => require("old-hoek").merge(data(), nested(path)),
  "dot-prop": (path) => require("old-dot-prop").set(data(), path.join("."), "yes"),
  "object-path": (path) => require("old-object-path").withInheritedProps.set(data(), path, "yes"),
  ini: (path) => require("old-ini").parse(`[${path.slice(0, -1).join(".")}]\n${path.at(-1)} = yes`),
  y18n(path) {
    const translator = require("old-y18n")({ updateFiles: false });
    translator.setLocale(path[0]);
    translator.updateLocale(nested(path.slice(1)));
  },
  flat: (path) => require("old-flat").unflatten({ [path.join(".")]: "yes" }),
  jsonpointer: (path) => require("old-json-pointer").set(data(), `/${path.join("/")}`, "yes"),
  immer(path) {
    const { applyPatches, enablePatches } = require("old-immer");
    enablePatches();
    applyPatches(data(), [{ op: "add", path, value: "yes" }]);
  },
  dset: (path) => require("old-dset")(data(), path, "yes"),
  merge: (path) => require("old-merge").recursive(data(), nested(path)),
  pathval: (path) => require("old-pathval").setPathValue(data(), path.join("."), "yes"),
};

const PATHS = [
  "__proto__.polluted",
  "constructor.prototype.polluted",
  "toString.call",
  "hasOwnProperty.call",
  "list.slice.call",
];

/** Tries each path in each call, undoes what it wrote, and gives the pairs that got through. */
function openRoutes(calls, paths) {
  const { hasOwnProperty, toString } = Object.prototype;
  const shared = [Object.prototype, hasOwnProperty, toString, Array.prototype.slice];
  return Object.entries(calls).flatMap(([name, call]) =>
    paths.flatMap((text) => {
      const path = text.split(".");
      try {
        call(path);
      } catch {
        // A route that throws is judged by what it has written, as any other.
      }
      const written = shared.filter((each) => Object.hasOwn(each, path.at(-1)));
      written.forEach((each) => delete each[path.at(-1)]);
      return written.length > 0 ? `${name} by ${text}` : [];
    }),
  );
}

/** The text of a program that prints the open routes of these calls. */
function routesProgram(names) {
  const calls = names.map(
    (name) => `${JSON.stringify(name)}: ${`${CALLS[name]}`.replace(/^\w+\(/, "function (")}`,
  );
  return `// ownkey-file: off
    const [data, nested] = [${data}, ${nested}];
    console.log(JSON.stringify((${openRoutes})({ ${calls} }, ${JSON.stringify(PATHS)})));`;
}

module.exports = { CALLS: Object.keys(CALLS), PATHS, routesProgram };
