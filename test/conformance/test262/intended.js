// Applies the list of tests that assert something which a rule or a known limit changes.
const INTENDED = require("./intended.json");

/** A listed test that passes is a fault too: either the rule or the list has stopped holding. */
function applyIntended(results, list = INTENDED) {
  const rules = new Map(list.flatMap(({ rule, tests }) => tests.map((path) => [path, rule])));
  return results.map((result) => {
    const rule = rules.get(result.path);
    if (rule === undefined) return result;
    if (result.outcome === "fault") return { ...result, outcome: "intended", detail: rule };
    if (!["passed", "unchanged"].includes(result.outcome)) return result;
    return { ...result, outcome: "fault", detail: `it passes, but is listed under: ${rule}` };
  });
}

module.exports = { applyIntended };
