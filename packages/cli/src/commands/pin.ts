import { Command } from "commander";
import { addCommonFlags } from "../flags";
import { REPORT_NAME } from "../report";
import type { PinFlags } from "../pin/pin";

const HELP = `
Only findings from the program's own prototypes and the platform's get a comment. ownkey migrate
also finds the built-in keys that tests need. A site whose source has changed since the report is refused (exit 1).

Examples:
  ownkey pin --dry-run
  ownkey pin ci-report.jsonl --exclude test`;

export function pinCommand(): Command {
  const command = new Command("pin")
    .description("add an override comment at each site that relies on inherited keys")
    .argument("[report]", "a report written by ownkey run", REPORT_NAME)
    .option("-n, --dry-run", "print a diff and change nothing")
    .addHelpText("after", HELP)
    .action(async (report: string, flags: PinFlags) => {
      const { pin } = module.require("../pin/pin") as typeof import("../pin/pin");
      process.exitCode = await pin(report, flags);
    });
  return addCommonFlags(command, ["parserPlugins", "include", "exclude"]);
}
