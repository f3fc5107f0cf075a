// What can become of a test, from best to worst. A test has the worst outcome of its forms.
const OUTCOMES = {
  unchanged: "Nothing to guard, so not run",
  rejected: "Invalid on purpose, and the host rejects it",
  passed: "Pass transformed",
  engine: "Fail untransformed on this engine",
  hostRefuses: "The host alone refuses it",
  hostAccepts: "Invalid on purpose, but the host accepts it and the output is valid",
  hostBreaks: "The host alone breaks it",
  intended: "Changed by a rule or a known limit",
  fault: "Broken by the plugin",
};

const rank = ({ outcome }) => Object.keys(OUTCOMES).indexOf(outcome);

const worst = (results) => results.reduce((one, other) => (rank(other) > rank(one) ? other : one));

module.exports = { OUTCOMES, worst };
