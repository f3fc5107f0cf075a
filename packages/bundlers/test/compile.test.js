const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const { compile } = require("../../../dist/bundlers/src/compile");
const { decode, encode } = require("../../../dist/bundlers/src/decode");
const { root } = require("../../../test/support/testbed");
const { Project, positionOf } = require("./support/project");
const { thrower, utf16 } = require("./support/sources");

const SITE = "o[k]();";
const compact = (code) => code.replace(/\s+/g, "");

/** A folder with this release of @swc/core, which shares the checkout's compiled Wasm. */
const withSwc = (name) => new Project().link(`@swc/core=${name}`).dir;
process.env.OWNKEY_CACHE_DIR = `${root}/node_modules/.cache/ownkey`;

describe.each([
  ["babel", "babel", () => root],
  ["@swc/core 1.16", "swc", () => withSwc("@swc/core")],
  ["@swc/core 1.15", "swc", () => withSwc("swc-1.15")],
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
    ["a.tsx", "const a = <A<B> c={d as E} />;"],
  ])("%s keeps %s", (name, text) => {
    const { code } = run(`${text}\n${SITE}`, `/${name}`);
    expect(compact(code)).toContain(compact(text));
    expect(code).toContain("_ownkey_at(o, k)");
    expect(code.split("function _ownkey")[0]).not.toContain("use strict");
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
    expect(run(source, "/a.js", { sourceMap: true })).toEqual({ code: source, changed: false });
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
