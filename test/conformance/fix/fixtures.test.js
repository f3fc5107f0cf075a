// Each fixture's checks pass on its mended source too, or a site is listed.
const vm = require("node:vm");
const { loadFixtures } = require("../../../fixtures/harness/load");
const { buildProgram, failures, readChecks } = require("../../../fixtures/harness/program");
const { mend } = require("./difference");

/** Plain scripts under the default options. */
const fixtures = loadFixtures().filter(
  ({ exec, kind, input, options, needs }) =>
    exec &&
    kind === "script" &&
    input.file === "input.js" &&
    !input.source.includes("@flow") &&
    Object.keys(options).length === 0 &&
    !needs.some((need) => need === "WasmGC" || need === "realms"),
);

/** The differences that docs/fix.md lists, and the checks that show each. */
const KNOWN = {
  "loops/planted-key-made-own": [1, 2],
  "proofs/tables-that-change": [1],
  "reads/key-coercion": [1],
  "writes/evaluation-order": [7],
  "writes/inherited-setters": [3],
};

function run(template, code) {
  const [printed, findings] = [[], []];
  const realm = vm.createContext(
    { print: (line) => printed.push(line) },
    { microtaskMode: "afterEvaluate" },
  );
  realm[Symbol.for("ownkey.findings")] = (finding) => findings.push({ ...finding });
  vm.runInContext(
    template.replace("CODE", () => code),
    realm,
  );
  return { printed: printed.join("\n"), findings };
}

test.each(fixtures.map((fixture) => [fixture.name, fixture]))("%s", async (_name, fixture) => {
  const { entry, files } = await buildProgram(fixture, () => "CODE");
  const { text, left, relies } = mend(
    fixture.input.source,
    "/a.js",
    (code) => run(files[entry], code).findings,
    false,
  );
  const checks = readChecks(run(files[entry], text).printed);
  const mayDiffer = left.length > 0 || relies;
  const failed = failures(checks).filter(({ kind }) => kind === "same" || !mayDiffer);
  expect([text, failed.map(({ number }) => number)]).toEqual([text, KNOWN[fixture.name] ?? []]);
});
