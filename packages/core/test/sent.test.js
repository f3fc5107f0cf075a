// Packages in which one file defines a function, and another turns it into text.
const { readFileSync, writeFileSync } = require("node:fs");
const { compile, sentByOthers } = require("../../../dist/core/src");
const { Project } = require("../../../test/support/project");

const AT = "function at(o, k) { return typeof o[k]; }";
const IDLE = "function idle(o, k) { return o[k]; }";
const run = (code) =>
  `process.getBuiltinModule("vm").runInNewContext(\`(\${${code}})({ a: 7 }, "a") + (\${${code}})({}, "constructor")\`)`;
const RUNNER = `function run(work) { return ${run("work")}; }`;

const PACKAGES = {
  "a property of exports": {
    "at.js": `${AT} ${IDLE} exports.at = at; exports.idle = idle;`,
    "index.js": `const { at } = require("./at"); console.log(${run("at")});`,
  },
  "the whole module, through a folder's index": {
    "lib/at.js": `${IDLE} exports = module.exports = ${AT};`,
    "lib/index.js": `module.exports = { at: require("./at.js") };`,
    "index.js": `const lib = require("./lib"); console.log(${run("lib.at")});`,
  },
  "a named export, passed on twice": {
    "at.mjs": `export ${AT} export ${IDLE}`,
    "named.mjs": `export { at as read, idle } from "./at.mjs";`,
    "all.mjs": `export * from "./named.mjs";`,
    "index.mjs": `import { read } from "./all.mjs"; console.log(${run("read")});`,
  },
  "a default export": {
    "at.mjs": `export default ${AT} export ${IDLE}`,
    "index.mjs": `import read from "./at.mjs"; console.log(${run("read")});`,
  },
  "an argument of another file's helper": {
    "run.js": `module.exports = { run }; ${RUNNER}`,
    "index.js": `const { run } = require("./run"); ${IDLE} console.log(run(${AT}));`,
  },
  "a source that the package exports": {
    "at.js": `${IDLE} module.exports = ${AT};`,
    "source.js": `const at = require("./at"); exports.source = at.toString();`,
    "index.js": `const source = require("." + "/source").source; console.log(${run("source")});`,
  },
  "a source that is a sum": {
    "at.js": `exports.idle = ${IDLE}; exports.at = ${AT};`,
    "source.js": `const all = require("./at"); exports.source = "(" + all.at + ")";`,
    "index.js": `const source = require("." + "/source").source; console.log(${run("source")});`,
  },
  "what compilers make of modules": {
    "at.js": `exports.default = at; exports.idle = idle; exports.__esModule = true; ${AT} ${IDLE}`,
    "run.js": `exports.run = run; ${RUNNER}`,
    "all.js": `var run_1 = require("./run");
      Object.defineProperty(exports, "run", { get: function () { return run_1.run; } });`,
    "index.js": `function _interopRequireDefault(e) { return e && e.__esModule ? e : { default: e }; }
      var _at = _interopRequireDefault(require("./at")), _all = require("./all");
      console.log((0, _all.run)(_at.default));`,
  },
};

const sentIn = (requests) =>
  requests.flatMap(({ filename }) => sentByOthers(filename, process.cwd()));

function installed(files) {
  const inPackage = ([path, text]) => [`node_modules/sender/${path}`, text];
  const project = new Project(Object.fromEntries(Object.entries(files).map(inPackage)));
  const requests = Object.keys(files).map((path) => ({
    filename: project.path(`node_modules/sender/${path}`),
    options: { helpers: "inline" },
  }));
  return { project, requests };
}

test.each(Object.entries(PACKAGES))("%s runs guarded where it is sent", async (_, files) => {
  const { project, requests } = installed(files);
  expect(sentIn(requests)).toEqual([AT]);
  for (const request of requests)
    writeFileSync(request.filename, compile(readFileSync(request.filename, "utf8"), request).code);
  expect(await project.output(process.execPath, [requests.at(-1).filename])).toBe(
    "numberundefined\n",
  );
});

test("a function that is only joined with text, in a file that ships no code, is not taken", () => {
  const { requests } = installed({
    "log.js": `exports.log = (value) => "got " + value;`,
    "index.js": `require("./log").log(${IDLE}); new Worker("./worker.js");`,
  });
  expect(sentIn(requests)).toEqual([]);
});

test("a file that does not parse hides no other's functions", () => {
  const { requests } = installed({
    "broken.js": `require("./at") new Worker(`,
    ...PACKAGES["a property of exports"],
  });
  expect(sentIn(requests)).toEqual([AT]);
});
