// Destructuring patterns. Each is spelled as { text, shape }; the model reads the shape.
const fc = require("fast-check");
const { unwatched } = require("./expressions");
const { build, many, nesting, often, pick, when, within } = require("./parts");

const LEXICAL_NAMES = ["q", "p", "r"];
const VAR_NAMES = ["k", "x", "y"];

/** Makes `part` a binding pattern: its targets are `names` in turn, and then fresh ones. */
const binding = (names, part) =>
  within(() => {
    let count = 0;
    return { nextName: () => names[count++] ?? `v${count}` };
  }, part);

const assigning = (part) => within({ nextName: undefined }, part);

/** `value`, as the dialect must hand it to a pattern. */
const given = (cx, value, { shape }) => cx.dialect.view(cx, value, shape);

function patterns(tie) {
  const [expression, object, pattern, element] = ["expression", "object", "pattern", "element"].map(
    tie,
  );
  const target = when(
    (cx) => cx.nextName,
    build([], (cx) => ({ text: cx.nextName() })),
    build(
      [
        fc.oneof(
          when((cx) => cx.isField, tie("member"), pick(...VAR_NAMES)),
          tie("member"),
        ),
      ],
      (cx, text) => ({ text }),
    ),
  );
  const property = fc.oneof(
    often(
      3,
      build([unwatched(tie("key")), element], (cx, key, { text, shape }) => ({
        text: `[${cx.dialect.patternKey(cx, key)}]: ${text}`,
        step: { lookups: cx.policy.lookups, shape },
      })),
    ),
    build([pick("a", "g", "0", '["planted"]'), element], (cx, key, { text, shape }) => ({
      text: `${key}: ${text}`,
      step: { shape },
    })),
  );
  // No pattern ends in a hole, since SWC 1.15 drops those by itself.
  const elementOrHole = fc.oneof(often(3, element), pick({ text: "" }));
  const rest = fc.oneof(often(3, pick(undefined)), target);
  const listed = (parts, last) =>
    [...parts.map(({ text }) => `${text}, `), last ? `...${last.text}` : ""].join("");

  return {
    pattern: fc.oneof(
      often(
        3,
        build([many(property, 1, 3), rest], (cx, properties, last) => ({
          text: `{ ${listed(properties, last)} }`,
          shape: { properties: properties.map(({ step }) => step) },
        })),
      ),
      build([many(elementOrHole, 0, 2), element, rest], (cx, first, final, last) => ({
        text: `[${listed([...first, final], last)}]`,
        shape: { elements: [...first, final].map(({ shape }) => shape) },
      })),
    ),

    element: nesting("pattern", 2, [
      often(3, target),
      build([target, expression], (cx, { text }, value) => ({ text: `${text} = ${value}` })),
      pattern,
      build([pattern, object], (cx, inner, value) => ({
        ...inner,
        text: `${inner.text} = ${given(cx, value, inner)}`,
      })),
    ]),

    destructuring: build([assigning(pattern), object], (cx, left, value) =>
      cx.dialect.unview(cx, `(${left.text} = ${given(cx, value, left)})`),
    ),
  };
}

module.exports = { patterns, binding, assigning, given, LEXICAL_NAMES, VAR_NAMES };
