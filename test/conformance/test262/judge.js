// Finds the outcome of one test, and who is to blame for a failure: engine, host or plugin.
const { hasGuards } = require("../hosts");
const { execute } = require("./execute");
const { worst } = require("./outcomes");

/** `twin` and `host` are (source, settings) => code. Resolves to { outcome, detail }. */
async function judge(test, twin, host) {
  const results = [];
  for (const source of test.forms) {
    results.push(await judgeForm(test, source, remembering(twin), remembering(host)));
    // A directive adds no site, so the strict form would be unchanged too.
    if (results[0].outcome === "unchanged") break;
  }
  return worst(results);
}

async function judgeForm(test, source, twin, host) {
  const attempt = (compile) => {
    try {
      return { code: compile(source, test.filename, test.sourceType) };
    } catch (error) {
      return { detail: summaryOf(error) };
    }
  };

  const { code, detail: refusal } = attempt(twin);
  if (code === undefined) {
    if (attempt(host).code !== undefined) return { outcome: "fault", detail: refusal };
    if (test.negative?.phase === "parse") return { outcome: "rejected" };
    return { outcome: "hostRefuses", detail: refusal };
  }
  // A module that the test imports may have guards of its own.
  if (!hasGuards(code) && !source.includes("_FIXTURE")) return { outcome: "unchanged" };

  const detail = await execute(test, source, twin);
  if (detail === undefined) return { outcome: "passed" };
  if (await execute(test, source, (text) => text)) return { outcome: "engine", detail };
  // A plugin sees only the tree, so it cannot know that the parser should have refused the text.
  if (test.negative?.phase === "parse") return { outcome: "hostAccepts", detail };
  if (await execute(test, source, host)) return { outcome: "hostBreaks", detail };
  return { outcome: "fault", detail };
}

/** Compiles each file once. */
function remembering(compile) {
  const known = new Map();
  return (source, filename, sourceType) => {
    const id = `${sourceType} ${filename}`;
    if (!known.has(id)) known.set(id, compile(source, { filename, sourceType }));
    return known.get(id);
  };
}

const summaryOf = (error) =>
  String(error?.message ?? error)
    .trim()
    .split("\n")[0];

module.exports = { judge };
