// Files as people save them. Each must come out as a clean file does, or be refused with a cause.
const { join } = require("node:path");
const vm = require("node:vm");
const { transformSync } = require("@babel/core");
const { reprint } = require("../../../fixtures/harness/reprint");
const { root, testbedRequire } = require("../../support/testbed");
const { twins } = require("../../support/twins");
const { guardsOnly, hasGuards, hostsAlone } = require("../hosts");

const CLEAN = `// ownkey-file: order=sorted
function run(o, k) {
  const seen = [];
  for (const key in o) seen.push(key);
  // ownkey: off -- on purpose
  const kept = o[k];
  return [seen.join(), typeof kept, typeof o[k], \`one
two\`].join("|");
}
`;
const ANSWER = "a,b|function|undefined|one\ntwo";

const evaluate = (code, after = "") => vm.runInNewContext(`${code}\n;${after}`);
const answerOf = (code) => evaluate(code, 'run({ b: 1, a: 1 }, "constructor")');
const asCommonJs = (code) => vm.compileFunction(code, ["o", "k"])({ a: 1 }, "constructor");

function decorated(code) {
  const plugins = [[testbedRequire("@babel/plugin-proposal-decorators"), { version: "2023-11" }]];
  const lowered = transformSync(code, { babelrc: false, configFile: false, plugins });
  return evaluate(lowered.code, "seen.join()");
}

function findingsOf(code) {
  const collect = 'var found = []; this[Symbol.for("ownkey.findings")] = (it) => found.push(it)';
  const context = vm.createContext();
  vm.runInContext(collect, context);
  vm.runInContext(code, context);
  return JSON.parse(JSON.stringify(context.found));
}

/** Where `text` starts in `source`: from 1, in UTF-16 units, and not counting a BOM. */
function positionOf(source, text) {
  const lines = source
    .slice(0, source.indexOf(text))
    .replace(/^\ufeff/, "")
    .split(/\r\n|[\n\r\u2028\u2029]/);
  return { line: lines.length, column: lines.at(-1).length + 1 };
}

describe.each(Object.keys(twins))("%s", (name) => {
  const twin = twins[name];

  describe.each([
    ["a BOM", (text) => `\ufeff${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR alone", (text) => text.replaceAll("\n", "\r")],
    ["a BOM and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["a shebang", (text) => `#!/usr/bin/env node\n${text}`],
    ["a shebang and CRLF", (text) => `#!/usr/bin/env node\n${text}`.replaceAll("\n", "\r\n")],
    ["no final newline", (text) => `${text}// the end`],
    ["tabs and no-break spaces", (text) => text.replaceAll("  ", "\t\u00a0")],
    ["wide characters", (text) => text.replaceAll(/^ {2}/gm, "/* é 漢 😀 */ ")],
    ["line and paragraph separators", (text) => `/* \u2028 */\u2029${text}`],
  ])("with %s", (_, save) => {
    test("gives the output and the result of a clean file", () => {
      const code = twin(save(CLEAN));
      expect(reprint(code).replace(/^#!.*\n/, "")).toBe(reprint(twin(CLEAN)));
      expect(answerOf(code)).toBe(ANSWER);
    });

    test.each(["", "\n\n  "])("reports the position that an editor shows (%j)", (lead) => {
      const source = save(`${lead}({})["constr" + "uctor"];\n`);
      const found = findingsOf(twin(source, { options: { mode: "report" } }));
      expect(found).toMatchObject([positionOf(source, '"constr"')]);
    });

    test("gives that position in an error too", () => {
      const source = save("f();\n  /* ownkey: loops=mine */ g();\n");
      const { line, column } = positionOf(source, "/* ownkey");
      expect(() => twin(source)).toThrow(`input.js:${line}:${column}: `);
    });
  });

  test("keeps a shebang on the first line, and a directive a directive", () => {
    const code = twin('#!/usr/bin/env node\n"use strict";\nreturn [o[k], this === undefined];');
    expect(code).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect(asCommonJs(code)).toEqual([undefined, true]);
  });

  test.each([
    "",
    "\n",
    "\ufeff",
    "// a comment",
    "/* ownkey-file: off */",
    "#!/bin/sh",
    '"use strict"',
    ";",
  ])("adds nothing to the empty file %j", (source) =>
    expect(twin(source)).toBe(hostsAlone[name](source)),
  );

  test.each([
    "var größe = {}, 鍵 = 'constructor'; größe[鍵]",
    "var 𠮷 = {}, \\u006b = 'constructor'; \\u{20bb7}[k]",
    "var o = { 'é😀': 1 }, seen; for (var ключ in o) seen = o[ключ]; seen === 1 ? o['valueOf' + ''] : 0",
    "var o = { '\\ud800': 1 }, k = 'valueOf', { '\\ud800': a, [k]: v, ...r } = o; v || Object.keys(r)[0]",
  ])("guards names and keys beyond ASCII: %s", (source) => {
    expect(typeof evaluate(source)).toBe("function");
    expect(evaluate(twin(source))).toBeUndefined();
  });

  test.each([
    ["with", "with ({ t: o }) return t[k];"],
    ["legacy octals", "return 010 === 8 && '\\101' === 'A' ? o[k] : 0;"],
    [
      "reserved words as names",
      "var yield = o, static = k, let = 1; for (let in o); return yield[static];",
    ],
    ["async as a name", "var async; for (async in o); async = o; return async[k];"],
    ["a loop initializer", "for (var i = k in {}); return o[i];"],
    ["functions in blocks", "{ function f() { return o[k]; } } return f();"],
    ["repeated parameters", "return (function (a, a) { return o[a]; })(0, k);"],
    ["aliased arguments", "return (function (a) { arguments[a] = k; return o[a]; })(0);"],
    ["HTML comments", "<!-- hidden\nvar v = o[k];\n--> shown\nreturn v;"],
    ["a return before the helpers", "if (o) return o[k];\nthrow new Error();"],
  ])("guards a sloppy script with %s and a top-level return", (_, source) => {
    expect(asCommonJs(source)).toBe(Object);
    expect(asCommonJs(twin(source, { sourceType: "script" }))).toBeUndefined();
  });

  test.each([
    "my project/a b.js",
    "größe/漢😀.js",
    'it\'s "a" `${b}` */ <!--.js',
    "a\\u0041\n\u2028.js",
  ])("reports the path %j as it is", (path) => {
    const filename = join(root, path);
    const code = twin('({})["constr" + "uctor"]', { filename, options: { mode: "report" } });
    expect(findingsOf(code)).toMatchObject([{ file: filename }]);
  });

  test.each([
    ["src\\**\\*.js", "src/deep/a.js", true],
    [".\\src\\", "src/deep/a.js", true],
    ["src\\*.js", "src/deep/a.js", false],
    ["my project\\größe", "my project/größe/a.js", true],
    ["my project\\?.js", "my project/é.js", true],
    ["my project\\[é漢].js", "my project/漢.js", true],
    ["my project", "my projects/a.js", false],
  ])("the glob %j selects %j: %s", (glob, path, isSelected) => {
    const guards = (options) => hasGuards(twin("o[k]", { filename: join(root, path), options }));
    expect(guards({ include: [glob] })).toBe(isSelected);
    expect(guards({ exclude: [glob] })).toBe(!isSelected);
  });

  test("guards lookups in and under decorators", () => {
    const source = `
      const seen = [], o = {}, k = "constructor";
      const note = (value) => () => void seen.push(typeof value);
      @note(o[k]) class A {
        @note(o?.[k]) accessor field = seen.push(typeof o[k]);
      }
      new A();`;
    expect(decorated(source)).toBe("function,function,function");
    expect(decorated(guardsOnly[name](source))).toBe("undefined,undefined,undefined");
  });

  test.each([
    ["UTF-16", Buffer.from("\ufeffo[k];", "utf16le")],
    ["a Latin-1 name", Buffer.from("größe[k];", "latin1")],
  ])("is not reached by %s read as UTF-8: the host refuses it", (_, bytes) => {
    expect(() => twin(bytes.toString())).toThrow(/Unexpected character/);
  });
});

// SWC prints such a decorator without its parentheses, even with no plugin.
test("a decorator that is itself a lookup keeps its `this`", () => {
  const source = `
    const seen = [], k = "mark", o = { mark() { seen.push(this === o); } };
    @(o[k]) class A {}`;
  expect(decorated(twins.babel(source))).toBe("true");
});
