// Sources that grow in one direction. Each defines run(o, k, a). Called with `subject()`,
// "constructor" and "a", it returns undefined only if its last lookup has been guarded.
const { readFileSync } = require("node:fs");
const { testbedPath } = require("../../support/testbed");

const run = (body) => `function run(o, k, a) {\n${body}\n}\n`;
const times = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join("");
const nest = (count, open, middle, close) => open.repeat(count) + middle + close.repeat(count);

/** A function that returns itself, and holds itself as `a`. */
function subject() {
  const self = () => self;
  return Object.assign(self, { a: self });
}

const SITES = ["v = o.a[a];", "o[a] = o;", "o[a]();", "v = a in o;", "o[a] ||= o;", "v = o?.[a];"];

/** These grow longer but no deeper. `usual` is a size that real code reaches. */
const WIDE = {
  "bundle, in kB": {
    usual: 1000,
    source(kilobytes) {
      const library = readFileSync(testbedPath("acorn/dist/acorn.js"), "utf8");
      const copies = Math.ceil((kilobytes * 1000) / library.length);
      const modules = times(copies, (index) => `function module${index}() {\n${library}\n}\n`);
      return modules + run("return o[k];");
    },
  },
  "sites in one function": {
    usual: 1000,
    source: (n) => run(`var v;\n${times(n, (i) => `${SITES[i % SITES.length]}\n`)}return o[k];`),
  },
  "loops in one function": {
    usual: 1000,
    source: (n) => run(`${"for (var p in o) o[p];\n".repeat(n)}return o[k];`),
  },
  "patterns in one function": {
    usual: 1000,
    source: (n) => run(`${"var { [a]: v } = o;\n".repeat(n)}return o[k];`),
  },
  "keys in one pattern": {
    usual: 1000,
    source: (n) => run(`var { ${"[a]: v, ".repeat(n)}[k]: v } = o; return v;`),
  },
  "counters that feed each other": {
    usual: 1000,
    source: (n) =>
      run(`var i0 = k;\n${times(n, (i) => `var i${i + 1} = i${i};\n`)}return o[i${n}];`),
  },
  "override comments": {
    usual: 1000,
    source: (n) => run(`${"// ownkey: lookups=own\no[a];\n".repeat(n)}return o[k];`),
  },
};

/** These deepen the tree, so every compiler gives up on them at some size. */
const DEEP = {
  "a[b][c]": (n) => run(`return o${"[a]".repeat(n)}[k];`),
  "a?.[b]?.[c]": (n) => run(`return o${"?.[a]".repeat(n)}?.[k];`),
  "a[b]()[c]()": (n) => run(`return o${"[a]()".repeat(n)}[k];`),
  "a.b().c()": (n) => run(`return o${".a()".repeat(n)}[k];`),
  "a[b] + a[c]": (n) => run(`var v = o[k]${" + o[k]".repeat(n)}; return v === v || undefined;`),
  "a[b[c]]": (n) => run(`var t = { a: a }; return o[${nest(n, "t[", "a", "]")}][k];`),
  "a[b] = a[c] =": (n) => run(`return (${"o[a] = ".repeat(n)}o)[k];`),
  "else if": (n) => run(`${"if (!o[a]) return 1; else ".repeat(n)}return o[k];`),
  "nested loops": (n) => run(nest(n, "for (var p in o) {", "return o[k];", "}") + " return 1;"),
  "nested functions": (n) => run(`return ${nest(n, "(() => o[a] && ", "o[k]", ")()")};`),
  "nested patterns": (n) => run(`var ${nest(n, "{ [a]: ", "{ [k]: v }", " }")} = o; return v;`),
};

module.exports = { WIDE, DEEP, subject };
