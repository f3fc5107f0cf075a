// Run time of each variant over the untransformed library, on one engine.
const { combine, summarize } = require("../statistics");
const { playRound } = require("./round");

/**
 * `subjects` are { library, files }. Returns { engine, rows, mean }, where a row's `figures` and
 * `mean` are keyed by variant.
 */
async function measureRuntime(engine, subjects, { rounds, time, progress }) {
  const rows = [];
  for (const { library, files } of subjects) {
    progress(`Running ${library.name} on ${engine.title}`);
    const workloadPath = require.resolve(`../workloads/${library.name}`);
    const outcomes = [];
    for (let round = 0; round < rounds; round++) {
      outcomes.push(await playRound({ binary: engine.binary, workloadPath, files, time, round }));
    }
    rows.push({ library, figures: toFigures(outcomes, `${library.name} on ${engine.title}`) });
  }
  return { engine, rows, mean: meanFigures(rows) };
}

/** Guarding by hand changes what code means, so that variant alone may break a library. */
function toFigures(outcomes, subject) {
  return byVariant(outcomes[0], (variant) => {
    const failure = outcomes.find((outcome) => outcome[variant].broken)?.[variant];
    if (failure && variant !== "by-hand") {
      throw new Error(`The ${variant} variant of ${subject} is broken: ${failure.broken}`);
    }
    return failure ?? summarize(outcomes.map((outcome) => outcome[variant].ratio));
  });
}

/** A mean that left out a broken library would not compare with the others, so there is none. */
function meanFigures(rows) {
  const libraries = rows.filter(({ library }) => !library.micro);
  if (libraries.length === 0) return undefined;
  return byVariant(libraries[0].figures, (variant) => {
    const figures = libraries.map((row) => row.figures[variant]);
    return figures.some(({ broken }) => broken) ? undefined : combine(figures);
  });
}

function byVariant(example, compute) {
  return Object.fromEntries(Object.keys(example).map((variant) => [variant, compute(variant)]));
}

module.exports = { measureRuntime };
