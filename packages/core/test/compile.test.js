const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const { compile } = require("../../../dist/core/src");
const { decode, encode } = require("../../../dist/core/src/text/decode");
const { inTestbed, root } = require("../../../test/support/testbed");
const { Project, positionOf } = require("../../../test/support/project");
const { thrower, utf16 } = require("../../../test/support/sources");

const SITE = "((o, k) => o[k][k]())();";
const compact = (code) => code.replace(/\s+/g, "");

/** A folder with this release of @swc/core, which shares the checkout's compiled Wasm. */
const withSwc = (name) => new Project().link(`@swc/core=${name}`).dir;
process.env.OWNKEY_CACHE_DIR = `${root}/node_modules/.cache/ownkey`;

describe.each([
  ["babel", "babel", () => root],
  ["@swc/core 1.16", "swc", () => root],
  ...inTestbed(["@swc/core 1.15", "swc", () => withSwc("swc-1.15")]),
])("with %s", (_name, compiler, folder) => {
  let project;
  beforeAll(() => (project = folder()));
  const run = (source, filename, more) =>
    compile(source, { filename, options: {}, compiler, root: project, ...more });

  test.each([
    ["a.js", "const a = /* @__PURE__ */ f();"],
    ["a.js", 'import(/* webpackChunkName: "a" */ "a");'],
    ["a.js", 'import a from "a" with { type: "json" };'],
    ["a.js", 'import a from "a" assert { type: "json" };'],
    ["a.js", 'import { unused } from "a";'],
    ["a.js", "(function () {})();"],
    ["a.js", "{ using a = b; }"],
    ["a.js", "@a class A { @b accessor c = 1; #d; static { e; } }"],
    ["a.js", "with (a) b = 010; return;"],
    ["a.js", '<a b="&amp;" />;'],
    ["a.ts", 'import type { A } from "a"; import { B } from "b"; const enum C {}'],
    ["a.ts", "class A { declare b: B; constructor(@C() private d: D) {} }"],
    ["a.cts", 'import a = require("a"); export = a;'],
    ["a.ts", "let a!: number;"],
    ["a.ts", "class A { static [key: string]: 1; }"],
    ["a.ts", "@A() export default class {}"],
    ["a.ts", "a = { get b(): B { return c; } };"],
    ["a.ts", "(a satisfies B)++; (<C>d) = 1;"],
    ["a.js", "@(table[0]) class A {}"],
    ["a.js", 'export v from "m";'],
    ["a.ts", "let a = 1, b!: string;"],
    ["a.ts", "a = class<T> extends B<T> {};"],
    ["a.ts", "abstract class A { abstract accessor b: 1; declare readonly c?: 2; }"],
    ["a.ts", "function f<const T>(this: T): asserts this is U {}"],
    ["a.ts", 'export type * as a from "a"; import type b = require("b");'],
    ["a.tsx", "const a = <A<B> c={d as E} />;"],
  ])("%s keeps %s", (name, text) => {
    const { code } = run(`${text}\n${SITE}`, `/${name}`);
    expect(compact(code)).toContain(compact(text));
    expect(code).toContain("_ownkey_at(o, k)[k]");
    expect(code.split("function _ownkey")[0]).not.toContain("use strict");
  });

  test("a statement after `export =` without a semicolon stays apart from it", () => {
    const { code } = run("export = a\nb[k]()", "/a.cts");
    expect(compact(code)).toContain("export=a;");
  });

  test("a decorator that is a lookup keeps its parentheses", () => {
    const { code } = run("@(table[which]) class A {}", "/a.js");
    expect(() => run(code, "/a.js", { compiler: "babel" })).not.toThrow();
    expect(code).toContain("@(");
  });

  test("says what it did", () => {
    const source = "for (const k in o)\n  f(o[k], o[0]);";
    const options = { helpers: "import" };
    expect(run(source, "/a.js", { options, scriptLoader: "unbound" })).toMatchObject({
      code: expect.not.stringContaining("ownkey/runtime"),
      sites: [
        { line: 1, column: 1, construct: "loop" },
        { line: 2, column: 7, construct: "read" },
      ],
      helpers: ["atTurn", "keysOf", "owns"],
      loader: "unbound",
      prefix: "_ownkey_",
    });
  });

  test.each([
    ["o[k]", undefined, "inline"],
    ["o[k]", "require", "require"],
    ["o[k]", "import", "import"],
    ["exports.a = o[k]", undefined, "require"],
    ["exports.a = o[k]", "inline", "inline"],
    ["var require; o[k]", "require", "inline"],
    ["export default o[k]", "require", "import"],
  ])("%s, where scripts can use %s, loads by %s", (source, scriptLoader, expected) => {
    const { code, loader } = run(source, "/a.js", { options: { helpers: "import" }, scriptLoader });
    const signs = { inline: "function _ownkey_at(", require: "require(", import: "import {" };
    expect([loader, code]).toEqual([expected, expect.stringContaining(signs[expected])]);
  });

  test("takes more syntax by the name of its parser plugin, and names the one that is missing", () => {
    const source = "a = b |> f(%, o[k]);";
    expect(() => run(source, "/a.js")).toThrow(/1:7: .*"pipelineOperator".* "parserPlugins"/);
    const parserPlugins = [["pipelineOperator", { proposal: "hack", topicToken: "%" }]];
    expect(run(source, "/a.js", { parserPlugins }).code).toContain("b |> f(%, _ownkey_at(");
  });

  test("pragmas and directives stay at the top", () => {
    const top = '/** @jsx h */ "use client";';
    expect(compact(run(`${top}\n${SITE}`, "/a.js").code).indexOf(compact(top))).toBe(0);
  });

  test("a shebang stays first", () => {
    expect(run(`\uFEFF#!/usr/bin/env node\r\n${SITE}`, "/a.js").code).toMatch(
      /^#!\/usr\/bin\/env node\n/,
    );
  });

  test("a file with nothing to guard keeps every character", () => {
    const source = "\uFEFFa [ 0 ]\r\n//# sourceMappingURL=a.js.map\r\n";
    expect(run(source, "/a.js", { sourceMap: true })).toMatchObject({
      code: source,
      changed: false,
      sites: [],
    });
  });

  test("the helpers map to no line of the user's", () => {
    const { code, map } = run(SITE, "/a.js", { sourceMap: true });
    const [line, column] = positionOf("function _ownkey_at", code).split(":").map(Number);
    expect(originalPositionFor(new TraceMap(map), { line, column }).source).toBeNull();
  });

  test("a syntax error has its position", () => {
    expect(() => run("\n'é😀' +;", "/a.js")).toThrow(/^ownkey: \/a\.js:2:8: Unexpected token$/);
  });

  test.each(["inline", "external", "missing"])(
    "a map that is %s is chained if it can be",
    (kind) => {
      const original = `// 😀\n\n${thrower.replace("if (", '"é😀"; if (')}`;
      const earlier = require("esbuild").transformSync(original, {
        sourcemap: kind === "inline" ? "inline" : "external",
        sourcefile: "../src/é.js",
        charset: "utf8",
      });
      const source = earlier.code + (kind === "inline" ? "" : "//# sourceMappingURL=a%20b.map\n");
      const files = new Project(kind === "external" ? { "lib/a b.map": earlier.map } : {});
      const { code, map } = run(source, files.path("lib/a.js"), { sourceMap: true });

      const [line, column] = positionOf("new Error", code).split(":");
      const found = originalPositionFor(new TraceMap(map), { line: +line, column: column - 1 });
      const [file, text] = kind === "missing" ? ["lib/a.js", source] : ["src/é.js", original];
      expect(`${found.source}:${found.line}:${found.column + 1}`).toBe(
        `${files.path(file)}:${positionOf("new Error", text)}`,
      );
      expect(code).not.toContain("sourceMappingURL");
    },
  );
});

describe('compiler "auto"', () => {
  const code = (source, filename, settings) =>
    compile(source, { filename, options: {}, root, ...settings }).code;

  test("is SWC where the project has a supported one, else Babel", () => {
    const [swc, babel] = ["swc", "babel"].map((compiler) => code(SITE, "/a.js", { compiler }));
    const old = new Project({ "node_modules/@swc/core/package.json": { version: "1.3.0" } }).dir;
    expect(swc).not.toBe(babel);
    expect(code(SITE, "/a.js")).toBe(swc);
    expect(code(SITE, "/a.js", { root: old })).toBe(babel);
    expect(() => code(SITE, "/a.js", { root: old, compiler: "swc" })).toThrow(
      `needs @swc/core 1.15 or 1.16, and ${old} has 1.3.0.`,
    );
  });

  test("is SWC for ordinary TypeScript, in any style", () => {
    const source = `type A =
        | { a: 1, b: 2 }
        | 'c'
      export const f = (o: A, k: string) => [k,].map(each => o[each])`;
    expect(code(source, "/a.ts")).not.toBe(code(source, "/a.ts", { compiler: "babel" }));
  });

  test('leaves Flow to Babel, where "swc" refuses it', () => {
    const source = `let a: number = 1;\n${SITE}`;
    expect(code(source, "/a.js")).toContain("let a: number = 1;");
    expect(() => code(source, "/a.js", { compiler: "swc" })).toThrow("/a.js: SWC cannot compile");
  });

  test.each([
    ["nesting", `${"[".repeat(20_000)}o[k]${"]".repeat(20_000)}`],
    ["a chain", Array(100_000).fill("o[k]").join("+")],
  ])("refuses %s that would crash SWC", (_name, source) => {
    expect(() => code(source, "/a.js")).toThrow(/^ownkey: \/a\.js:\d+:\d+: .*nested/);
  });
});

describe("decode", () => {
  const text = "a = 'é😀\uFFFD';\r\n";

  test.each([
    ["utf-8", false, Buffer.from(text)],
    ["utf-8", true, Buffer.from(`\uFEFF${text}`)],
    ["utf-16le", true, utf16(text)],
    ["utf-16be", true, utf16(text).swap16()],
    ["utf-16le", false, Buffer.from(text, "utf16le")],
    ["utf-16be", false, Buffer.from(text, "utf16le").swap16()],
  ])("reads %s (mark: %s), and encode gives the bytes back", (encoding, bom, bytes) => {
    expect(decode(bytes, "a.js")).toEqual({ text, encoding, bom });
    expect(encode({ text, encoding, bom })).toEqual(bytes);
  });

  test.each([
    [Buffer.concat([Buffer.from("\uFEFFa\n\uFFFDé"), Buffer.of(0xe9, 0x20)]), "2:3: byte 0xE9"],
    [Buffer.of(0x61, 0xef, 0xbf), "1:2: byte 0xEF"],
    [utf16("a\n\uD83D;"), "2:1: half a character"],
    [utf16("ab").subarray(0, 5), "1:2: half a character"],
    [Buffer.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), "1:1: UTF-32"],
  ])("refuses what would be garbled (%#)", (bytes, message) => {
    expect(() => decode(bytes, "a.js")).toThrow(`ownkey: a.js:${message}`);
  });
});
