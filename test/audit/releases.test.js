// The old releases that test/dependencies shows to pollute, and libraries that do not.
// `npm run bench -- --only audit` has many more, and checks each line with `ownkey run`.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { audit, inspect } = require("../../dist/core/src");
const { root } = require("../support/testbed");

function readsIn(path) {
  const filename = join(root, "test/testbed/dependencies/node_modules", path);
  const text = readFileSync(filename, "utf8");
  const inspection = inspect(text, { filename, options: {} });
  const findings = audit([{ filename, text, inspection }], { rules: ["pollution"] });
  return findings.map(({ read }) => text.slice(read.start, read.end));
}

test.each([
  ["old-deep-extend/lib/deep-extend.js", "target[key]"],
  ["old-defaults-deep/index.js", "target[key]"],
  ["old-dot-prop/index.js", "obj[p]"],
  ["old-extend/index.js", "target[name]"],
  ["old-flat/index.js", "recipient[key1]"],
  ["old-hoek/lib/index.js", "target[key]"],
  ["old-ini/ini.js", "out[section]"],
  ["old-json-pointer/jsonpointer.js", "obj[part]"],
  ["old-lodash/lodash.js", "nested[key]"],
  ["old-merge/merge.js", "base[key]"],
  ["old-minimist/index.js", "o[key]"],
  ["old-mixin-deep/index.js", "this[key]"],
  ["old-object-path/index.js", "obj[currentPath]"],
  ["old-pathval/index.js", "tempObj[part.p]"],
  ["old-set-value/index.js", "current[key]"],
  ["old-y18n/index.js", "this.cache[this.locale]"],
  ["old-yargs-parser/index.js", "o[key]"],
])("%s pollutes through %s", (path, read) => expect(readsIn(path)).toContain(read));

test.each(["lodash/lodash.js", "moment/moment.js", "qs/lib/parse.js", "qs/lib/utils.js"])(
  "%s does not",
  (path) => expect(readsIn(path)).toEqual([]),
);
