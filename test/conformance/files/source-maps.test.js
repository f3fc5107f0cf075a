// A file that already has a source map: errors must lead back through it to the first source.
const vm = require("node:vm");
const { transformSync } = require("@babel/core");
const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const { testbedRequire } = require("../../support/testbed");
const { babelConfig, swcConfig } = require("../../support/twins");

const FIRST = `interface Table {
  [key: string]: Table;
}

function run(o: Table, k: string): void {
  for (const key in o) {
    const { [key]: inner } = o;
    /* é 漢 */ if (inner[k] === undefined) throw new Error("hidden");
  }
}
run({ a: {} }, "constructor");
`;

const swc = (host, entry) => (source, map) =>
  testbedRequire(host).transformSync(source, {
    ...swcConfig(require.resolve(entry)),
    sourceMaps: true,
    inputSourceMap: map ?? true,
  });

const HOSTS = {
  babel: (source, map) =>
    transformSync(source, {
      ...babelConfig(),
      sourceMaps: true,
      inputSourceMap: map ? JSON.parse(map) : true,
    }),
  swc: swc("@swc/core", "ownkey/swc"),
  "swc-1.15": swc("swc-1.15", "ownkey/swc-1.15"),
};

/** The places in first.ts of the error that `code` throws, innermost first. */
function stackOf({ code, map }) {
  try {
    vm.runInNewContext(code, {}, { filename: "output.js", displayErrors: false });
  } catch (error) {
    return [...error.stack.matchAll(/output\.js:(\d+):(\d+)/g)].map(([, line, column]) => {
      const found = originalPositionFor(new TraceMap(map), { line: +line, column: column - 1 });
      return `${found.source}:${found.line}:${found.column + 1}`;
    });
  }
  return [];
}

describe.each(Object.entries(HOSTS))("%s", (_, compile) => {
  test.each([
    ["in a comment", "inline", "\n"],
    ["in a comment, with CRLF", "inline", "\r\n"],
    ["given as an option", "external", "\n"],
  ])("follows a map %s", (_, sourcemap, newline) => {
    const settings = { loader: "ts", sourcefile: "first.ts", sourcemap };
    const { code, map } = testbedRequire("esbuild").transformSync(FIRST, settings);
    const result = compile(code.replaceAll("\n", newline), map || undefined);
    expect(stackOf(result)).toEqual(["first.ts:8:49", "first.ts:11:1"]);
  });
});
