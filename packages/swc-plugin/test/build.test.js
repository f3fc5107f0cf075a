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

test("the twins have the same files, but for what their hosts need", () => {
  const files = (twin) =>
    readdirSync(join(__dirname, "../..", twin, "src"), { recursive: true })
      .map(parse)
      .filter(({ ext }) => ext)
      .map(({ dir, name }) => (dir ? `${dir}/${name}` : name));
  const [babel, swc] = [files("babel-plugin"), files("swc-plugin")];
  expect(babel.filter((file) => !swc.includes(file)).sort()).toEqual([
    "emit/unmapped",
    "index",
    "inventory",
  ]);
  expect(swc.filter((file) => !babel.includes(file)).sort()).toEqual([
    "abi",
    "emit/trees",
    "host",
    "lib",
    "source",
  ]);
});
