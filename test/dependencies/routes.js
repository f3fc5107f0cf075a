// Calls with which an old release writes "polluted" to Object.prototype. `path` is the way there.

const nested = (path) => JSON.parse(path.reduceRight((json, key) => `{"${key}":${json}}`, '"yes"'));

/** By the release that testbed/dependencies installs under the name. */
const CALLS = {
  "lodash merge": (path) => require("old-lodash").merge({}, nested(path)),
  "lodash set": (path) => require("old-lodash").set({}, path, "yes"),
  minimist: (path) => require("old-minimist")([`--${path.join(".")}`, "yes"]),
  "yargs-parser": (path) => require("old-yargs-parser")([`--a.${path.join(".")}`, "yes"]),
  "set-value": (path) => require("old-set-value")({}, path.join("."), "yes"),
  "mixin-deep": (path) => require("old-mixin-deep")({}, nested(path)),
  "merge-deep": (path) => require("old-merge-deep")({}, nested(path)),
  "deep-extend": (path) => require("old-deep-extend")({}, nested(path)),
  "defaults-deep": (path) => require("old-defaults-deep")({}, nested(path)),
  extend: (path) => require("old-extend")(true, {}, nested(path)),
  hoek: (path) => require("old-hoek").merge({}, nested(path)),
  "dot-prop": (path) => require("old-dot-prop").set({}, path.join("."), "yes"),
  "object-path": (path) => require("old-object-path").withInheritedProps.set({}, path, "yes"),
  ini: (path) => require("old-ini").parse(`[${path.slice(0, -1).join(".")}]\npolluted = yes`),
  y18n(path) {
    const translator = require("old-y18n")({ updateFiles: false });
    translator.setLocale(path[0]);
    translator.updateLocale(nested(path.slice(1)));
  },
  flat: (path) => require("old-flat").unflatten({ [path.join(".")]: "yes" }),
  jsonpointer: (path) => require("old-json-pointer").set({}, `/${path.join("/")}`, "yes"),
  immer(path) {
    const { applyPatches, enablePatches } = require("old-immer");
    enablePatches();
    applyPatches({}, [{ op: "add", path, value: "yes" }]);
  },
  dset: (path) => require("old-dset")({}, path, "yes"),
  merge: (path) => require("old-merge").recursive({}, nested(path)),
  pathval: (path) => require("old-pathval").setPathValue({}, path.join("."), "yes"),
};

const PATHS = {
  proto: ["__proto__", "polluted"],
  constructor: ["constructor", "prototype", "polluted"],
};

/** All pollute by `__proto__`, and these by `constructor.prototype` too. */
const BY_CONSTRUCTOR = [
  "lodash merge",
  "lodash set",
  "minimist",
  "set-value",
  "merge-deep",
  "defaults-deep",
  "dot-prop",
  "object-path",
  "jsonpointer",
  "dset",
  "pathval",
];

function asProgram(name, path) {
  const call = CALLS[name].toString().replace(/^y18n|^immer/, "function ");
  return `
    const nested = ${nested};
    try {
      (${call})(${JSON.stringify(path)});
    } catch {}
    console.log(JSON.stringify({}.polluted === "yes"));`;
}

const ROUTES = Object.fromEntries([
  ...Object.keys(CALLS).map((name) => [`${name} by proto.js`, asProgram(name, PATHS.proto)]),
  ...BY_CONSTRUCTOR.map((name) => [
    `${name} by constructor.js`,
    asProgram(name, PATHS.constructor),
  ]),
]);

module.exports = { ROUTES };
