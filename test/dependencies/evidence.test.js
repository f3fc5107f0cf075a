// With every package guarded, popular libraries work as before and old releases stop polluting.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { launchChromium } = require("../support/browser");
const { Project } = require("../support/project");
const { nodeBinary, root } = require("../support/testbed");
const { installLibraries } = require("./install");
const { IN_BROWSER, PROGRAMS } = require("./programs");
const { CALLS, KINDS, PATHS, UNSEEN, routesProgram } = require("./routes");

const HOOK = ["--import", "ownkey/register"];

/** By their rows in docs/comparison.md. */
const OTHERS = {
  "`--disable-proto=delete`": ["--disable-proto=delete"],
  Sealing: ["--require", "./seal.cjs"],
  "Sealing, no `__proto__` setter": ["--require", "./seal-setter.cjs"],
  "`Object.freeze(Object.prototype)`": ["--require", "./freeze.cjs"],
  "`--frozen-intrinsics`": ["--frozen-intrinsics"],
  "SES, `lockdown()`": ["--require", "./ses.cjs"],
  'SES, `overrideTaming: "severe"`': ["--require", "./ses-severe.cjs"],
};

const SEAL =
  "for (const type of [Object, Array, String, Number, Boolean, Function]) Object.seal(type.prototype);";

const BUNDLED_CALLS = CALLS.filter((name) => /^(lodash|minimist|set-value|immer|flat)/.test(name));

const project = new Project();
beforeAll(() =>
  installLibraries(project.dir, {
    ...PROGRAMS,
    "routes.js": routesProgram(CALLS),
    "browser-routes.js": routesProgram(BUNDLED_CALLS),
    ...UNSEEN,
    "seal.cjs": SEAL,
    "seal-setter.cjs": `Object.defineProperty(Object.prototype, "__proto__", { set() {} }); ${SEAL}`,
    "freeze.cjs": "Object.freeze(Object.prototype);",
    "ses.cjs": 'require("ses"); lockdown();',
    "ses-severe.cjs": 'require("ses"); lockdown({ overrideTaming: "severe" });',
  }),
);

async function printed(flags, file, env) {
  const { status, stdout } = await project.run(nodeBinary(24), [...flags, file], { env });
  return status === 0 ? stdout : `ended with ${status}`;
}

const plain = new Map();
const unguarded = (file) => plain.get(file) ?? plain.set(file, printed([], file)).get(file);

test.each(Object.keys(PROGRAMS))("%s prints the same", async (file) => {
  expect(JSON.parse(await unguarded(file))).toBeTruthy();
  const { stdout, stderr } = await project.run(nodeBinary(24), [...HOOK, file]);
  expect({ stdout, stderr }).toEqual({ stdout: await unguarded(file), stderr: "" });
});

test.each(["immer.js", "mobx.js"])("%s does so with its minified build too", async (file) => {
  expect(await printed(HOOK, file, { NODE_ENV: "production" })).toBe(await unguarded(file));
});

const openUnder = async (flags, file = "routes.js") => JSON.parse(await printed(flags, file));

test("every call and every path is a route without ownkey, and none is with it", async () => {
  const routes = (await openUnder([])).map((route) => route.split(" by "));
  expect(new Set(routes.map(([call]) => call))).toEqual(new Set(CALLS));
  expect(new Set(routes.map(([, path]) => path))).toEqual(new Set(PATHS));
  expect(await openUnder(HOOK)).toEqual([]);
});

test("a dynamic key still leads to no prototype through a draft or an observable", async () => {
  project.write({
    "through.js": `
      const set = require("old-lodash").set;
      const { get, observable } = require("mobx");
      const path = ["constructor", "prototype", "polluted"];
      require("immer").produce({}, (draft) => void set(draft, path, "yes"));
      set(observable({}), path, "yes");
      console.log(JSON.stringify([typeof {}.polluted, typeof get(observable({}), "constructor")]));`,
  });
  expect(await printed([], "through.js")).toBe('["string","function"]\n');
  expect(await printed(HOOK, "through.js")).toBe('["undefined","undefined"]\n');
});

describe("docs/comparison.md", () => {
  const page = readFileSync(join(root, "docs/comparison.md"), "utf8");
  const rows = page.split("\n").map((line) => line.split(/ *\| */).slice(1, -1));
  const rowOf = (title) => rows.find(([first]) => first === title)?.slice(1);
  const programs = Object.keys(PROGRAMS);

  /** The number of open routes of each kind. */
  async function countsUnder(flags) {
    const paths = (await openUnder(flags)).map((route) => route.split(" by ")[1]);
    const kinds = Object.values(KINDS).map((kind) => paths.filter((path) => kind.includes(path)));
    return [...kinds, await openUnder(flags, "unseen.js")].map(({ length }) => `${length}`);
  }

  test("names the kinds of route, their paths and the number of programs", () => {
    const last = `Programs changed, of ${programs.length}`;
    expect(rowOf("Routes left open")).toEqual([...Object.keys(KINDS), "Unseen", last]);
    expect(PATHS.filter((path) => !page.includes(`\`${path}\``))).toEqual([]);
    expect(page).toContain(SEAL);
  });

  test("ownkey and sealing together leave no route open", async () => {
    expect(new Set(await countsUnder([...OTHERS.Sealing, ...HOOK]))).toEqual(new Set(["0"]));
  });

  // The tests above have shown that ownkey changes no program.
  test.each([
    ["No protection", []],
    ['ownkey, `"packages": ["*"]`', HOOK],
  ])("has the row of %s", async (title, flags) => {
    expect(rowOf(title)).toEqual([...(await countsUnder(flags)), "0"]);
  });

  test.each(Object.entries(OTHERS))("has the row of %s", async (title, flags) => {
    const changed = [];
    for (const file of programs) {
      if ((await printed(flags, file)) !== (await unguarded(file))) changed.push(file.slice(0, -3));
    }
    const names = changed.length > 0 ? `${changed.length}: ${changed.sort().join(", ")}` : "0";
    expect(rowOf(title)).toEqual([...(await countsUnder(flags)), names]);
  });
});

describe("bundled, in Chromium", () => {
  let browser;

  beforeAll(async () => {
    const entryPoints = [...Object.keys(IN_BROWSER), "browser-routes.js"];
    project.link("esbuild").write({
      "bundle.cjs": `const options = ${JSON.stringify({ entryPoints, bundle: true })};
        require("esbuild").build({ ...options, outdir: "plain" });
        require("esbuild").build({ ...options, outdir: "guarded", plugins: [require("ownkey/esbuild")()] });`,
    });
    await project.output(process.execPath, ["bundle.cjs"]);
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function logged(folder, file) {
    const page = await browser.newPage();
    const line = new Promise((resolve, reject) => {
      page.on("console", (message) => message.type() === "log" && resolve(`${message.text()}\n`));
      page.on("pageerror", reject);
    });
    await page.addScriptTag({ path: project.path(folder, file) });
    return line.finally(() => page.close());
  }

  test.each(Object.keys(IN_BROWSER))("%s prints the same", async (file) => {
    expect(await logged("guarded", file)).toBe(await logged("plain", file));
  });

  test("the routes are open only without ownkey", async () => {
    const open = JSON.parse(await logged("plain", "browser-routes.js"));
    expect(new Set(open.map((route) => route.split(" by ")[0]))).toEqual(new Set(BUNDLED_CALLS));
    expect(await logged("guarded", "browser-routes.js")).toBe("[]\n");
  });
});
