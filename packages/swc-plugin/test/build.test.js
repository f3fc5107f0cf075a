const { readdirSync, readFileSync } = require("node:fs");
const { join, parse } = require("node:path");
const { isBuiltFrom, readSources } = require("../../../scripts/build-wasm-stamp.cjs");

describe.each(["ownkey/swc", "ownkey/swc-1.15"])("%s", (entry) => {
  const wasm = readFileSync(require.resolve(entry));

  test("is built from today's sources (else run `npm run build:wasm`)", () => {
    expect(isBuiltFrom(wasm, readSources())).toBe(true);
  });

  test("would count as stale after a change to any one of them", () => {
    const sources = readSources();
    const edits = sources.map((text, index) => sources.with(index, `${text} `));
    expect(edits.filter((edited) => isBuiltFrom(wasm, edited))).toEqual([]);
    expect(sources.some((text) => text.includes("\nkeysOf\t"))).toBe(true);
  });

  test("is under 1.5 MB", () => {
    expect(wasm.length).toBeLessThan(1_500_000);
  });

  test("imports nothing but WASI and SWC's own functions", () => {
    const foreign = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).filter(
      ({ module, name }) => module !== "wasi_snapshot_preview1" && !name.startsWith("__"),
    );
    expect(foreign).toEqual([]);
  });

  test("holds no path of the machine that built it", () => {
    expect(wasm.toString("latin1")).not.toMatch(/\.cargo[\\/]registry/);
  });
});

const modulesOf = (name) =>
  readdirSync(join(__dirname, "../..", name, "src"), { recursive: true })
    .map(parse)
    .filter(({ ext }) => ext)
    .map(({ dir, name }) => (dir ? `${dir}/${name}` : name));

test("the twins have the same files, but for what their hosts need", () => {
  const babel = [...modulesOf("babel-plugin"), ...modulesOf("common").map((it) => `common/${it}`)];
  const swc = modulesOf("swc-plugin");
  // The commands read the Babel twin's analysis. The SWC twin judges each site as it rewrites.
  const isForMends = (file) => file.startsWith("facts/");
  expect(babel.filter((file) => !swc.includes(file) && !isForMends(file)).sort()).toEqual([
    "analysis/inflows",
    "analysis/inspect",
    "analysis/places",
    "analysis/policies",
    "analysis/site-finder",
    "common/index",
    "common/languages",
    "common/text",
    "emit/unmapped",
    "index",
  ]);
  expect(swc.filter((file) => !babel.includes(file)).sort()).toEqual(["abi", "emit/trees", "lib"]);
});

test("no Rust module uses itself by way of others", () => {
  const modules = modulesOf("swc-plugin");
  const usesOf = (module) => {
    const text = readFileSync(join(__dirname, "../src", `${module}.rs`), "utf8");
    return [...text.matchAll(/\b(crate|super)::(\w*)(?:::)?([^;]*);/g)].flatMap(
      ([, start, first, rest]) => {
        const words = rest.match(/\w+/g) ?? [];
        if (start === "super")
          return [first, ...words].map((name) => `${parse(module).dir}/${name}`);
        return first ? [first, ...words.map((name) => `${first}/${name}`)] : words;
      },
    );
  };
  const reachedFrom = (module) => {
    const reached = new Set(usesOf(module).filter((each) => modules.includes(each)));
    for (const each of reached) {
      for (const next of usesOf(each)) if (modules.includes(next)) reached.add(next);
    }
    return reached;
  };
  expect(reachedFrom("host")).toContain("analysis/scopes");
  expect(modules.filter((module) => reachedFrom(module).has(module))).toEqual([]);
});
