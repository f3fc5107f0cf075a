import { Command, Option } from "commander";
import { EXIT, UsageError } from "../failure";
import { addCommonFlags, type CommonFlags, configFrom, FILE_FLAGS } from "../flags";
import { resolveInputs } from "../inputs";
import { print } from "../terminal";
import { asJson } from "../verify/json";
import { asText } from "../verify/text";
import { passes, type Verdict } from "../verify/verdict";

const FORMATS = { text: asText, json: asJson };

interface VerifyFlags extends CommonFlags {
  format: keyof typeof FORMATS;
  all?: boolean;
}

const HELP = `
It changes nothing, and adds no guard. Built files need their source maps. The exit code is 0
only if every site that the config selects is guarded, proven or opted out.

Examples:
  ownkey verify dist
  ownkey verify -- node --import ownkey/register server.js`;

export function verifyCommand(): Command {
  const command = new Command("verify")
    .description("show that what a build wrote, or what a process runs, is guarded")
    .usage("[options] <paths...> | [options] -- <command...>")
    .argument("<paths...>", "built files and folders, or after -- a command")
    .addOption(
      new Option("--format <name>", "how to print").choices(Object.keys(FORMATS)).default("text"),
    )
    .option("--all", "list every file and site, however many")
    .addHelpText("after", HELP)
    .action(async (words: string[], flags: VerifyFlags) => {
      const verdict = await verdictOn(words, flags);
      print(FORMATS[flags.format](verdict, flags));
      process.exitCode = passes(verdict) ? EXIT.ok : EXIT.failed;
    });
  return addCommonFlags(command, ["loops", "lookups", ...FILE_FLAGS]);
}

async function verdictOn(words: string[], flags: VerifyFlags): Promise<Verdict> {
  // Commander does not say whether its arguments came after "--".
  const dashes = process.argv.indexOf("--");
  if (dashes >= 0) {
    if (process.argv.length - dashes - 1 !== words.length) {
      throw new UsageError("give either paths, or -- and a command.");
    }
    const { verifyProcess } = module.require(
      "../verify/process/process",
    ) as typeof import("../verify/process/process");
    // --config is for this command, and must not change what the other one does.
    const { OWNKEY_CONFIG } = process.env;
    const config = configFrom(flags);
    const env = { ...process.env, OWNKEY_CONFIG };
    return verifyProcess({ words, env, keepsOffStdout: flags.format === "json" }, config);
  }
  const { verifyOutput } = module.require(
    "../verify/output/output",
  ) as typeof import("../verify/output/output");
  return verifyOutput(resolveInputs(words), configFrom(flags));
}
