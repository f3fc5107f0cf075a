import { Command } from "commander";
import { addCommonFlags, FILE_FLAGS } from "../flags";
import type { FixFlags } from "../fix/fix";

const HELP = `
It writes plain JavaScript, which needs nothing of ownkey. A pinned site is never touched. A site
that cannot be mended exactly is listed with the reason, and the exit code is then 1.

Examples:
  ownkey fix                          the sites where ownkey run saw built-in keys
  ownkey fix --dry-run -- npm test    the same, running again until nothing new is found
  ownkey fix --all-loops src          every for...in that is not pinned or guarded`;

export function fixCommand(): Command {
  const command = new Command("fix")
    .description("mend the source itself, for a project with no build step or for leaving ownkey")
    .usage("[options] [report | -- <command...> | --all-loops <paths...>]")
    .argument("[words...]", "a report written by ownkey run, a command, or files and folders")
    .option("-n, --dry-run", "print a diff and change nothing")
    .option("--all-loops", "give every for...in under the paths an own-key test")
    .addHelpText("after", HELP)
    .action(async (words: string[], flags: FixFlags) => {
      // Commander drops the "--".
      const isCommand =
        process.argv.includes("--") &&
        process.argv.indexOf("--") === process.argv.length - words.length - 1;
      const { fix } = module.require("../fix/fix") as typeof import("../fix/fix");
      process.exitCode = await fix(words, isCommand, flags);
    });
  return addCommonFlags(command, [...FILE_FLAGS]);
}
