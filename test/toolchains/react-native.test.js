// Metro, and worklets, which React Native copies to another thread as text.
const vm = require("node:vm");
const { Project } = require("../support/project");
const { nodeBinary, root, toolchainPath, toolchainRequire } = require("../support/testbed");
const { compilers } = require("./routes");

const WORKLETS = `
  const useAnimatedStyle = (make) => make, useAnimatedScrollHandler = (handlers) => handlers.onScroll;
  const Gesture = { Pan: () => ({ onBegin() { return this; }, onUpdate: (handle) => handle }) };
  const xs = [0.5], box = { table: {} }, i = Number("0"), k = String("toString");
  function marked() {
    "worklet";
    const keys = [];
    for (const key in Object.create(xs)) keys.push(key);
    return [xs[i], typeof box.table[k], ...keys];
  }
  const named = () => [xs[i], typeof box.table?.[k + ""]];
  globalThis.worklets = [
    marked,
    useAnimatedStyle(() => [xs[i], typeof box.table[k]]),
    useAnimatedStyle(named),
    useAnimatedStyle(() => marked()),
    useAnimatedScrollHandler({ onScroll() { return [xs[i], typeof box.table[k]]; } }),
    Gesture.Pan().onBegin(() => {}).onUpdate((kind = typeof box.table[k]) => [xs[i], kind]),
  ];`;

/** Rebuilds a worklet from its text and what it captured, in a realm that has nothing else. */
function onOtherThread(value, realm) {
  if (typeof value !== "function") return value;
  if (!value.__initData)
    throw new Error(`${value.name} is no worklet, so that thread cannot call it.`);
  const captured = Object.entries(value.__closure ?? []).map(([name, each]) => [
    name,
    onOtherThread(each, realm),
  ]);
  const __closure = Array.isArray(value.__closure)
    ? captured.map(([, each]) => each)
    : Object.fromEntries(captured);
  return vm.runInContext(`(${value.__initData.code})`, realm).bind({ __closure });
}

function runWorklets(code) {
  const world = vm.createContext({ console });
  vm.runInContext(`var global = globalThis; ${code}`, world);
  return [...world.worklets].map((worklet) => [...onOtherThread(worklet, vm.createContext())()]);
}

const EACH_GUARDED = Array(6).fill([0.5, "undefined"]);

test.each(Object.entries(compilers))("%s: worklets run guarded on their thread", (_, compile) => {
  const preset = () => ({ plugins: [toolchainRequire("react-native-worklets/plugin")] });
  const project = new Project({ "app.js": WORKLETS });
  expect(runWorklets(compile(WORKLETS, project.path("app.js"), preset))).toEqual(EACH_GUARDED);
});

const METRO = `
  const Metro = require("metro");
  Metro.loadConfig().then((config) => Metro.runBuild(config, {
    entry: "index.js", out: "bundle.js", platform: "ios", sourceMap: true, dev: process.argv[2] === "dev", minify: process.argv[2] !== "dev",
  }));`;

const INDEX = `
  import "./worklets";
  const k = String("valueOf"), page = { evaluate: (send) => send({}) };
  class Fields { picked = ({ [k]: this.value } = {}); set pair({ [k]: v }) { this.value = v; } }
  globalThis.results = [typeof {}[k], typeof new Fields().value, page.evaluate((o) => typeof o[k])];`;

test.each([
  ["dev", "inline"],
  ["release", "inline"],
  ["release", "import"],
])("Metro makes a %s build with helpers: %s", async (kind, helpers) => {
  const project = new Project({
    "package.json": { name: "app" },
    "index.js": INDEX,
    "worklets.js": WORKLETS,
    "build.js": METRO,
    "babel.config.json": {
      presets: [["module:@react-native/babel-preset", { enableBabelRuntime: false }]],
      plugins: [["ownkey/babel", { helpers, exclude: [root] }], "react-native-worklets/plugin"],
    },
    "metro.config.js": `module.exports = {
      watchFolders: ${JSON.stringify([toolchainPath()])}, cacheStores: [], maxWorkers: 1,
      resolver: { useWatchman: false }, reporter: { update() {} },
    };`,
  });
  project.linkTools("metro", "@react-native/babel-preset", "react-native-worklets").copyOwnkey();
  await project.output(nodeBinary(24), ["build.js", kind]);
  const bundle = project.read("bundle.js");
  expect(runWorklets(bundle)).toEqual(EACH_GUARDED);
  expect([...vm.runInNewContext(`${bundle}\n;results`, { console })]).toEqual(
    Array(3).fill("undefined"),
  );
});
