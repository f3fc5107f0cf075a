// Turns timings into ratios. A figure is { value, low, high, rounds }.

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Divides each sample by the one taken beside it, so that a slow spell cancels out. */
function pairedRatios(samples, baseline) {
  return samples.map((sample, index) => sample / baseline[index]);
}

/** The figure for one ratio per round: their geometric mean, and the lowest and highest. */
function summarize(rounds) {
  const value = geometricMean(rounds);
  return { value, low: Math.min(...rounds), high: Math.max(...rounds), rounds };
}

/** The geometric mean of several figures, taken round by round so that it has a spread too. */
function combine(figures) {
  const meanOfRound = (_, index) => geometricMean(figures.map(({ rounds }) => rounds[index]));
  return summarize(figures[0].rounds.map(meanOfRound));
}

/** The order of play in a given turn: a new first player each time, and every other cycle reversed. */
function turnOrder(players, turn) {
  const first = turn % players.length;
  const order = [...players.slice(first), ...players.slice(0, first)];
  return Math.floor(turn / players.length) % 2 === 0 ? order : order.reverse();
}

module.exports = { median, pairedRatios, summarize, combine, turnOrder };
