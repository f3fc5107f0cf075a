// Each case that can run is run too, so that what the audit should say is decided by what the code does.
const { runInNewContext } = require("node:vm");
const { findingsIn } = require("./support");

const ATTACK = `
  const nested = (keys) => JSON.parse(keys.reduceRight((json, key) => '{"' + key + '":' + json + "}", "1"));
  const attack = (keys) => {
    Object.prototype.removable = 1;
    for (const last of ["polluted", "removable"])
      try {
        const path = [...keys, last];
        module.exports({}, /^merge/.test(module.exports.name) ? nested(path) : path.join("."), 2);
      } catch {}
    return "polluted" in {} || !("removable" in {});
  };
  attack(["__proto__"]) ? "__proto__" : attack(["constructor", "prototype"]) ? "constructor" : "none";`;

const exported = (code) => `${code}\nmodule.exports = typeof set === "function" ? set : merge;`;
const routeOnRunning = (code) => runInNewContext(`var module = {};\n${exported(code)}\n${ATTACK}`);

function routeFound(files) {
  const inputs = findingsIn(files, "pollution").map(({ input }) => input);
  if (inputs.length === 0) return "none";
  return inputs.some((input) => input.includes("__proto__")) ? "__proto__" : "constructor";
}

function expectRoute(code, route) {
  expect({ runs: routeOnRunning(code), found: routeFound(exported(code)) }).toEqual({
    runs: route,
    found: route,
  });
}

const SHAPES = {
  "a loop with an index": `function set(o, path, v) { var p = path.split("."), i;
    for (i = 0; i < p.length - 1; i++) { if (!(p[i] in o)) o[p[i]] = {}; o = o[p[i]]; } o[p[i]] = v; }`,
  shift: `function set(o, path, v) { const p = path.split(".");
    while (p.length > 1) { const k = p.shift(); o = o[k] = o[k] || {}; } o[p[0]] = v; }`,
  "logical assignment": `function set(o, path, v) { const p = path.split("."), last = p.pop();
    for (const k of p) o = o[k] ??= {}; o[last] = v; }`,
  reduce: `const set = (o, path, v) => { const p = path.split("."), last = p.pop();
    p.reduce((at, k) => at[k], o)[last] = v; };`,
  "reduce that writes": `const set = (o, path, v) => path.split(".").reduce(
    (at, k, i, all) => (at[k] = i === all.length - 1 ? v : at[k] || {}), o);`,
  "reduce with a named step": `function step(at, k) { return at[k] || (at[k] = {}); }
    function set(o, path, v) { var p = path.split("."), last = p.pop(); p.reduce(step, o)[last] = v; }`,
  forEach: `function set(o, path, v) { var p = path.split("."), last = p.pop();
    p.forEach(function (k) { if (o[k] === undefined) o[k] = {}; o = o[k]; }); o[last] = v; }`,
  "recursion on a list": `function put(o, [k, ...rest], v) { if (rest.length) put(o[k], rest, v); else o[k] = v; }
    function set(o, path, v) { put(o, path.split("."), v); }`,
  "recursion on a text": `function set(o, path, v) { var at = path.indexOf(".");
    if (at < 0) o[path] = v; else set(o[path.slice(0, at)], path.slice(at + 1), v); }`,
  "a pattern's matches": `function set(o, path, v) { var re = /([^.]+)(\\.?)/g, m;
    while ((m = re.exec(path))) { if (m[2]) o = o[m[1]]; else o[m[1]] = v; } }`,
  "a scanner": `function set(o, path, v) { let key = "";
    for (let i = 0; i < path.length; i++) { const c = path.charAt(i);
      if (c === ".") { o = o[key]; key = ""; } else key += c; } o[key] = v; }`,
  "a parser of tokens": `function parse(text) { const tokens = [];
      text.replace(/[^.]+/g, (name) => tokens.push({ name })); return tokens; }
    function set(o, path, v) { const tokens = parse(path), last = tokens.pop();
      for (const { name } of tokens) o = o[name]; o[last.name] = v; }`,
  "a getter and a setter": `const get = (o, k) => o[k], put = (o, k, v) => { o[k] = v; };
    function set(o, path, v) { const p = path.split("."), last = p.pop();
      for (const k of p) o = get(o, k); put(o, last, v); }`,
  "a parent that is returned": `function locate(o, p) { let parent, key;
      for (key of p) { parent = o; o = o && o[key]; } return { parent, key }; }
    function set(o, path, v) { const { parent, key } = locate(o, path.split(".")); parent[key] = v; }`,
  "a pair that is returned": `function locate(o, p) { return p.length > 1 ? locate(o[p[0]], p.slice(1)) : [o, p[0]]; }
    function set(o, path, v) { const [parent, key] = locate(o, path.split(".")); parent[key] = v; }`,
  "a class with fields": `class Cursor { #at; keys = [];
      constructor(root, path) { this.#at = root; this.keys = path.split("."); }
      down() { this.#at = this.#at[this.keys.shift()]; }
      put = (v) => { while (this.keys.length > 1) this.down(); this.#at[this.keys[0]] = v; } }
    function set(o, path, v) { new Cursor(o, path).put(v); }`,
  "methods on a prototype": `function Pointer(path) { this.tokens = path.split("."); }
    Pointer.prototype.parent = function (o) { for (var i = 0; i < this.tokens.length - 1; i++) o = o[this.tokens[i]]; return o; };
    Pointer.prototype.set = function (o, v) { this.parent(o)[this.tokens[this.tokens.length - 1]] = v; };
    function set(o, path, v) { new Pointer(path).set(o, v); }`,
  "a table of operations": `const operations = { add(o, k, v) { o[k] = v; } };
    function set(o, path, v, how = "add") { const p = path.split("."), last = p.pop();
      for (const k of p) o = o[k]; operations[typeof how === "string" ? how : "add"](o, last, v); }`,
  "a curried setter": `const setter = (path) => { const p = path.split("."), last = p.pop();
      return (o, v) => { p.forEach((k) => { o = o[k]; }); o[last] = v; }; };
    function set(o, path, v) { setter(path)(o, v); }`,
  "an unsetter": `function set(o, path) { const p = path.split("."), last = p.pop();
    for (const k of p) o = o[k]; delete o[last]; }`,
  "Reflect.set": `function set(o, path, v) { const p = path.split("."), last = p.pop();
    for (const k of p) o = o[k]; Reflect.set(o, last, v); }`,
  "keys from a generator": `function* split(path) { yield* path.split(".").slice(0, -1); }
    function set(o, path, v) { for (const k of split(path)) o = o[k]; o[path.split(".").pop()] = v; }`,
  "a path among the object's own keys": `function put(o, [k, ...rest], v) { if (rest.length) put(o[k], rest, v); else o[k] = v; }
    function set(o, path, v) { o[path] = v; for (const k of Object.keys(o)) put(o, k.split("."), v); }`,
  "two keys": `function set(o, path, v) { const [a, b] = path.split("."); o[a][b] = v; }`,
  "a section and its entries": `function set(o, path, v) { let section = o;
    path.split(".").forEach((line, i) => { if (i === 0) { section = o[line] = o[line] || {}; return; } section[line] = v; }); }`,
  "a parser's state": `function open(state, name) { state.section = state.all[name]; }
    function put(state, name, v) { state.section[name] = v; }
    function set(o, path, v) { const [a, b] = path.split("."), state = { all: o }; open(state, a); put(state, b, v); }`,
  "tsc's loops": `function set(o, path, v) { var _a; var p = path.split("."), last = p.pop();
    for (var _i = 0, p_1 = p; _i < p_1.length; _i++) { var k = p_1[_i];
      o = (_a = o[k]) !== null && _a !== void 0 ? _a : (o[k] = {}); } o[last] = v; }`,
  "Babel's loops": `function _createForOfIteratorHelper(r) { var t, i = 0;
      return { s() {}, n() { return i < r.length ? { done: false, value: r[i++] } : { done: true }; }, f() {} }; }
    function set(o, path, v) { var p = path.split("."), last = p.pop(), _it = _createForOfIteratorHelper(p), _step;
      try { for (_it.s(); !(_step = _it.n()).done; ) { var k = _step.value; o = o[k]; } } finally { _it.f(); } o[last] = v; }`,
  minified: `function set(e,t,n){for(var r=(t=t.split(".")).length,i=0;i<r;)t[i]&&(e=e[t[i]]=++i===r?n:e[t[i-1]]||{})}`,
  "a merge": `function merge(a, b) { for (const k in b) { if (!b.hasOwnProperty(k)) continue;
    if (typeof b[k] === "object") merge(a[k], b[k]); else a[k] = b[k]; } }`,
  "a merge of entries": `function merge(a, ...all) { for (const b of all) for (const [k, v] of Object.entries(b))
    a[k] = typeof v === "object" ? merge(a[k] ?? {}, v) : v; return a; }`,
  "a merge of arguments": `function merge() { var a = arguments[0];
    [].slice.call(arguments, 1, 2).forEach(function (b) { Object.keys(b).forEach(function (k) {
      a[k] = typeof b[k] === "object" ? merge(a[k], b[k]) : b[k]; }); }); return a; }`,
  "a merge by apply": `function merge(a, b) { for (var k in b)
    if (typeof b[k] === "object") merge.apply(null, [a[k], b[k]]); else a[k] = b[k]; }`,
  "a merge with its own each": `function each(o, fn) { Object.keys(o).forEach((k) => fn(o[k], k)); }
    function merge(a, b) { function copy(v, k) { if (typeof v === "object") merge(a[k], v); else a[k] = v; } each(b, copy); }`,
  "a merge into this": `function copy(k) { if (typeof from[k] === "object") merge(this[k], from[k]); else this[k] = from[k]; }
    var from; function merge(a, b) { from = b; Object.keys(b).forEach(copy, a); }`,
  "a merge with a stack": `function merge(a, b) { const stack = [[a, b]];
    while (stack.length) { const [to, from] = stack.pop();
      for (const k of Object.keys(from)) if (typeof from[k] === "object") stack.push([to[k], from[k]]); else to[k] = from[k]; } }`,
  "a merge that writes with Object.assign": `function merge(a, b) { for (const k in b)
    if (typeof b[k] === "object") merge(a[k], b[k]); else Object.assign(a, { [k]: b[k] }); }`,
  "a merge of entries whose values are checked": `function merge(a, b) {
    for (const [k, v] of Object.entries(b).filter(([, v]) => v !== "__proto__"))
      if (typeof v === "object") merge(a[k], v); else a[k] = v; }`,
  "a list that a helper fills": `function add(all, part) { all.push(part); }
    function set(o, path, v) { const p = []; for (const part of path.split(".")) add(p, part);
      const last = p.pop(); for (const k of p) o = o[k]; o[last] = v; }`,
  "a merge of two levels": `function merge(a, b) { for (const k of Object.keys(b)) Object.assign(a[k], b[k]); }`,
};

test.each(Object.entries(SHAPES))("finds %s", (_, code) => expectRoute(code, "__proto__"));

/** A path setter with `before` ahead of its loop, and `inside` at the start of each turn. */
const setter = ({
  top = "",
  before = "",
  keys = 'path.split(".")',
  inside = "",
  step = "o = o[key];",
}) => `${top}
  function set(o, path, v) { const keys = ${keys}; ${before}
    for (let i = 0; i < keys.length - 1; i++) { let key = keys[i]; ${inside} ${step} }
    o[keys[keys.length - 1]] = v; }`;

const NAMES = '["__proto__", "constructor", "prototype"]';
const IS_BAD = `const isBad = (name) => ${NAMES}.includes(name);`;
const DEFENCES = {
  comparisons: { inside: 'if (key === "__proto__" || key === "constructor") return;' },
  "a refusal of prototype": { inside: 'if (key == "__proto__" || "prototype" == key) throw 1;' },
  "a switch": { inside: 'switch (key) { case "__proto__": case "constructor": return; }' },
  "a list": { top: `var BAD = Object.freeze(${NAMES});`, inside: "if (~BAD.indexOf(key)) return;" },
  "a set": { top: `const BAD = new Set(${NAMES});`, inside: "if (BAD.has(key)) return;" },
  "a set that is filled": {
    top: 'const BAD = new Set(); BAD.add("__proto__"); BAD.add("constructor");',
    inside: "if (BAD.has(key)) return;",
  },
  "a table": {
    top: 'const BAD = { ["__proto__"]: true, constructor: true };',
    inside: "if (BAD[key] === true) return;",
  },
  "a split text": {
    top: 'const BAD = "__proto__ constructor".split(" ");',
    inside: "if (BAD.some((each) => each === key)) return;",
  },
  "a pattern": { inside: "if (/^(__proto__|constructor)$/.test(key)) return;" },
  "a pattern of what is allowed": { inside: "if (!/^[a-z]{1,8}$/.test(key)) return;" },
  "a list of what is allowed": { inside: 'if (!["a", "b"].includes(key)) return;' },
  "names in constants": {
    top: 'const A = "__proto__", names = { B: "constructor" };',
    inside: "if (key === A || key === names.B) return;",
  },
  "a flag": {
    inside: 'const isBad = key === "__proto__" || key === "constructor"; if (isBad) return;',
  },
  "a helper": { top: IS_BAD, inside: "if (isBad(String(key).toLowerCase())) return;" },
  "a helper that loops": {
    top: `var BAD = ${NAMES}; function ok(k) { for (var i = 0; i < BAD.length; i++) if (BAD[i] === k) return false; return true; }`,
    inside: "if (!ok(key)) return;",
  },
  "a helper that throws": {
    top: `${IS_BAD} function check(k) { if (isBad(k)) throw new Error(k); }`,
    inside: "check(key);",
  },
  "a helper that only throws": {
    top: `${IS_BAD} function fail() { throw new Error(); }`,
    inside: "isBad(key) && fail();",
  },
  "a helper that renames": {
    top: `${IS_BAD} const clean = (k) => (isBad(k) ? "_" + k : k);`,
    step: "o = o[clean(key)] ??= {};",
  },
  "a helper that reads": {
    top: `${IS_BAD} function get(o, k) { if (!isBad(k)) return o[k]; }`,
    step: "o = get(o, key);",
  },
  "a new name": { top: IS_BAD, inside: "if (isBad(key)) key = `$${key}`;" },
  "another key in its place": {
    inside: 'if (key === "__proto__" || key === "constructor") key = v;',
  },
  "an assertion": {
    top: "const assert = { ok(test) { if (!test) throw 1; } };",
    inside: 'assert.ok(key !== "__proto__" && key !== "constructor");',
  },
  "a count of what a filter leaves": {
    top: IS_BAD,
    before: "if (keys.filter((each) => !isBad(each)).length !== keys.length) return;",
  },
  "a prefix": { step: 'o = o["$" + key] ??= {};' },
  "an option that is on": {
    top: IS_BAD + "var options = { safe: true };",
    inside: "if (options.safe && isBad(key)) return;",
  },
  "a check after the read": {
    top: IS_BAD,
    step: "const next = o[key]; if (isBad(key)) return; o = next;",
  },
  "a check of the pair": {
    inside:
      'if (key === "__proto__" || (key === "constructor" && keys[i + 1] === "prototype")) return;',
  },
  "what all objects have": { inside: "if (key in Object.prototype) return;" },
  some: { top: IS_BAD, before: "if (keys.some(isBad)) return;" },
  every: { top: IS_BAD, before: "if (!keys.every((each) => !isBad(each))) return;" },
  find: { top: IS_BAD, before: "const bad = keys.find(isBad); if (bad) throw new Error(bad);" },
  "a loop before": { top: IS_BAD, before: "for (const each of keys) if (isBad(each)) return;" },
  "forEach before": {
    top: IS_BAD,
    before: "keys.forEach((each) => { if (isBad(each)) throw 1; });",
  },
  "a loop that sets a flag": {
    top: IS_BAD,
    before: "let ok = true; for (const each of keys) if (isBad(each)) ok = false; if (!ok) return;",
  },
  "a set of the keys": {
    before: 'const all = new Set(keys); if (all.has("__proto__") || all.has("prototype")) return;',
  },
  "a helper that adds": {
    top: "function ensure(o, k) { if (!Object.hasOwn(o, k)) o[k] = {}; }",
    inside: "ensure(o, key);",
  },
  "a helper that defines": {
    top: `function put(o, k, value) {
      if (k === "__proto__") Object.defineProperty(o, k, { value }); else o[k] = value; }`,
    inside: "if (!Object.hasOwn(o, key)) put(o, key, {});",
  },
  "a test that cannot throw": {
    top: "function has(o, k) { try { return k in o; } catch { return false; } }",
    inside: "if (has(o, key) && !Object.hasOwn(o, key)) return;",
  },
  "a loop over the names": {
    before: `for (const bad of ${NAMES}) if (path.includes(bad)) return;`,
  },
  "a search of the list": {
    before: 'if (keys.includes("__proto__") || keys.indexOf("constructor") > -1) return;',
  },
  "a search of the text": { before: "if (path.match(/__proto__|prototype/)) return;" },
  filter: { top: IS_BAD, keys: 'path.split(".").filter((each) => !isBad(each))' },
  map: {
    top: IS_BAD,
    keys: 'path.split(".").map((each) => { if (isBad(each)) throw 1; return each; })',
  },
  replace: { keys: 'path.replace(/__proto__|constructor/g, "x").split(".")' },
  numbers: { keys: 'path.split(".").map(Number)' },
  "a parser that refuses": {
    top: `${IS_BAD} function parse(text) { const all = text.split("."); return all.some(isBad) ? [] : all; }`,
    keys: "parse(path)",
  },
  "an own-key test": { inside: "if (!Object.hasOwn(o, key)) return;" },
  "an own-key test that adds": {
    top: "var has = {}.hasOwnProperty;",
    inside: "if (!has.call(o, key)) o[key] = {};",
  },
  "an own-key test in a choice": { step: "o = o.hasOwnProperty(key) ? o[key] : (o[key] = {});" },
  "a list of own keys": { inside: "if (!Object.keys(o).includes(key)) return;" },
  "a descriptor": { inside: "if (!Object.getOwnPropertyDescriptor(o, key)) return;" },
  "a test of the value": { step: "o = o[key]; if (o === Object.prototype) return;" },
  "a test of the value's kind": {
    inside: 'if (key === "__proto__") return; if (typeof o[key] !== "object") o[key] = {};',
  },
  "a test of the value's tag": {
    top: 'const isPlain = (x) => Object.prototype.toString.call(x) === "[object Object]";',
    inside: 'if (key === "__proto__") return;',
    step: "const next = o[key]; o = isPlain(next) ? next : (o[key] = {});",
  },
  "a copy at each step": { step: "o = o[key] = { ...o[key] };" },
  "a copy before each step": {
    inside: "o[key] = Object.assign({}, o[key]);",
    before: 'if (keys.includes("prototype")) return;',
  },
  "objects with no prototype": {
    before: "o = Object.create(null);",
    step: "o = o[key] ??= Object.create(null);",
  },
};

test.each(Object.entries(DEFENCES))("is silent behind %s", (_, parts) =>
  expectRoute(setter(parts), "none"),
);

const GAPS = {
  "only __proto__ is refused": [{ inside: 'if (key === "__proto__") return;' }, "constructor"],
  "a list has only __proto__": [
    { before: 'if (keys.includes("__proto__")) return;' },
    "constructor",
  ],
  "a function counts as an object": [
    {
      top: "const isObject = (x) => Object(x) === x;",
      inside: 'if (key === "__proto__" || !isObject(o[key])) return;',
    },
    "constructor",
  ],
  "only constructor is refused": [{ inside: 'if (key === "constructor") return;' }, "__proto__"],
  "only the last key is checked": [
    { top: IS_BAD, before: "if (isBad(keys[keys.length - 1])) return;" },
    "__proto__",
  ],
  "the whole path is compared": [{ top: IS_BAD, before: "if (isBad(path)) return;" }, "__proto__"],
  "the check does nothing": [{ top: IS_BAD, inside: "if (isBad(key)) v = 3;" }, "__proto__"],
  "another object is tested": [{ inside: "if (Object.hasOwn(keys, key)) return;" }, "__proto__"],
  "an option turns the test on": [
    { inside: "if (set.creates && !Object.hasOwn(o, key)) o[key] = {};" },
    "__proto__",
  ],
  "`in` is the test": [{ inside: "if (!(key in o)) o[key] = {};" }, "__proto__"],
  "a helper adds what it does not find": [
    { top: "function put(o, k, v) { if (!(k in o)) o[k] = v; }", inside: "put(o, key, {});" },
    "__proto__",
  ],
  "a helper puts the same value back": [
    {
      top: "function put(o, k, v) { if (k.length < 5) o[k] = v; }",
      inside: "put(o, key, o[key]);",
    },
    "__proto__",
  ],
  "a helper gives the object back": [
    { top: "const at = (o, k) => (k ? o : Object.create(null));", step: "o = at(o, key)[key];" },
    "__proto__",
  ],
  "a test throws for the key": [
    {
      top: "function isJson(k) { try { JSON.parse(k); return true; } catch { return false; } }",
      inside: "if (isJson(key)) return;",
    },
    "__proto__",
  ],
  "only the root has no prototype": [
    { before: 'o = Object.create(null); keys.unshift("a");', step: "o = o[key] ??= {};" },
    "__proto__",
  ],
};

test.each(Object.entries(GAPS))("finds the route where %s", (_, [parts, route]) =>
  expectRoute(setter(parts), route),
);

test.each([
  [
    "a copy",
    `function merge(a, b) { const out = {}; for (const k in b) out[k] = typeof b[k] === "object" ? merge({}, b[k]) : b[k]; return out; }`,
  ],
  [
    "a walk over own keys",
    `function merge(a, b) { for (const k of Object.keys(b)) b[k] = typeof b[k] === "object" ? merge(a, b[k]) : 0; return b; }`,
  ],
  [
    "a test of `this`",
    `function put(a, b, v) { if (Object.hasOwn(this, a)) this[a][b] = v; }
    function set(o, path, v) { const [a, b] = path.split("."); put.call(o, a, b, v); }`,
  ],
  [
    "a check of the element by its index",
    `${IS_BAD} function set(o, path) { const p = path.split(".");
      p.reduce((at, k, i) => (isBad(p[i]) ? at : at[k] || (at[k] = {})), o); }`,
  ],
  [
    "a scanner of digits",
    `function set(o, path, v) { let key = ""; for (const c of path)
      if (c === ".") { o = o[key]; key = ""; } else if (c >= "0" && c <= "9") key += c; o[key] = v; }`,
  ],
  [
    "entries that are filtered",
    `${IS_BAD} function merge(a, b) { for (const [k, v] of Object.entries(b).filter(([k]) => !isBad(k)))
      if (typeof v === "object") merge(a[k], v); else a[k] = v; }`,
  ],
  [
    "an each that refuses",
    `${IS_BAD} function each(o, fn) { for (const k in o) if (!isBad(k)) fn(o[k], k); }
    function merge(a, b) { each(b, (v, k) => { if (typeof v === "object") merge(a[k], v); else a[k] = v; }); }`,
  ],
  [
    "a list that a helper fills with care",
    `${IS_BAD} function add(all, part) { if (!isBad(part)) all.push(part); }
    function set(o, path, v) { const p = []; for (const part of path.split(".")) add(p, part);
      const last = p.pop(); for (const k of p) o = o[k]; o[last] = v; }`,
  ],
  ["a getter", `function set(o, path) { return path.split(".").reduce((at, k) => at[k], o); }`],
  [
    "a matrix",
    `function set(m, n, v) { for (let i = 0; i < n; i++) m.forEach((row, j) => { m[j][i] = v; }); }`,
  ],
  [
    "cells",
    `function set(grid, row, column) { if (row < grid.length && column >= 0) grid[row][column] = 1; }`,
  ],
  [
    "a trie of letters",
    `function set(o, word) { for (let i = 0; i < word.length; i++) o = o[word.charAt(i)] ??= {}; o[word] = 1; }`,
  ],
  [
    "fixed keys",
    `function set(o, key, v) { for (const side of ["left", "right"]) o[side][key] = v; }`,
  ],
  ["a record's field", `function set(users, id, v) { users[id].name = v; }`],
])("is silent on %s", (_, code) => expectRoute(code, "none"));

const WALK = 'const keys = path.split("."), last = keys.pop();';
test.each([
  [
    "require",
    {
      "a.js": `const { step } = require("./lib"); exports.set = (o, path, v) => { ${WALK} for (const k of keys) o = step(o, k); o[last] = v; };`,
      "lib/index.js": "module.exports = { step: (o, k) => o[k] };",
    },
  ],
  [
    "import, through a barrel",
    {
      "a.ts": `import { put } from "./all.js"; export function set(o: any, a: string, b: string) { put(o[a], b); }`,
      "all.ts": 'export * from "./put";',
      "put.ts": "export const put = (o: any, k: string) => { o[k] = 1; };",
    },
  ],
  [
    "what compilers make of an import",
    {
      "a.js": `var _put = _interopRequireDefault(require("./put")); exports.set = function (o, a, b) { (0, _put.default)(o[a], b); };`,
      "put.js": "exports.default = put; function put(o, k) { o[k] = 1; }",
    },
  ],
  [
    "UMD",
    {
      "a.js": `const put = require("./put"); exports.set = (o, a, b) => put(o[a], b);`,
      "put.js":
        '(function (root, factory) { if (typeof module === "object") module.exports = factory(); else root.put = factory(); })(this, function () { return function (o, k) { o[k] = 1; }; });',
    },
  ],
])("follows %s", (_, files) => {
  expect(routeFound(files)).toBe("__proto__");
  expect(routeFound(Object.fromEntries(Object.entries(files).slice(0, 1)))).toBe("none");
});

test("a defence may lie in another file, or in the only caller", () => {
  const walk = (test) =>
    `module.exports = (o, path, v) => { ${WALK} ${test} for (const k of keys) o = o[k]; o[last] = v; };`;
  const test = 'if (keys.some(require("./odd"))) return;';
  const odd = (names) => `module.exports = (key) => ${names}.includes(key);`;
  expect(routeFound({ "a.js": walk(test), "odd.js": odd(NAMES) })).toBe("none");
  expect(routeFound({ "a.js": walk(test), "odd.js": odd('["__proto__"]') })).toBe("constructor");
  const caller =
    'exports.set = (o, path) => { if (!/proto/.test(path)) require("./walk")(o, path, 1); };';
  expect(routeFound({ "a.js": caller, "walk.js": walk("") })).toBe("none");
});

test("another package's function is taken to do what its name says", () => {
  const body = (code) => `const _ = require("tools"); exports.f = (o, key, data) => { ${code} };`;
  expect(routeFound(body("_.extend(o[key], data);"))).toBe("__proto__");
  expect(routeFound(body("if (_.has(o, key)) _.extend(o[key], data);"))).toBe("none");
  expect(routeFound(body("_.assertSafeKey(key); _.extend(o[key], data);"))).toBe("none");
  expect(routeFound(body("_.print(o[key], data);"))).toBe("none");
});

test("a key from a request counts even if the name that is written is fixed", () => {
  const text = `const users = {};
    app.post("/:id", (req, res) => { const { id } = req.params; users[id].name = req.body.name; });`;
  expect(findingsIn(text, "pollution")).toMatchObject([
    {
      rank: "high",
      input: 'the key "__proto__"',
      origin: { kind: "input", note: "the key comes from `req.params`" },
    },
  ]);
});
