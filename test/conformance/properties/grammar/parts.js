// What the grammars are built from. Each part is an arbitrary of (cx) => text, so that one random
// tree can be spelled in both dialects, and can depend on where it stands.
const fc = require("fast-check");

/** js`${left} + ${right}` */
const js = (texts, ...parts) =>
  build(parts, (cx, ...spelled) => String.raw({ raw: texts }, ...spelled));

/** Spells the parts, and hands them to `join(cx, ...parts)`. */
const build = (parts, join) =>
  fc.tuple(...parts).map((drawn) => (cx) => join(cx, ...drawn.map((part) => part(cx))));

/** One of the constructs that the dialects spell differently. */
const construct = (name, ...parts) => build(parts, (cx, ...all) => cx.dialect[name](cx, ...all));

const pick = (...values) => fc.constantFrom(...values).map((value) => () => value);

const many = (part, minLength, maxLength) =>
  fc.array(part, { minLength, maxLength }).map((drawn) => (cx) => drawn.map((each) => each(cx)));

const joined = (part, separator, minLength, maxLength) =>
  build([many(part, minLength, maxLength)], (cx, texts) => texts.join(separator));

/** Spells `part` in a changed context. `changes` is an object, or a function of the context. */
const within = (changes, part) =>
  part.map((spell) => (cx) => {
    return spell({ ...cx, ...(typeof changes === "function" ? changes(cx) : changes) });
  });

/** `part` where the context allows it, and `otherwise` elsewhere. */
const when = (allows, part, otherwise) =>
  fc.tuple(part, otherwise).map(
    ([one, other]) =>
      (cx) =>
        allows(cx) ? one(cx) : other(cx),
  );

/** A choice that nests at most `maxDepth` deep. The first option must not recurse. */
const nesting = (depthIdentifier, maxDepth, options) =>
  fc.oneof({ depthIdentifier, maxDepth, depthSize: 0.1, withCrossShrink: true }, ...options);

const often = (weight, arbitrary) => ({ weight, arbitrary });

module.exports = { js, build, construct, pick, many, joined, within, when, nesting, often };
