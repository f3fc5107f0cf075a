import { Command } from "commander";
import { addCommonFlags, FILE_FLAGS } from "../flags";
import { REPORT_NAME } from "../report";
import { run, type RunFlags } from "../run/run";

const HELP = `
The command behaves as it would without ownkey. Its child processes and workers are watched
too, and so are Jest and Vitest. Its output and exit code pass through; the findings follow on
standard error.

Examples:
  ownkey run -- npm test
  ownkey run --packages minimist --report cli.jsonl -- node cli.js --toString x`;

export function runCommand(): Command {
  const command = new Command("run")
    .description("run a command in report mode, and show what enforcing would change")
    .usage("[options] -- <command...>")
    .argument("<command...>", "the command and its arguments")
    .passThroughOptions()
    .option("--report <file>", "the file that findings are added to", REPORT_NAME)
    .option("--fresh", "empty the report first")
    .addHelpText("after", HELP)
    .action(async (words: string[], flags: RunFlags) => {
      process.exitCode = await run(words, flags);
    });
  return addCommonFlags(command, ["loops", "lookups", "order", "compiler", ...FILE_FLAGS]);
}
