import { Command } from "commander";
import { addCommonFlags, FILE_FLAGS } from "../flags";
import { BASELINE_NAME } from "../baseline/format";
import { check, type CheckFlags } from "../check/check";

const HELP = `
An opt-out is a site that a comment or an override puts under a looser setting than the
project's, or that is in report mode. Moving or editing one is fine. One more, or a config that
guards less, exits with 1. It describes the config, and not a build.

Examples:
  ownkey check --update   write the baseline, to be committed
  ownkey check            in CI`;

export function checkCommand(): Command {
  const command = new Command("check")
    .description("fail when there are more opt-outs than in the baseline")
    .argument("[paths...]", "files and folders (default: the project)")
    .option("--baseline <file>", `the baseline (default: ${BASELINE_NAME} beside the config)`)
    .option("-u, --update", "accept the opt-outs as they are now")
    .addHelpText("after", HELP)
    .action(async (paths: string[], flags: CheckFlags) => {
      process.exitCode = await check(paths, flags);
    });
  return addCommonFlags(command, ["loops", "lookups", ...FILE_FLAGS]);
}
