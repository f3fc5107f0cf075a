// What a bundler drops without ownkey, it drops with it.
const { BUNDLERS, bundled } = require("../support/bundlers");

const FILES = {
  "src/icons.js": ["a", "b", "c"]
    .map((name) => `export const ${name} = "KEPT_icon_${name}";`)
    .join("\n"),
  "src/tables.js": `
    const K = "k", table = { k: "KEPT_plain" }, nested = { inner: { k: "KEPT_nested" } };
    export const shared = Object.freeze({ k: "KEPT_shared" });
    export const unused = table[K], alsoUnused = nested.inner[K], neither = shared[K];
    export const merged = /* @__PURE__ */ Object.assign({ k: "KEPT_merged" }, table);
    export const used = 1;`,
  "src/functions.js": `
    export function uncalled(o, k) { for (const key in o) o[k] = "KEPT_function"; }
    export const called = (n) => n;`,
  "src/main.js": `
    import * as icons from "./icons.js";
    import { used } from "./tables.js";
    import { called } from "./functions.js";
    const n = "a";
    function icon() { return icons[n]; }
    console.log(JSON.stringify([icons[n], icon(), called(used)]));`,
};

describe.each(BUNDLERS)("%s", (bundler) => {
  async function kept(options) {
    const project = bundled(bundler, FILES).link("@swc/core");
    // webpack and Rspack leave it to their minifier to drop code.
    const extra = bundler.endsWith("pack") ? { optimization: { minimize: true } } : {};
    expect(await project.buildAndRun({ options, extra, sourcemap: false })).toEqual([
      "KEPT_icon_a",
      "KEPT_icon_a",
      1,
    ]);
    // The helpers alone take that method from a string.
    return [...new Set(project.read("out/bundle.cjs").match(/KEPT_\w+|"".hasOwnProperty/g))].sort();
  }

  let alone;
  beforeAll(async () => (alone = await kept({ loops: "off", lookups: "off" })));

  test.each([{ compiler: "babel" }, { compiler: "swc" }, { compiler: "swc", helpers: "inline" }])(
    "%j",
    async (options) => {
      expect(alone).not.toContain("KEPT_function");
      expect(alone).toEqual(expect.arrayContaining(await kept(options)));
    },
  );
});
