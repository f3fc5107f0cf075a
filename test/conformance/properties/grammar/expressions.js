// Keys, lookups, chains and assignments.
const fc = require("fast-check");
const { build, construct, js, many, nesting, often, pick, when, within } = require("./parts");

const OBJECTS = ["o", "x", "heir", "list", "proxy", "instance", "bare", "alien", "frozen", "p"];
const OWN_KEYS = ['"a"', '"b"', '"f"', '"g"', '"u"', '"z"', "0", "1", "symbol"];
const HIDDEN_KEYS = ['"__proto__"', '"constructor"', '"planted"', '"snare"', '"valueOf"', '"2"'];

const keyValue = when(
  (cx) => cx.hostile,
  fc.oneof(pick(...OWN_KEYS), pick(...HIDDEN_KEYS, '"__proto__"', "2", "2n", "undefined")),
  pick(...OWN_KEYS),
);

const objectValue = fc.oneof(
  often(12, pick(...OBJECTS)),
  often(2, js`log("object", ${pick(...OBJECTS)})`),
  often(1, pick("again()", "({})", "f", '"ab"', "(7)", "(null)", "(void 0)")),
  when((cx) => cx.hostile, pick("list.slice"), pick("o")),
  often(
    1,
    when((cx) => cx.hasThis, pick("this"), pick("o")),
  ),
);

/** V8 coerces these keys twice or late, so only a comparison with the model may watch them. */
const unwatched = (part) => within((cx) => ({ watchesKeys: cx.watchesAllKeys }), part);

/** The links of a chain. `steps(least)` is a list of them. */
function links(tie) {
  const [expression, key] = ["expression", "key"].map(tie);
  const link = (kind, text) =>
    build([text, pick(false, false, true)], (cx, spelled, optional) => {
      return { kind, text: spelled, optional };
    });
  const access = fc.oneof(often(3, link("key", key)), link("name", pick("a", "b", "g", "z")));
  const call = fc.oneof(often(5, link("call", expression)), link("tag", expression));
  const method = fc.oneof(link("key", js`log("f")`), link("key", key), link("name", pick("f")));
  const close = link("close", pick(""));
  const step = fc.oneof(
    often(6, many(access, 1, 1)),
    often(
      3,
      build([method, call], (cx, ...all) => all),
    ),
    build([method, close, call], (cx, ...all) => all),
    build([access, close], (cx, ...all) => all),
  );
  const steps = (least) => build([many(step, least, 3)], (cx, all) => all.flat());
  return { access, call, steps };
}

function expressions(tie) {
  const [expression, object, key, member] = ["expression", "object", "key", "member"].map(tie);
  const suspended = (operand) =>
    build([operand], ({ suspend }, text) => (suspend ? `(${suspend} ${text})` : text));
  const { access, call, steps } = links(tie);
  const updated = construct("member", object, unwatched(key));

  return {
    key: nesting("expression", 3, [
      often(12, fc.oneof(js`log(${keyValue})`, pick("k", "k", "q", "i", "n"))),
      often(
        3,
        when((cx) => cx.watchesKeys, js`keyObject(${keyValue})`, js`log(${keyValue})`),
      ),
      js`(k = ${keyValue})`,
      js`(x = ${objectValue}, ${key})`,
      js`(${expression}, ${key})`,
      js`("" + ${pick("k", "i")})`,
      js`\`\${${pick("k", "i")}}\``,
      pick("i++", "i + 1", "(i - n)", "(i || k)"),
      js`(again(), ${key})`,
      js`log(${suspended(keyValue)})`,
      js`(0, ${member})`,
    ]),

    object: nesting("expression", 3, [
      often(8, objectValue),
      often(2, member),
      js`(0, ${tie("chain")})`,
      js`(k = ${keyValue}, ${object})`,
      suspended(objectValue),
    ]),

    member: construct("member", object, key),

    chain: fc.oneof(
      often(6, construct("chain", object, steps(1))),
      construct(
        "chain",
        pick("f"),
        build([call, steps(1)], (cx, first, rest) => [first, ...rest]),
      ),
    ),

    expression: nesting("expression", 3, [
      often(3, fc.oneof(objectValue, keyValue)),
      often(3, member),
      often(4, tie("chain")),
      often(2, construct("has", key, object)),
      often(3, js`(${member} = ${expression})`),
      often(2, js`(${updated} ${pick("+=", "-=", "||=", "&&=", "??=")} ${expression})`),
      fc.oneof(js`(${updated}${pick("++", "--")})`, js`(++${updated})`),
      js`(new (${construct("member", object, fc.oneof(js`log("f")`, key))})(${expression}))`,
      construct(
        "chain",
        object,
        build([steps(0), access], (cx, rest, last) => [...rest, last]),
        pick(true),
      ),
      often(2, tie("destructuring")),
      often(3, tie("closure")),
      js`(${expression} ${pick("&&", "||", "??", ",")} ${expression})`,
      js`(${expression} ? ${expression} : ${expression})`,
      js`(typeof ${member})`,
      js`[${expression}, { [${unwatched(key)}]: ${expression} }]`,
      js`(${pick("x", "k", "i")} = ${fc.oneof(keyValue, member)})`,
      suspended(expression),
      pick("(function () {})", "(() => {})", "(class {})"),
    ]),
  };
}

module.exports = { expressions, links, keyValue, objectValue, unwatched };
