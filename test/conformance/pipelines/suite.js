// The tests of every route. `npm test` and `npm run test:all` differ in how much they sample.
const fc = require("fast-check");
const { isThorough, sampleOf, settings } = require("../properties/settings");
const { FILES, judgeCases, keepsPrograms } = require("./checks");
const { ROUTES } = require("./routes");
const { CASES } = require("./table");

const KINDS = Object.keys(FILES);

/** A route of cost 1 gets this many `cases` of the table, and this many generated `programs`. */
function testRoutes({ cases, programs, seed }) {
  describe.each(ROUTES.map((route, index) => [...route, seed + index]))("%s", (_, route, own) => {
    test.each(isThorough ? KINDS : [KINDS[own % KINDS.length]])(
      "keeps each form, in %s",
      (kind) => {
        const sample = sampleOf(CASES, Math.ceil(cases / route.cost), own);
        const { wrong, right } = judgeCases(route, sample, FILES[kind]);
        expect(wrong).toEqual([]);
        // A tool's own faults excuse a few cases, never most.
        expect(right).toBeGreaterThan(sample.length * 0.7);
      },
    );

    test("keeps generated programs", () => {
      const few = { numRuns: Math.ceil(programs / route.cost), seed: own };
      // The programs are small, and shrinking one through a slow tool takes many minutes.
      fc.assert(keepsPrograms(route), { ...(isThorough ? settings : few), endOnFailure: true });
    });
  });
}

module.exports = { testRoutes };
