const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("../../../test/support/testbed");

test("the runtime is ES5 and loads nothing", () => {
  const code = readFileSync(require.resolve("ownkey/runtime"), "utf8");
  expect(() => require("acorn").parse(code, { ecmaVersion: 5 })).not.toThrow();
  expect(code).not.toMatch(/\brequire\(/);
});

test("it keeps every name that compiled code may import", () => {
  const released = `absent contains get guard has inheritedKeys items key keys next onFinding ownKeys
    owns reaches required rest set slot sortKeys toKey watch watchIn watchLoop watchTurn writeKey`;
  expect(Object.keys(require("ownkey/runtime"))).toEqual(
    expect.arrayContaining(released.split(/\s+/)),
  );
});

test("get and set are typed by the object", () => {
  const ts = require("typescript");
  const file = join(root, "typed.ts");
  const source = `
    import { get, set } from "ownkey/runtime";
    declare const counts: Record<string, number>, user: { name: string; age: number }, k: string;
    const count: number | undefined = get(counts, k);
    const name: string | undefined = get(user, "name");
    const either: string | number | undefined = get(user, k);
    set(counts, k, 1);
    const certain: number = get(counts, k);
    set(user, "age", "old");
    export { count, name, either, certain };`;
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
    lib: ["lib.es5.d.ts"],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => (join(path) === file ? source : readFile(path));
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host));
  const lines = errors.map(({ start }) => source.slice(0, start).split("\n").length);
  expect(lines.map((line) => source.split("\n")[line - 1].trim())).toEqual([
    "const certain: number = get(counts, k);",
    'set(user, "age", "old");',
  ]);
});
