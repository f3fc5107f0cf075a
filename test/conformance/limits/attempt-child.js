// Compiles one source for attempt.js, and prints what that took.
const { twins } = require("../../support/twins");
const { hostsAlone } = require("../hosts");
const { DEEP, WIDE, subject } = require("./shapes");

const { twin, shape, size, alone, runs } = JSON.parse(process.argv[2]);
const compile = (alone ? hostsAlone : twins)[twin];
const generate = DEEP[shape] ?? WIDE[shape].source;
const kilobytes = () => process.resourceUsage().maxRSS;

function measure() {
  const source = generate(size);
  // Loads the host and the plugin, so that their start-up is not measured.
  compile("function f(o, k) { for (k in o) o[k]; }");
  const [time, memory] = [process.cpuUsage(), kilobytes()];
  const code = compile(source);
  const { user, system } = process.cpuUsage(time);
  const cost = { milliseconds: (user + system) / 1000, kilobytes: kilobytes() - memory };
  if (!runs) return cost;
  const result = new Function(`${code}\nreturn run;`)()(subject(), "constructor", "a");
  return { ...cost, isGuarded: result === undefined };
}

try {
  console.log(JSON.stringify(measure()));
} catch (error) {
  const [cause] = /ownkey: .*|DepthOverflow|Maximum call stack.*|failed to run Wasm plugin/.exec(
    error.message,
  ) ?? [error.message];
  console.log(JSON.stringify({ error: cause }));
}
