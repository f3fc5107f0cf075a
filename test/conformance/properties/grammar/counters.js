// Programs that try to fool the proofs of safe keys. They look like numeric code, and `open`
// inherits every key, so any lookup that is wrongly left unguarded shows in the log.
const fc = require("fast-check");
const { build, construct, joined, js, nesting, often, pick, when, within } = require("./parts");

const name = pick("i", "i", "j");
const unsafe = pick('"a"', '""', "undefined", "null", "true", "[1]", '({ length: "a" }).length');
const sloppy = (part) => when((cx) => !cx.strict, part, pick(";"));

const { statement } = fc.letrec((tie) => {
  const value = tie("value");
  const list = joined(tie("statement"), " ", 1, 3);
  const write = js`${name} ${pick("=", "=", "+=", "-=", "||=", "&&=", "??=")} ${value}`;
  const key = fc.oneof(often(4, name), js`(${name}, ${value})`, js`${name} + ${value}`);
  const probe = fc.oneof(
    often(4, js`log(${construct("member", pick("open"), key)})`),
    js`log(${construct("has", name, pick("open"))})`,
  );
  const flag = pick("true", "false");

  return {
    value: nesting("value", 2, [
      often(8, fc.oneof(often(3, pick("0", "1")), name)),
      often(2, unsafe),
      js`(${value} ${pick("+", "+", "-", "|", "&&", "||", "??", ",", "<")} ${value})`,
      js`(${pick("-", "+", "!", "void ", "typeof ")}${name})`,
      js`(${flag} ? ${value} : ${value})`,
      js`(${write})`,
      fc.oneof(js`(${name}++)`, pick("Symbol.iterator", "Symbol.name", "Symbol()")),
    ]),

    statement: nesting("statement", 3, [
      often(8, js`${probe};`),
      often(3, js`${write};`),
      often(2, js`var ${name} = ${value};`),
      js`var ${name};`,
      js`{ ${pick("let", "const")} ${name} = ${value}; ${list} }`,
      js`{ let ${name}; ${list} }`,
      js`${flag} ${pick("&&", "||")} (${write});`,
      js`if (${flag}) ${tie("statement")}`,
      js`for (${pick("var", "let", "")} i = 0; ${probe}, i < 2 && tick(); i++) { ${list} }`,
      js`do { if (${flag}) continue; ${list} } while (${probe}, false);`,
      js`switch (${flag}) { case true: ${list} case false: ${list} }`,
      js`try { if (${flag}) throw 0; ${list} } catch (${pick("error", "i")}) { ${list} } finally { ${list} }`,
      js`for (${pick("var", "let", "")} ${name} of [${unsafe}]) { ${list} }`,
      js`${construct(
        "loop",
        build([name], (cx, text) => ({ text })),
        pick("{ a: 0 }"),
      )} { ${list} }`,
      fc.oneof(js`[${name} = 0] = [${unsafe}];`, js`({ ${name} } = { i: "a", j: 0 });`),
      js`{ const early = () => { ${list} }; ${list} early(); }`,
      js`{ hoisted(); ${list} function hoisted() { ${list} } }`,
      js`(function () { hoisted(); var ${name} = 0; ${list} function hoisted() { ${list} } })();`,
      js`(function (${pick("", "i", "i = 0", "j, set = () => (j = 'a')")}) { ${list} })(${unsafe});`,
      js`(function (i) { i = 0; arguments[0] = "a"; ${list} })(0);`,
      js`(function ${name}() { ${write}; ${list} })();`,
      js`(function () { eval("${pick("", "var ")}${name} = 'a'"); ${list} })();`,
      js`${pick("eval", "(eval)", "(0, eval)")}("${name} = 'a'");`,
      js`globalThis.${name} = "a";`,
      js`{ function ${name}() {} }`,
      js`new (class { a = ${probe}; static { ${within({ strict: true }, list)} } })();`,
      js`{ const Symbol = { iterator: "a" }; ${list} }`,
      sloppy(js`with ({ ${name}: ${unsafe} }) { ${list} }`),
    ]),
  };
});

const counters = js`var i${pick(" = 0", " = 0", "")}, j = 1;\n${joined(statement, "\n", 2, 5)}\n${joined(
  js`log(${construct("member", pick("open"), name)});`,
  " ",
  1,
  2,
)}`;

module.exports = { counters };
