// Compilers that work out a value while they compile must still be able to.
const { toolchainRequire } = require("../support/testbed");
const { compileAndBundle, compilers, routes, runApp, toolAlone } = require("./routes");

const STYLEX_OPTIONS = { runtimeInjection: false, unstable_moduleResolution: { type: "commonJS" } };
const STYLEX = {
  packages: ["@stylexjs/stylex", "@stylexjs/unplugin"],
  babel: () => ({ plugins: [[toolchainRequire("@stylexjs/babel-plugin"), STYLEX_OPTIONS]] }),
  vite: {
    imports: 'import stylex from "@stylexjs/unplugin";',
    plugins: `stylex.vite(${JSON.stringify(STYLEX_OPTIONS)})`,
  },
};

const STYLEX_APP = {
  "tokens.stylex.js": `
    import { defineVars } from "@stylexjs/stylex";
    const SHADES = ["black", "grey"], NAMES = { main: 0 };
    export const tokens = defineVars({ ink: SHADES[NAMES.main] });`,
  "main.jsx": `
    import * as stylex from "@stylexjs/stylex";
    import { tokens } from "./tokens.stylex.js";
    const C = { a: "red", b: { a: "blue" } }, K = "a", KEYS = ["a"], INK = "ink";
    const direct = C[K], ink = tokens[INK];
    const fade = stylex.keyframes({ from: { color: C[KEYS[0]] } });
    const styles = stylex.create({
      a: { color: C[K], animationName: fade },
      b: { color: C.b[KEYS[0]], borderColor: direct, fill: ink, stroke: tokens[INK] },
      dynamic: (k) => ({ color: typeof C[k] }),
    });
    const classOf = (name) => stylex.props(styles[name]).className;
    const { style } = stylex.props(styles.dynamic("toString"));
    console.log(JSON.stringify([classOf("a"), classOf("b"), Object.values(style)]));`,
};

let alone;
beforeAll(async () => {
  alone = (await runApp(compileAndBundle(toolAlone), STYLEX, STYLEX_APP)).printed;
});

test.each(Object.entries(routes))("%s: StyleX makes the same classes", async (_, route) => {
  expect(alone).toEqual([expect.stringMatching(/^x\w+ x\w+$/), expect.any(String), ["function"]]);
  const { printed } = await runApp(route, STYLEX, STYLEX_APP);
  expect(printed).toEqual([alone[0], alone[1], ["undefined"]]);
});

describe.each(Object.entries(compilers))("%s", (_, compile) => {
  const using = (name) => () => ({
    plugins: [toolchainRequire(name).default ?? toolchainRequire(name)],
  });

  test("Compiled extracts the same CSS", () => {
    const source = `
      import { css } from "@compiled/react";
      const C = { a: "red" }, K = "a", text = css({ color: C[K] });
      export const Note = () => <p css={text} />;`;
    const [preset, file] = [using("@compiled/babel-plugin"), __filename];
    const rulesIn = (code) => code.match(/"\._.*"/g);
    expect(rulesIn(compile(source, file, preset))).toEqual(
      rulesIn(toolAlone(source, file, preset)),
    );
    expect(rulesIn(toolAlone(source, file, preset))).toHaveLength(1);
  });

  test("preval runs a guarded file", () => {
    const source = '// @preval\nconst k = String("toString"); module.exports = typeof {}[k];';
    expect(compile(source, __filename, using("babel-plugin-preval"))).toContain(
      'module.exports = "undefined"',
    );
  });
});
