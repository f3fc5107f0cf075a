// Comments and source maps come through each host, whether or not it lowers the code.
const vm = require("node:vm");
const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const { stopBabel8 } = require("../../fixtures/harness/babel-8");
const { positionOf } = require("../support/project");
const { ES5_PRESET, babels, swcs } = require("./compilers");

afterAll(stopBabel8);

const compilers = [
  ...Object.entries(babels).flatMap(([host, babel]) => [
    [host, "as it is", babel([])],
    [host, "lowered to ES5", babel([ES5_PRESET])],
  ]),
  ...Object.entries(swcs).flatMap(([host, swc]) => [
    [host, "as it is", swc()],
    [host, "lowered to ES5", swc({ jsc: { target: "es5" } })],
  ]),
];

const SOURCE = `/*! A licence. */
type Table = Record<string, any>;
/** Documents everything. */
function everything(o: Table, mark: (name: string) => any) {
  // Before the loop.
  for (const k in (mark("subject"), o)) {
    // In the loop.
    o[mark("written key")] = mark("value"); // After the write.
  }
  const { [mark("pattern key")]: v = mark("default") } = {} as Table;
  o[mark("updated key")] += /*#__PURE__*/ mark("operand");
  return [o?.[mark("chained key")], mark("tested key") in o, o[mark("read key")], v];
}
function readsNull(o: Table, k: string) {
  return o[k];
}
function callsHidden(o: Table, k: string) {
  return o[k]();
}
`;

describe.each(compilers)("[%s] TypeScript %s", (_, __, compiler) => {
  let code, map, program;
  beforeAll(async () => {
    const result = await compiler(SOURCE, { filename: "input.ts" });
    code = result.code;
    map = new TraceMap(result.map);
    program = {};
    vm.runInNewContext(code, program, { filename: "compiled.js" });
  });

  /** The original position of each frame of compiled code, innermost first. */
  function framesOf({ stack }) {
    return [...stack.matchAll(/compiled\.js:(\d+):(\d+)/g)].map(([, line, column]) =>
      originalPositionFor(map, { line: Number(line), column: column - 1 }),
    );
  }

  test("keeps each comment, once and in order", () => {
    const written = SOURCE.match(/\/\*.*?\*\/|\/\/.*/g);
    // The inline helpers bring an annotation of their own.
    const users = code.replace(/var _ownkey\w+ = \/\*#__PURE__\*\//g, "");
    expect(users.match(/\/\*.*?\*\/|\/\/.*/g).filter((text) => written.includes(text))).toEqual(
      written,
    );
  });

  test("maps every operand of a guarded site to its own line and column", () => {
    const found = {};
    program.everything({ a: 1 }, (name) => {
      const [{ line, column }] = framesOf(new Error());
      found[name] = `${line}:${column + 1}`;
      return name;
    });
    const calls = [...SOURCE.matchAll(/mark\("(.*?)"\)/g)];
    expect(found).toEqual(
      Object.fromEntries(calls.map(([call, name]) => [name, positionOf(call, SOURCE)])),
    );
  });

  test.each([
    ["readsNull", null, 15],
    ["callsHidden", {}, 18],
  ])("maps the error of %s to its line", (name, object, line) => {
    expect.assertions(1);
    try {
      program[name](object, "toString");
    } catch (error) {
      expect(framesOf(error)[0].line).toBe(line);
    }
  });
});
