// Makes a program say when it meets one of the differences that docs/fix.md lists. Only then, and
// only for that check, may mended code differ from guarded code.
const { editText } = require("../../../dist/cli/src/edit/edits");
const { parseScripts } = require("../../../dist/core/src");
const { guardedAt } = require("./mending");

/** Runs as text, before the program, which may shadow globals and change built-ins. */
function monitor() {
  const world = (() => {}).constructor("return this")();
  const { Object, Reflect } = world;
  const { apply } = Reflect;
  const { hasOwn, keys, prototype: root } = Object;
  const [{ hasOwnProperty }, { toString }] = [root, world.Function.prototype];
  const isObject = (value) => Object(value) === value;
  const isOverwritten = () =>
    root.hasOwnProperty !== hasOwnProperty || hasOwn(hasOwnProperty, "call");
  const claimsFalsely = (value) =>
    hasOwn(Object(value), "__proto__") && !Reflect.ownKeys(value).includes("__proto__");
  const note = (holds, value, difference) => (holds && (tools.met = difference), value);

  const tools = {
    met: undefined,
    key(value) {
      note(isOverwritten(), value, "another hasOwnProperty");
      return note(isObject(value), value, "a key that is an object");
    },
    read: (value) => note(claimsFalsely(value), value, "a false claim to own a key"),
    in: (value) => note(!isObject(value), tools.read(value), "in on a primitive"),
    call(value) {
      note(isOverwritten(), value, "another hasOwnProperty");
      const method = Object(value).hasOwnProperty;
      const isOther =
        typeof method === "function" && !/native code/.test(apply(toString, method, []));
      return note(isOther, value, "another hasOwnProperty");
    },
    write(value) {
      const isNative =
        typeof value === "function" && /native code/.test(apply(toString, value, []));
      return note(isNative, tools.read(value), "a write to a built-in method");
    },
    *loop(subject) {
      const atFirst = keys(Object(subject));
      for (const key in subject) {
        const isNew = !atFirst.includes(key);
        note(isOverwritten(), key, "another hasOwnProperty");
        if (hasOwn(subject, key) && !note(isNew, isNew, "a key that a loop adds")) yield key;
      }
    },
  };
  Object.defineProperty(world, "$monitor", { value: tools });
}

/** The guarded code of `text`, in which `$monitor.met` is set by what reaches the `sites`. */
function monitored(text, filename, options, sites) {
  const [opening, closing] = [[], []];
  function wrap(node, tool) {
    opening.push({ start: node.start, end: node.start, text: ` $monitor.${tool}((` });
    closing.unshift({ start: node.end, end: node.end, text: "))" });
  }
  // Of two that start together, the outer one opens first.
  for (const { node, construct, isBuiltinCall } of sites.toSorted(
    (a, b) => b.node.end - a.node.end,
  )) {
    const isInChain = node.type === "OptionalMemberExpression";
    if (construct === "loop") {
      opening.push({ start: node.left.end, end: node.right.start, text: " of " });
      wrap(node.right, "loop");
    } else if (construct === "in") {
      wrap(node.left, "key");
      wrap(node.right, "in");
    } else if (isBuiltinCall) {
      if (!isInChain) wrap(node.object, "call");
    } else {
      wrap(node.property, "key");
      if (!isInChain) wrap(node.object, /write|update/.test(construct) ? "write" : "read");
    }
  }
  const watched = guardedAt(
    editText(text, [...closing, ...opening]),
    filename,
    options,
    () => true,
  );
  const [{ program }] = parseScripts(watched, { filename });
  const start = program.directives.at(-1)?.end ?? 0;
  return editText(watched, [{ start, end: start, text: `\n;(${monitor})();\n` }]);
}

module.exports = { monitored };
