// What `fix -- <command>` writes, round after round, behaves as guarded code does.
const vm = require("node:vm");
const fc = require("fast-check");
const { settings } = require("../properties/settings");
const { mendByRuns, Tally } = require("./mending");

const pick = (...items) => fc.constantFrom(...items);
const spelt = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const object = pick("local", "shared", "given", "holder.table", "instance", "made()");
const key = pick("k", "k", "k", "j", "names.first", "next()");
const member = spelt`${object}[${key}]`;
const value = pick("1", "k", "[k]", "{ admin: true }", "next()");

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    member,
    member,
    spelt`${key} in ${object}`,
    spelt`${object}?.[${key}]`,
    spelt`${member}${pick("(k)", "?.(k)", ".length", "?.name")}`,
    spelt`${pick("!", "typeof ", "!!")}${member}`,
    spelt`${member} ${pick("===", "!==", "==", "!=")} ${pick("undefined", "null", "1")}`,
    spelt`typeof ${member} ${pick("===", "!==")} ${pick('"function"', '"undefined"')}`,
    spelt`Array.isArray(${member})`,
    spelt`${object}.hasOwnProperty(${key})`,
    spelt`(${tie("expression")}) ${pick("&&", "||", "??")} ${member}`,
    spelt`${member} ${pick("&&", "||", "??")} (${tie("expression")})`,
    spelt`!${member} ${pick("&&", "||")} ${member} === 1`,
    spelt`${member} ? (${tie("expression")}) : 0`,
    spelt`${object}[typeof ${member}]`,
    spelt`${member} = ${fc.oneof(value, tie("expression"))}`,
    spelt`${member} ${pick("||=", "??=", "&&=", "+=")} ${value}`,
    spelt`${member}++`,
  ),
}));

const statement = fc.oneof(
  spelt`log(${expression})`,
  spelt`log(0)\n      ;${expression}`,
  spelt`if (${expression}) log("yes")`,
  spelt`if (!${member}) ${member} = ${value}`,
  spelt`[${member}] = [${value}]`,
  spelt`for (${pick("var", "const")} name in ${object}) ${pick("log(name)", "{ log(name) }", "{\n        log(name)\n      }", "\n        log(name)")}`,
);

const program = fc
  .tuple(fc.array(statement, { minLength: 1, maxLength: 5 }), pick("", '"use strict"\n'))
  .map(
    ([
      statements,
      directive,
    ]) => `${directive}var local = {}, shared = { a: 1 }, holder = { table: {} }
${statements.map((each, index) => `function step${index}(given, instance, k, j, names, next, made) {\n  ${each}\n}`).join("\n")}
drive([${statements.map((_, index) => `step${index}`)}], shared, () => [Object.entries(local), Object.entries(holder.table)])
`,
  );

/** It is never transformed. */
const DRIVER = `
  class Shape { area() { return "area"; } toLocaleString() { return "shape"; } }
  const show = (value) => typeof value === "function" ? "function" : JSON.stringify(value, (_, part) => typeof part === "function" ? "function" : part);
  var seen = [], findings = [], log = (value) => { try { seen.push(show(value)); } catch { seen.push("circular"); } };
  globalThis[Symbol.for("ownkey.findings")] = (finding) => findings.push(finding);
  function drive(steps, shared, entries) {
    const keys = ["a", "valueOf", "area", "__proto__", "constructor", "planted", "toLocaleString"];
    Object.prototype.planted = 1;
    keys.forEach((k, index) => steps.forEach((step) => {
      const [given, made, instance] = [{ a: 1 }, {}, new Shape()];
      try {
        step(given, instance, k, keys.at(index - 1), { first: k }, () => (log("next"), k), () => (log("made"), made));
      } catch (error) {
        log(error.name);
      }
      log([given, made, instance, shared].map((each) => [Object.entries(each), Object.getPrototypeOf(each).constructor?.name]));
    }));
    log(entries());
  }`;

function run(code) {
  const realm = vm.createContext();
  vm.runInContext(DRIVER, realm);
  vm.runInContext(`(function () {${code}\n})()`, realm);
  return JSON.parse(JSON.stringify({ seen: realm.seen, findings: realm.findings }));
}

test("generated programs", async () => {
  const tally = new Tally();
  await fc.assert(
    fc.asyncProperty(program, async (source) => {
      const comparison = await mendByRuns(source, "/a.js", (code) => run(code).findings);
      const { mended, guarded } = comparison;
      tally.add(comparison);
      expect([mended, run(mended).seen]).toEqual([mended, run(guarded).seen]);
    }),
    { ...settings, numRuns: settings.numRuns * 3 },
  );
  tally.expect({ leastMended: settings.numRuns * 3, mostRefused: 0.15 });
});
