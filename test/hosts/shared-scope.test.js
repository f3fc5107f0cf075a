// Scripts on one page share their top-level variables, the generated ones too.
const vm = require("node:vm");
const { twins } = require("../support/twins");

const OUTER = `
  const seen = [], box = { table: { a: 1, b: 2 } };
  for (const k in box.table) seen.push(k, box.table[(loadInner(), k)], box.table[["valueOf"]]);`;
const INNER = `
  var other = { table: Object.assign(Object.create({ z: 1 }), { x: 7, y: 8 }) };
  for (var name in other.table) other.last = other.table[name.trim()];`;

describe.each(Object.keys(twins))("[%s]", (outer) => {
  test.each(Object.keys(twins))("a script survives one from %s that runs mid-loop", (inner) => {
    const code = twins[inner](INNER, { filename: "inner.js", options: { order: "sorted" } });
    const page = vm.createContext({ loadInner: () => vm.runInContext(code, page) });
    vm.runInContext(twins[outer](OUTER, { filename: "outer.js" }), page);
    expect(vm.runInContext("[...seen, other.last].join()", page)).toBe("a,1,,b,2,,8");
  });
});
