// Starts the process of one variant and asks it for turns.
const { spawn } = require("node:child_process");
const { createInterface } = require("node:readline");

// A wrong variant may never return.
const TIME_LIMIT = 300_000;

/** `play(runs)` gives { milliseconds, digest }, or { error } if the variant failed. */
function startPlayer(binary, workloadPath, variantPath) {
  const child = spawn(binary, [require.resolve("./worker"), workloadPath, variantPath], {
    stdio: ["pipe", "pipe", "inherit"],
    timeout: TIME_LIMIT,
  });
  // Writing to a process that has ended is reported below, as a missing answer.
  child.stdin.on("error", () => {});
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  return {
    async play(runs) {
      child.stdin.write(`${runs}\n`);
      const { value, done } = await answers.next();
      return done ? { error: "its process ended or ran out of time" } : JSON.parse(value);
    },
    stop: () => child.kill(),
  };
}

module.exports = { startPlayer };
