import { Command, InvalidArgumentError, Option } from "commander";
import { EXIT } from "../failure";
import { addCommonFlags, type CommonFlags, configFrom, FILE_FLAGS } from "../flags";
import { resolveInputs } from "../inputs";
import { print } from "../terminal";
import { asJson } from "../scan/json";
import { asSarif } from "../scan/sarif";
import { survey } from "../survey/survey";
import { asTable } from "../scan/table";

const FORMATS = { text: asTable, json: asJson, sarif: asSarif };

interface ScanFlags extends CommonFlags {
  format: keyof typeof FORMATS;
  depth?: number;
  all?: boolean;
}

const HELP = `
It describes the config, and not a build. Nothing is run or changed. What git ignores is left
out. A file that does not parse is named, the scan goes on, and the exit code is 1.

Examples:
  ownkey scan src --depth 2
  ownkey scan --format sarif > ownkey.sarif`;

export function scanCommand(): Command {
  const command = new Command("scan")
    .description("count the sites that the config would guard or opts out, by folder")
    .argument("[paths...]", "files and folders", ["."])
    .addOption(
      new Option("--format <name>", "how to print").choices(Object.keys(FORMATS)).default("text"),
    )
    .option("--depth <n>", "count deeper folders with their ancestor at this depth", parseDepth)
    .option(
      "--all",
      "with --format sarif, also list the sites that are to be guarded or proven safe",
    )
    .addHelpText("after", HELP)
    .action((paths: string[], flags: ScanFlags) => {
      const result = survey(resolveInputs(paths), configFrom(flags));
      print(FORMATS[flags.format](result, flags));
      process.exitCode = result.problems.length ? EXIT.failed : EXIT.ok;
    });
  return addCommonFlags(command, ["loops", "lookups", ...FILE_FLAGS]);
}

function parseDepth(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}
