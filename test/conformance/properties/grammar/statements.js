// Loops, declarations and the other statements.
const fc = require("fast-check");
const { keyValue, objectValue } = require("./expressions");
const { build, construct, joined, js, nesting, often, pick, when, within } = require("./parts");
const { assigning, binding, given, LEXICAL_NAMES, VAR_NAMES } = require("./patterns");

const OVERRIDES = [
  { lookups: "own" },
  { lookups: "minimal" },
  { lookups: "off" },
  { loops: "inherited" },
  { order: "sorted" },
];

const attempted = (part) => js`try { ${part} } catch (error) { log("caught", error.name); }`;

/** What a loop's body can do to the object that it walks. */
const disturbance = fc.oneof(
  js`delete x.${pick("a", "b", "g")};`,
  js`x.${pick("z", "u", "planted")} = 1;`,
  pick(
    "delete x.a; x.a = o;",
    'Reflect.defineProperty(Object(x), "a", { enumerable: false });',
    "Reflect.setPrototypeOf(Object(x), { a: o, z: o });",
    "x = heir;",
  ),
);

function statements(tie) {
  const [expression, object, pattern, statement, list] = [
    "expression",
    "object",
    "pattern",
    "statement",
    "statements",
  ].map(tie);
  const declared = (kind, names) =>
    build([kind, binding(names, pattern)], (cx, word, left) => ({
      ...left,
      text: `${word} ${left.text}`,
    }));
  const lexical = declared(pick("const", "let"), LEXICAL_NAMES);
  const anyHead = fc.oneof(lexical, declared(pick("var"), VAR_NAMES), assigning(pattern));
  const plainHead = build(
    [fc.oneof(often(5, pick("const q", "let q", "var k", "k")), tie("member"))],
    (cx, text) => ({ text }),
  );
  const declaration = (head) =>
    build([head, object], (cx, left, value) => `${left.text} = ${given(cx, value, left)}`);

  const label = (cx) => `loop${cx.jumps.length}`;
  const loop = (header) =>
    build(
      [
        header,
        within(
          (cx) => ({ jumps: [...cx.jumps, label(cx)] }),
          fc.oneof(
            often(4, js`{ if (!tick()) break; log(k, q); ${list} }`),
            often(2, js`{ if (!tick()) break; log(k, q); ${disturbance} ${list} }`),
            js`{ kept.push(() => q); log(${construct("member", pick("x"), pick("k", "q"))}); }`,
            js`if (tick()) ${statement}`,
          ),
        ),
      ],
      (cx, text, body) => `${label(cx)}: ${text} ${body}`,
    );
  const forIn = (head, subject) => loop(construct("loop", head, subject));
  const jump = build([pick("break", "continue"), pick(0, 1, 2)], ({ jumps }, word, index) =>
    jumps.length > 0 ? `${word} ${jumps[index] ?? ""};` : ";",
  );
  const overridden = fc.constantFrom(...OVERRIDES).chain((changes) => {
    const comment = pick(Object.entries(changes)[0].join("="));
    const policy = (cx) => ({ policy: { ...cx.policy, ...changes } });
    return js`/* ownkey: ${comment} */ { ${within(policy, statement)} }`;
  });

  return {
    statements: joined(fc.oneof(often(3, attempted(statement)), statement), "\n", 0, 2),

    statement: nesting("statement", 3, [
      js`log(${fc.oneof(objectValue, construct("member", objectValue, js`log(${keyValue})`))});`,
      often(8, js`log(${expression});`),
      often(2, forIn(fc.oneof(often(4, plainHead), anyHead), object)),
      often(2, js`{ x = ${objectValue}; ${forIn(plainHead, pick("x"))} }`),
      loop(
        build(
          [anyHead, object],
          (cx, head, value) => `for (${head.text} of [${given(cx, value, head)}])`,
        ),
      ),
      loop(js`for (${pick("var i = 0; i < 2; i++", "let n = 0; n < 2; n++")})`),
      js`{ ${declaration(lexical)}; log(p, q, r); ${list} }`,
      js`{ ${declaration(declared(pick("var"), VAR_NAMES))}; log(k, x, y); }`,
      build(
        [binding(LEXICAL_NAMES, pattern), pick("o", "heir", "proxy"), list],
        (cx, left, value, body) =>
          `try { throw ${given(cx, value, left)}; } catch (${left.text}) { log(p, q, r); ${body} }`,
      ),
      js`if (${expression}) { ${list} } else ${statement}`,
      js`switch (${expression}) { case ${expression}: ${list} default: ${list} }`,
      js`try { ${list} } finally { ${list} }`,
      js`if (${pick('k === "a"', 'q === "b"', "i++ % 2")}) ${jump}`,
      when(
        (cx) => !cx.strict,
        js`with ({ k: ${keyValue}, get x() { return log(heir); } }) ${statement}`,
        pick(";"),
      ),
      overridden,
    ]),
  };
}

module.exports = { statements, attempted };
