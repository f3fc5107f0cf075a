import { Command, InvalidArgumentError, Option } from "commander";
import { AUDIT_RULES, type AuditRule } from "../../../core/src";
import { addCommonFlags, FILE_FLAGS } from "../flags";
import type { FixFlags } from "../fix/fix";

const HELP = `
It writes plain JavaScript, which needs nothing of ownkey. A pinned site is never touched. A site
that cannot be mended exactly is listed with the reason, and the exit code is then 1. With a
command, a mend that makes it fail is dropped.

Examples:
  ownkey fix --audit src              what ownkey audit finds, with no test run
  ownkey fix --audit -- npm test      the same, and the sites where the tests see built-in keys
  ownkey fix --dry-run -- npm test    those sites, and of audit's findings only pollution
  ownkey fix                          the sites where ownkey run saw built-in keys
  ownkey fix --all-loops src          every for...in that is not pinned or guarded`;

export function fixCommand(): Command {
  const command = new Command("fix")
    .description("mend the source itself, for a project with no build step or for leaving ownkey")
    .usage("[options] [report | paths...] [-- <command...>]")
    .argument("[words...]", "a report written by ownkey run, a command, or files and folders")
    .option("-n, --dry-run", "print a diff and change nothing")
    .addOption(
      new Option("--audit", "mend what ownkey audit finds under the paths").conflicts("allLoops"),
    )
    .addOption(
      new Option("--rules <names>", "the same for these of its rules, with commas between")
        .argParser(parseRules)
        .implies({ audit: true }),
    )
    .option("--all-loops", "give every for...in under the paths an own-key test")
    .addOption(
      new Option(
        "--remove-pins",
        "mend nothing, and take the ownkey: comments out of the paths",
      ).conflicts(["audit", "allLoops"]),
    )
    .addHelpText("after", HELP)
    .action(async (words: string[], flags: FixFlags) => {
      // Commander drops the "--". Paths come before it only with --audit.
      const dashes = process.argv.indexOf("--");
      const start = words.length - (process.argv.length - dashes - 1);
      const hasCommand = dashes >= 0 && (start === 0 || flags.audit);
      const { fix } = module.require("../fix/fix") as typeof import("../fix/fix");
      process.exitCode = await (hasCommand
        ? fix(words.slice(0, start), words.slice(start), flags)
        : fix(words, undefined, flags));
    });
  return addCommonFlags(command, [...FILE_FLAGS]);
}

function parseRules(text: string): AuditRule[] {
  const names = text.split(",") as AuditRule[];
  if (names.every((name) => AUDIT_RULES.includes(name))) return names;
  throw new InvalidArgumentError(`The rules are ${AUDIT_RULES.join(", ")}.`);
}
