// Runs releases of the corpus, each in a process of its own, and prints the key that does each harm.
//
//     node probe.js first|second old-ini mended-ini ...
//
// ownkey-file: off
const { execFileSync } = require("node:child_process");
const { createRequire } = require("node:module");
const { inspect } = require("node:util");
const corpus = require("./corpus");

const PATHS = [
  ["__proto__", "polluted"],
  ["constructor", "prototype", "polluted"],
];

function outcomeOf(call) {
  try {
    return inspect(call());
  } catch (error) {
    return `throws ${error?.message}`;
  }
}

function harmfulKey(which, release) {
  const name = corpus.nameOf(release);
  const exports = createRequire(`${corpus.FOLDER}/`)(release);
  const lookUp = { ...corpus.TABLES, ...corpus.HELD_OUT_TABLES }[name];
  if (lookUp) {
    const answerTo = (word) => outcomeOf(() => lookUp(exports, word)).replaceAll(word, "");
    return answerTo("conductor") === answerTo("constructor") ? "" : "constructor";
  }
  const calls =
    which === "second"
      ? corpus.SECOND_CALLS
      : { ...corpus.POLLUTERS, ...corpus.HELD_OUT_POLLUTERS };
  const shared = () => Object.getOwnPropertyNames(Object.prototype).join();
  const before = shared();
  // A call that throws is judged by what it has done, as any other.
  const pollutes = (path) => outcomeOf(() => calls[name](exports, path)) && shared() !== before;
  return PATHS.find(pollutes)?.[0] ?? "";
}

const [which, ...releases] = process.argv.slice(2);
const inOwnProcess = (release) =>
  execFileSync(process.execPath, [__filename, which, release], { encoding: "utf8", stdio: "pipe" })
    .split("\n")
    .at(-2);
// A release may print something itself.
console.log(
  `\n${releases.length === 1 ? harmfulKey(which, releases[0]) : releases.map(inOwnProcess).join()}`,
);
