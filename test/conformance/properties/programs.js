// Arbitrary programs, each as { source, modelSource, options, kind, hostile }.
const vm = require("node:vm");
const fc = require("fast-check");
const dialects = require("./dialects");
const { closures } = require("./grammar/closures");
const { counters } = require("./grammar/counters");
const { expressions, keyValue } = require("./grammar/expressions");
const { overlaps } = require("./grammar/overlaps");
const { build, joined, js } = require("./grammar/parts");
const { patterns } = require("./grammar/patterns");
const { attempted, statements } = require("./grammar/statements");

const { statement } = fc.letrec((tie) => ({
  ...expressions(tie),
  ...patterns(tie),
  ...closures(tie),
  ...statements(tie),
}));

/** Under "minimal" a variable that only holds a literal is that literal, which the model cannot see. */
const firstKey = build([keyValue], (cx, key) =>
  cx.policy.lookups === "minimal" ? `[${key}][0]` : key,
);

const general = js`var x = o, y, k = ${firstKey}, i = 0, kept = [];
let p = heir, q = ${firstKey}, r, n = 1;
${joined(attempted(statement), "\n", 3, 8)}
for (const get of kept) log(get());`;

/** Where the body stands decides its strictness, its temporaries and who can see its variables. */
const KINDS = {
  function: { strict: false, wrap: (body) => `invoke(function () {\n${body}\n});` },
  script: { strict: false, wrap: (body) => body },
  strict: { strict: true, wrap: (body) => `"use strict";\n${body}` },
  module: { strict: true, wrap: (body) => body },
};

function programs(body, policies, traits) {
  return fc
    .tuple(body, fc.constantFrom(...Object.keys(KINDS)), policies)
    .map(([spell, kind, policy]) => {
      const { strict, wrap } = KINDS[kind];
      const cx = { ...traits, policy, strict, jumps: [], watchesKeys: true };
      const source = wrap(spell({ ...cx, dialect: dialects.native }));
      return {
        source,
        modelSource: wrap(spell({ ...cx, dialect: dialects.model })),
        options: policy,
        kind,
        hostile: traits.hostile,
        [fc.toStringMethod]: () => `${kind}, ${JSON.stringify(policy)}:\n${source}\n`,
      };
    })
    .filter(isValid);
}

/** Declarations are drawn freely, so two of them may clash. */
function isValid({ source, kind }) {
  try {
    new vm.Script(kind === "module" ? `"use strict";${source}` : source);
    return true;
  } catch {
    return false;
  }
}

const DEFAULTS = { loops: "own", lookups: "inherited", order: "standard" };
const anyPolicy = fc.record({
  loops: fc.constantFrom("own", "own", "inherited"),
  lookups: fc.constantFrom("inherited", "inherited", "own", "minimal"),
  order: fc.constantFrom("standard", "standard", "sorted"),
});

module.exports = {
  /** These seldom meet a hidden key. */
  harmless: programs(general, fc.constant(DEFAULTS), { hostile: false }),
  hostile: programs(general, anyPolicy, { hostile: true }),
  /** These also log the coercions in which V8 departs from the standard. */
  watchful: programs(general, anyPolicy, { hostile: true, watchesAllKeys: true }),
  /** Small programs in which sites overlap. */
  overlapping: fc.oneof(
    { weight: 3, arbitrary: programs(overlaps, fc.constant(DEFAULTS), { hostile: false }) },
    { weight: 1, arbitrary: programs(overlaps, anyPolicy, { hostile: true }) },
  ),
  counting: programs(counters, fc.constant({ ...DEFAULTS, lookups: "own" }), {
    hostile: false,
  }),
};
