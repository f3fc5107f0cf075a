// The plugin guards what the user wrote, and leaves alone what the transforms beside it generate.
const vm = require("node:vm");
const { babel8, stopBabel8 } = require("../../fixtures/harness/babel-8");
const { snapshot } = require("../../fixtures/harness/reprint");
const { ES5_PRESET, babels, swcs } = require("./compilers");

afterAll(stopBabel8);

const lowering = [
  ...Object.entries(babels).map(([host, babel]) => [host, babel([ES5_PRESET])]),
  ...Object.entries(swcs).flatMap(([host, swc]) => [
    [host, swc({ jsc: { target: "es5" } })],
    [
      `${host}, runPluginFirst`,
      swc({ jsc: { target: "es5" }, experimental: { runPluginFirst: true } }),
    ],
  ]),
];

// Lowered, this is full of loops and lookups, though it has none as written.
const NOTHING_TO_GUARD = `
  enum Colour { Red, Green = "green", Blue = Red + 2 }
  namespace Palette { export const first = Colour.Red; }
  class Base { constructor(public size: number, ...more: number[]) {} }
  class Shape extends Base { static sides = 4; #id = 1; get area() { return this.#id; } }
  const h = (type: string, props: object) => props;
  const { size, ...others } = { ...new Shape(1), ["computed" + 1]: 2 };
  const element = <p {...others} title="a" />;
  async function* all(list: number[]) { for (const [a] of [[...list]]) yield await a; }
`;

const TWO_SITES = `
  const read = (o: any, k: string) => o[k];
  const firstKey = (o: object) => { for (const k in o) return k; };
`;

describe.each(lowering)("[%s] lowering TSX to ES5", (_, compiler) => {
  const compile = async (source, settings) =>
    (await compiler(source, { filename: "input.tsx", ...settings })).code;

  test("gives the host's own output when the source has nothing to guard", async () => {
    const alone = await compile(NOTHING_TO_GUARD, { plugin: false });
    expect(alone).toMatch(/\w\[\w+\] = /);
    expect(await compile(NOTHING_TO_GUARD)).toBe(alone);
  });

  test("guards the two written sites and no generated one", async () => {
    const code = await compile(NOTHING_TO_GUARD + TWO_SITES, { options: { mode: "report" } });
    expect([...new Set(snapshot(code).match(/input\.tsx", \d+, \d+, "\w+"/g))]).toEqual([
      'input.tsx", 11, 41, "read"',
      'input.tsx", 12, 37, "loop"',
    ]);
  });

  test("runs enums, namespaces, parameter properties and JSX beside the guards", async () => {
    const code = await compile(`${NOTHING_TO_GUARD + TWO_SITES}
      class Picker { constructor(private key: string, { [key]: picked }: any) { this.picked = picked; } }
      var result = [
        read(Colour, "Blue"), read(Colour, "2"), read(Colour, "toString"), Palette.first, element,
        firstKey(Object.create(Colour)), new Picker("Green", Colour), new Picker("valueOf", Colour),
      ];`);
    expect(vm.runInNewContext(`${code}; result`)).toEqual([
      ...[2, "Blue", undefined, 0, { computed1: 2, title: "a" }, undefined],
      ...[
        { key: "Green", picked: "green" },
        { key: "valueOf", picked: undefined },
      ],
    ]);
  });
});

describe("[babel-8]", () => {
  test.each(["require", "import"])("loads the plugin by %s", async (load) => {
    const { code } = await babel8(`var k = "toString"; typeof {}[k]`, { load });
    expect(vm.runInNewContext(code)).toBe("undefined");
  });
});
