// The two spellings of a generated program: as users write it, and as calls of the model, `$`.
// `cx` holds the policy and the strictness in force. Every other argument is text, or a shape.
const quote = JSON.stringify;

/** A link is { kind: "key" | "name" | "call" | "tag" | "close", text, optional }. */
const native = {
  member: (cx, object, key) => `${object}[${key}]`,
  has: (cx, key, object) => `(${key} in ${object})`,
  loop: (cx, head, subject) => `for (${head.text} in ${subject})`,
  ownTest: (cx, object, key) => `${object}.hasOwnProperty(${key})`,
  assign: (cx, target, source) => `Object.assign(${target}, ${source})`,
  patternKey: (cx, key) => key,
  view: (cx, value) => value,
  unview: (cx, value) => value,

  chain(cx, base, links, isDeleted) {
    const chain = links.reduce((before, { kind, text, optional }) => {
      if (kind === "close") return `(${before})`;
      if (kind === "tag") return `(${before})\`\${${text}}\``;
      if (kind === "name") return `${before}${optional ? "?." : "."}${text}`;
      return `${before}${optional ? "?." : ""}${kind === "key" ? `[${text}]` : `(${text})`}`;
    }, base);
    return isDeleted ? `(delete ${chain})` : chain;
  },
};

const reference = ({ strict }, object, key, lookups) =>
  `$.reference(${object}, ${key}, ${quote(lookups)}, ${strict})`;

const model = {
  member: (cx, object, key) => `(${reference(cx, object, key, cx.policy.lookups)}).value`,
  has: (cx, key, object) => `$.has(${key}, ${object}, ${quote(cx.policy.lookups)})`,
  loop: (cx, { text, shape }, subject) =>
    `for (${text} of $.keys(${subject}, ${quote(cx.policy)}, ${quote(shape ?? null)}))`,
  ownTest: (cx, object, key) => `$.ownTest(${object})(${key})`,
  assign: (cx, target, source) => `$.assign(${target}, ${source})`,
  patternKey: (cx, key) => `$.patternKey(${key})`,
  view: (cx, value, shape) => (shape ? `$.view(${value}, ${quote(shape)})` : value),
  unview: (cx, value) => `$.unview(${value})`,

  chain(cx, base, links, isDeleted) {
    let tests = [];
    let current = base;
    function close(skipped) {
      current = `(${tests.map((test) => `${test} ? ${skipped} : `).join("")}${current})`;
      tests = [];
    }
    for (const [index, { kind, text, optional }] of links.entries()) {
      if (kind === "close" || kind === "tag") close("void 0");
      else if (optional) {
        tests.push(`($.last = ${current}) == null`);
        current = "(0, $.last)";
      }
      if (kind === "call") current += `(${text})`;
      if (kind === "tag") current += `\`\${${text}}\``;
      if (kind !== "key" && kind !== "name") continue;

      const next = links.slice(index + 1).find((link) => link.kind !== "close")?.kind;
      const isCalled = next === "call" || next === "tag";
      const use = isCalled ? "method" : !next && isDeleted ? "deleted" : "value";
      const [key, lookups] = kind === "key" ? [text, cx.policy.lookups] : [quote(text), "off"];
      current = `${reference(cx, current, key, lookups)}.${use}`;
    }
    close(isDeleted ? "true" : "void 0");
    return current;
  },
};

module.exports = { native, model };
