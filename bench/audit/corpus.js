// What `audit` is measured on. test/testbed/audit installs each release as old-<name> or mended-<name>.
// Those that are held out were first audited once the analysis was written, which has learnt from them since.

const { join } = require("node:path");

const FOLDER = join(__dirname, "../../test/testbed/audit");
const nameOf = (release) => /^(?:old|mended)-(.*)/.exec(release)?.[1];

const nested = (path) => JSON.parse(path.reduceRight((json, key) => `{"${key}":${json}}`, '"yes"'));
const dotted = (path) => path.join(".");
const pointer = (path) => `/${path.join("/")}`;
const section = (path) => `[${dotted(path.slice(0, -1))}]\n${path.at(-1)} = yes\n`;
const patch = (path) => [{ op: "add", path: pointer(path), value: "yes" }];

/** The function that a module is, or that it exports under one of these names. */
const entry = (exports, ...names) =>
  [...names, "default"].map((name) => exports[name]).find(Boolean) ?? exports;
const merges =
  (...names) =>
  (exports, path) =>
    entry(exports, ...names)({}, nested(path));
const sets =
  (...names) =>
  (exports, path) =>
    entry(exports, ...names)({}, dotted(path), "yes");

/** By name, a call that writes "yes" at `path`. */
const POLLUTERS = {
  "assign-deep": merges(),
  convict: (convict, path) => convict({}).set(dotted(path), "yes"),
  deap: (deap, path) => deap.extend({}, nested(path)),
  "deep-extend": merges(),
  "defaults-deep": merges(),
  "dot-prop": sets("set"),

  dset: sets("dset"),
  extend: (extend, path) => extend(true, {}, nested(path)),
  "fast-json-patch": ({ applyPatch }, path) => applyPatch({}, patch(path)),
  flat: ({ unflatten }, path) => unflatten({ [dotted(path)]: "yes" }),
  hoek: merges("merge"),
  i18next(i18next, path) {
    i18next.init({ resources: {} });
    i18next.addResourceBundle("en", "app", nested(path), true, true);
  },
  immer({ applyPatches, enablePatches }, path) {
    enablePatches();
    applyPatches({}, [{ op: "add", path, value: "yes" }]);
  },
  ini: (ini, path) => ini.parse(section(path)),
  "json-pointer": ({ set }, path) => set({}, pointer(path), "yes"),
  jsonpointer: ({ set }, path) => set({}, pointer(path), "yes"),
  "just-extend": (extend, path) => extend(true, {}, nested(path)),
  "just-safe-set": sets(),
  lodash: merges("merge"),
  merge: merges("recursive"),
  "merge-deep": merges(),
  "merge-options": merges(),
  minimist: (minimist, path) => minimist([`--${dotted(path)}`, "yes"]),
  "mixin-deep": merges(),
  mpath: (mpath, path) => mpath.set(dotted(path), "yes", {}),
  mquery: ({ utils }, path) => utils.merge({}, nested(path)),
  nconf: ({ Memory }, path) => new Memory().set(path.join(":"), "yes"),
  "node-forge": ({ util }, path) => util.setPath({}, path, "yes"),
  "object-path": ({ withInheritedProps }, path) => withInheritedProps.set({}, path, "yes"),
  pathval: sets("setPathValue"),
  "property-expr": ({ setter }, path) => setter(dotted(path))({}, "yes"),
  "set-value": sets(),
  "tough-cookie"({ Cookie, MemoryCookieStore }, [domain, path]) {
    new MemoryCookieStore().putCookie(new Cookie({ domain, path, key: "a" }), () => {});
  },
  y18n(y18n, [locale, ...path]) {
    const translator = y18n({ updateFiles: false });
    translator.setLocale(locale);
    translator.updateLocale(nested(path));
  },
  "yargs-parser": (parse, path) => parse([`--a.${dotted(path)}`, "yes"]),
};

const HELD_OUT_POLLUTERS = {
  bmoor: sets("set"),
  "cached-path-relative": (relative, [from, to]) => relative(from, to),
  "deep-get-set": sets(),
  deeply: merges(),
  "doc-path": sets("setPath"),
  "dot-object": (dot, path) => dot.str(dotted(path), "yes", {}),
  getobject: sets("set"),
  "iarna-toml": ({ parse }, path) => parse(section(path).replace("yes", "1")),
  "js-data": ({ utils }, path) => utils.deepMixIn({}, nested(path)),
  "js-ini": ({ parse }, path) => parse(section(path)),
  "json-ptr": ({ JsonPointer, set = JsonPointer.set }, path) => set({}, pointer(path), "yes", true),
  "json-schema"({ validate }, path) {
    const describe = (json, key) => `{"type":"object","properties":{"${key}":${json}}}`;
    validate({}, JSON.parse(path.reduceRight(describe, '{"default":"yes"}')));
  },
  "json8-merge-patch": ({ apply }, path) => apply({}, nested(path)),
  keyget: sets("set"),
  libnested: ({ set }, path) => set({}, path, "yes"),
  "min-document"(document, [namespace]) {
    document.createElement("a").removeAttributeNS(namespace, "toLocaleString");
  },
  mixme: merges("mutate"),
  mout: ({ object }, path) => object.set({}, dotted(path), "yes"),
  "multi-ini": ({ Parser }, path) => new Parser().parse(section(path).split("\n")),
  "nested-object-assign": merges(),
  "nested-property": sets("set"),
  nestie: ({ nestie }, path) => nestie({ [dotted(path)]: "yes" }),
  "node.extend": (extend, path) => extend(true, {}, nested(path)),
  "object-collider": merges("collideUnsafe"),
  "object-path-set": sets(),
  "properties-reader": (reader, path) => reader().set(dotted(path), "yes"),
  protobufjs: ({ util }, path) => util.setProperty({}, dotted(path), "yes"),
  "putil-merge": (merge, path) => merge({}, nested(path), { deep: true }),
  qs: ({ parse }, [first, ...rest]) =>
    parse(`${first}[${rest.join("][")}]=yes`, { allowPrototypes: true }),
  radashi: sets("set"),
  rfc6902: ({ applyPatch }, path) => applyPatch({}, patch(path)),
  "safe-flat": ({ unflatten }, path) => unflatten({ [dotted(path)]: "yes" }),
  "set-in": (setIn, path) => setIn({}, path, "yes"),
  "ts-deepmerge": merges("merge"),
  undefsafe: sets(),
  "vega-util": merges("mergeConfig"),
};

/** A mended release in which `audit` still finds something, and a call that tries what it says. */
const SECOND_CALLS = {
  bmoor: ({ object }, path) => object.merge({}, nested(path)),
  convict: (convict, path) => convict({ a: 1 }).load(nested(path)),
  getobject: ({ get }, path) => get({}, dotted(path), true),
  hoek({ applyToDefaultsWithShallow }, path) {
    applyToDefaultsWithShallow({}, nested([...path, "inner"]), [dotted(path)]);
  },
  i18next(i18next, [first, ...rest]) {
    i18next.init({ resources: { en: {} } });
    i18next.addResourceBundle("en", first, nested(rest), true, true);
  },
  "js-data": ({ utils }, path) => utils.unset({}, dotted(path)),
  "json-pointer"({ remove }, path) {
    remove({}, pointer([...path.slice(0, -1), "toLocaleString"]));
  },
  "min-document"(document, [namespace, name]) {
    document.createElement("a").setAttributeNS(namespace, name, "yes");
  },
  mout: ({ object }, path) => object.deepMixIn({}, nested(path)),
  mpath: (mpath, [special, ...rest]) => mpath.set(dotted(rest), "yes", {}, special),
  nconf: ({ Memory }, path) => new Memory().merge(path.join(":"), {}),
  "node-forge": ({ debug }, path) => debug.set(...path, "yes"),
  "vega-util": ({ writeConfig }, [key, ...rest]) => writeConfig({}, key, nested(rest), true),
};

/** By name, a call that should treat `word` as any other word. */
const TABLES = {
  "color-string": ({ get }, word) => get.rgb(word),
  "component-emitter": (Emitter, word) => new Emitter().hasListeners(word),
  cookie: ({ parse }, word) => Object.keys(parse(`${word}=1`)),
  eventemitter3: (Emitter, word) => new Emitter().once("a", () => {}).emit(word),
  mime: (mime, word) => mime.lookup(`a.${word}`),
  mitt: (mitt, word) => mitt().on(word, () => {}),
  mustache: (mustache, word) => mustache.render(word, {}),
  querystringify: ({ parse }, word) => Object.keys(parse(`${word}=1`)),
  showdown: ({ Converter }, word) => new Converter().makeHtml(`[a][${word}]`),
  statuses: (status, word) => status(word),
};

const HELD_OUT_TABLES = {
  "http-status-codes": ({ getStatusText }, word) => getStatusText(word),
  lunr: (lunr, word) =>
    lunr(function () {
      this.pipeline.reset();
      this.field("text");
      this.add({ id: 1, text: word });
    }).documentCount,
  "node-emoji": (emoji, word) => emoji.get(word),
  "pubsub-js": (pubsub, word) => pubsub.publishSync(word),
  "tiny-emitter": (Emitter, word) => Object.keys(new Emitter().on(word, () => {})),
  wildemitter: (Emitter, word) => Object.keys(new Emitter().on(word, () => {})),
};

/** Libraries that set no paths and merge no data, by the folder or file of test/testbed with their code. */
const LIBRARIES = [
  "node_modules/acorn/dist/acorn.js",
  "node_modules/handlebars/lib",
  "node_modules/marked/lib/marked.esm.js",
  "node_modules/pako/dist/pako.mjs",
  "node_modules/postcss/lib",
  "node_modules/ramda/es",
  "dependencies/node_modules/@vue/runtime-core/dist/runtime-core.cjs.js",
  "dependencies/node_modules/bluebird/js/release",
  "dependencies/node_modules/commander/lib",
  "dependencies/node_modules/moment/moment.js",
  "dependencies/node_modules/rxjs/src",
  "dependencies/node_modules/semver",
];

const HELD_OUT_LIBRARIES = [
  "node_modules/esprima/dist/esprima.js",
  "node_modules/highlight.js/lib/core.js",
  "node_modules/source-map-js/lib",
  "dependencies/node_modules/express/lib",
  "dependencies/node_modules/fflate/esm/index.mjs",
  "dependencies/node_modules/graphql/execution",
  "dependencies/node_modules/graphql/language",
  "dependencies/node_modules/graphql/validation",
  "dependencies/node_modules/immutable/dist/immutable.js",
  "dependencies/node_modules/react-dom/cjs/react-dom-client.development.js",
];

/** Where `audit` is timed against `scan`, besides two of the old releases. */
const TIMED = [
  "node_modules/webpack/lib",
  "dependencies/node_modules/@vue/runtime-core/dist/runtime-core.cjs.js",
  "dependencies/node_modules/rxjs/src",
];

module.exports = {
  FOLDER,
  nameOf,
  TIMED,
  HELD_OUT_LIBRARIES,
  HELD_OUT_POLLUTERS,
  HELD_OUT_TABLES,
  LIBRARIES,
  POLLUTERS,
  SECOND_CALLS,
  TABLES,
};
