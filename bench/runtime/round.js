// One round: a fresh process for each variant, warmed up, then taking short turns.
const { median, pairedRatios, turnOrder } = require("../statistics");
const { startPlayer } = require("./player");

const BASELINE = "untransformed";
const MIN_TURNS = 8;

/**
 * `files` has the path of each variant by name. Turns go on until the baseline has used `time`
 * milliseconds. Returns { ratio } for each other variant or, if it threw or gave another result
 * than the baseline at any turn, { broken: why }.
 */
async function playRound({ binary, workloadPath, files, time, round }) {
  const { warmUpRuns, runsPerTurn } = require(workloadPath);
  const players = turnOrder(Object.entries(files), round).map(([name, path]) => {
    return { name, times: [], ...startPlayer(binary, workloadPath, path) };
  });
  const baseline = players.find(({ name }) => name === BASELINE);

  try {
    const warmUps = await Promise.all(players.map(({ play }) => play(warmUpRuns)));
    const expected = warmUps[players.indexOf(baseline)].digest;
    players.forEach((player, index) => (player.broken = fault(warmUps[index], expected)));

    for (let turn = 0; hasTurnsLeft(baseline, time); turn++) {
      for (const player of turnOrder(players, turn)) {
        // A variant that is many times slower needs no more turns to show it.
        if (!hasTurnsLeft(player, 3 * time)) continue;
        const answer = await player.play(runsPerTurn);
        player.broken = fault(answer, expected);
        player.times.push(answer.milliseconds);
      }
    }
  } finally {
    for (const { stop } of players) stop();
  }

  if (baseline.broken) throw new Error(`${files[BASELINE]} is broken: ${baseline.broken}`);
  const outcome = ({ broken, times }) =>
    broken ? { broken } : { ratio: median(pairedRatios(times, baseline.times)) };
  const others = players.filter((player) => player !== baseline);
  return Object.fromEntries(others.map((player) => [player.name, outcome(player)]));
}

function hasTurnsLeft({ broken, times }, budget) {
  return !broken && (times.length < MIN_TURNS || times.reduce((a, b) => a + b) < budget);
}

function fault({ error, digest }, expected) {
  return error ?? (digest === expected ? undefined : "it gives a different result");
}

module.exports = { playRound };
