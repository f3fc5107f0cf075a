// One small source for each rule of the audit.
const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

const SETTER = lines(
  "module.exports = function set(object, path, value) {",
  '  const keys = path.split(".");',
  "  const last = keys.pop();",
  "  for (const key of keys) object = object[key];",
  "  object[last] = value;",
  "};",
);

/** The setter with a line above its loop. */
const setterWith = (line) => SETTER.replace("  for (", `  ${line}\n$&`);

/** The setter, but it skips each key that the function in ./unsafe.js refuses. */
const CHECKED_SETTER = `${SETTER.replace("object = ", "if (!isUnsafe(key)) $&")}const isUnsafe = require("./unsafe");\n`;

const COUNTER = lines(
  "const counts = {};",
  "exports.count = (word) => (counts[word] = (counts[word] || 0) + 1);",
);

const LOOP = lines(
  "exports.names = function (object, names) {",
  "  for (const key in object) names.push(key);",
  "  return names;",
  "};",
);

module.exports = { CHECKED_SETTER, COUNTER, LOOP, SETTER, setterWith };
