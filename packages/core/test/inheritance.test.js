const { inspect, loadInheritance } = require("../../../dist/core/src");

const LOOP = "for (const k in o) use(k);";

function signsIn(code, filename = "/app/a.ts") {
  const text = code.replaceAll("LOOP", LOOP);
  const inspection = inspect(text, { filename, options: {} });
  return loadInheritance()
    .inheritingLoops(text, inspection, filename)
    .map(({ sign }) => sign);
}

test.each([
  "export function f(o) { LOOP }",
  "export default (o = {}) => { LOOP };",
  "function f(o) { LOOP } export { f };",
  "export const f = ({ options: [o] }) => { LOOP };",
  "export function f(...all) { for (const o of all) LOOP }",
  "export function f(all) { all.forEach((o) => { LOOP }); }",
  "export function f(a) { const o = Object(a.b || {}); LOOP }",
  "function g(o) { LOOP } export function f(a) { g(a); }",
  "export const make = () => function (o) { LOOP };",
  "export const f = wrap(function (o) { LOOP });",
  "export class A { m(o) { LOOP } }",
  "class A { m = (o) => { LOOP } } export default new A();",
  "export class A { constructor(a) { this.#o = a; } #o; m() { const o = this.#o; LOOP } }",
  "export class A { constructor(private o) {} m() { for (const k in this.o) use(k); } }",
  "exports.f = function () { const o = arguments[1]; LOOP };",
  "module.exports = { f(o) { LOOP } };",
  "function f(o) { LOOP } module.exports = { f };",
  "var res = Object.create(base); module.exports = res; res.set = res.header = function (o) { LOOP };",
  "var app = (exports = module.exports = {}); app.set = function (o) { LOOP };",
  "function A() {} var p = A.prototype; p.m = function (o) { LOOP }; module.exports = A;",
  "function A() { this.m = function (o) { LOOP }; } module.exports = A;",
  "Object.assign(exports, { f(o) { LOOP } });",
  "(function (root, make) { root.f = make(); })(this, function () { return function (o) { LOOP }; });",
  "window.lib = (function () { function f(o) { LOOP } return { f: f }; })();",
  "function global(o) { LOOP }",
])("a caller supplies the object in: %s", (code) => {
  expect(signsIn(code)).toEqual(["caller"]);
});

test.each([
  "export function f() { const o = { a: 1 }; LOOP }",
  "export function f(text) { const o = JSON.parse(text); LOOP }",
  "function g(o) { LOOP } export function f(a) { g({ a }); }",
  "function g(o) { LOOP g(o.next); } exports.n = 1;",
  "const inner = { m(o) { LOOP } }; exports.n = 1;",
  "class A { m(o) { LOOP } } export const n = 1;",
  "export function f() { [{}].forEach((o) => { LOOP }); }",
  "export function f(o) { for (const k in o) if (Object.hasOwn(o, k)) use(k); }",
  'import _has from "./has"; export function f(o) { for (const k in o) if (_has(k, o)) use(k); }',
])("no caller's inherited key is lost in: %s", (code) => {
  expect(signsIn(code)).toEqual([]);
});

test.each([
  ["// eslint-disable-next-line guard-for-in\nLOOP\nLOOP", 1],
  ["LOOP // eslint-disable-line no-restricted-syntax, guard-for-in -- on purpose", 1],
  ["/* eslint-disable guard-for-in */\nLOOP\nLOOP\n/* eslint-enable */\nLOOP", 2],
  ['/* eslint guard-for-in: "off" */\nLOOP', 1],
  ["/* eslint-disable */\nLOOP", 0],
  ["// eslint-disable-next-line no-undef\nLOOP", 0],
  ["// eslint-disable-next-line guard-for-in\nfor (k in o) if (o.hasOwnProperty(k)) use(k);", 0],
])("the loops that are marked in %j", (code, count) => {
  expect(signsIn(code)).toEqual(Array(count).fill("marked"));
});
