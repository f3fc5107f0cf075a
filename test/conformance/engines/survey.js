// Runs every case and every fixture that has checks on one engine.
const { availableParallelism } = require("node:os");
const { loadFixtures } = require("../../../fixtures/harness/load");
const { cases } = require("./cases");
const { judge } = require("./judge");

const fixtures = [...cases, ...loadFixtures().filter(({ exec }) => exec !== undefined)];

/** Resolves to the counts, and to each fault with the name of its fixture. */
async function survey(engine) {
  const total = { fixtures: fixtures.length, ran: 0, passed: 0, excused: 0, faults: [] };
  const pending = [...fixtures];
  async function drain() {
    for (let fixture = pending.shift(); fixture; fixture = pending.shift()) {
      const { lacks, passed, excused, faults } = await judge(engine, fixture);
      if (lacks) continue;
      total.ran++;
      total.passed += passed;
      total.excused += excused;
      total.faults.push(...faults.map((fault) => ({ fixture: fixture.name, ...fault })));
    }
  }
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, drain));
  return total;
}

module.exports = { survey, fixtures };
