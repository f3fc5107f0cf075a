// SWC strips and reshapes TypeScript before a plugin sees it.
const { runInNewContext } = require("node:vm");
const { loadSwc, SWC_HOSTS, swcConfig } = require("../../../test/support/twins");

describe.each(SWC_HOSTS)("$name", ({ host, entry }) => {
  function run(source, transform, filename = "input.ts") {
    const config = swcConfig(require.resolve(entry), { filename });
    Object.assign(config.jsc, { target: "es2020", transform });
    return [...runInNewContext(loadSwc(host).transformSync(source, config).code)];
  }

  test("a comment follows a field into the constructor, and goes no further", () => {
    const source = `
      const o = {}, k = "toString", mark = () => {};
      class Base {}
      class Fields extends Base {
        // ownkey: off
        private readonly plain = typeof o[k];
        guarded = typeof o[k];
        // ownkey: off
        @mark decorated = typeof o[k];
        // ownkey: off
        declare absent: string
        afterAbsent = typeof o[k];
        // ownkey: off
        static shared = typeof o[k];
      }
      [...Object.values(new Fields()), Fields.shared];`;
    expect(run(source, { useDefineForClassFields: false, legacyDecorator: true })).toEqual([
      "function",
      "undefined",
      "function",
      "undefined",
      "function",
    ]);
  });

  test.each(["input.ts", "INPUT.TS"])("a comment goes with a stripped type in %s", (filename) => {
    const source = `
      const o = {}, k = "toString";
      // ownkey: off
      interface Absent {}
      [typeof o[k]];`;
    expect(run(source, {}, filename)).toEqual(["undefined"]);
  });

  test("an enum member stays a dynamic key once its value is inlined", () => {
    const source = `
      const enum Name { Text = "toString" }
      const o = {};
      [typeof o[Name.Text], Name.Text in o, typeof o["toString"]];`;
    expect(run(source, {})).toEqual(["undefined", false, "function"]);
  });
});

test.each(SWC_HOSTS)(
  "$name gets inline helpers for a module that it took for a script",
  ({ host, entry }) => {
    const settings = {
      filename: "a.mjs",
      options: { helpers: "import" },
      sourceType: "unambiguous",
    };
    const config = swcConfig(require.resolve(entry), settings);
    const { code } = loadSwc(host).transformSync('typeof {}["to" + "String"]', config);
    expect(runInNewContext(code)).toBe("undefined");
  },
);
