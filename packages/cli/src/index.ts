#!/usr/bin/env node
/** The `ownkey` command. Those that edit sources load their code when run, so the rest start fast. */
import { Command, CommanderError } from "commander";
import { acceptVariables, causeOf, ConfigError, hasCode } from "../../core/src";
import { auditCommand } from "./commands/audit";
import { buildCommand } from "./commands/build";
import { checkCommand } from "./commands/check";
import { EXIT, Stop, UsageError } from "./failure";
import { fixCommand } from "./commands/fix";
import { migrateCommand } from "./commands/migrate";
import { pinCommand } from "./commands/pin";
import { runCommand } from "./commands/run";
import { scanCommand } from "./commands/scan";
import { complain } from "./terminal";
import { verifyCommand } from "./commands/verify";
import { version } from "./version";
import { warmCommand } from "./commands/warm";

const DESCRIPTION = `Keeps inherited keys out of for...in loops and obj[key] lookups.

Start with these four steps:
  1. ownkey audit                  Do I have this bug, and where?
  2. ownkey migrate -- npm test    Will my tests pass with ownkey?
  3. Add it to your build          migrate prints the lines to add
  4. ownkey verify dist            Is it on?`;

const HELP = `
Exit codes: 0 done, 1 a file or a check failed, 2 bad arguments or configuration.
The manual is in node_modules/ownkey/docs.`;

const program = new Command("ownkey")
  .description(DESCRIPTION)
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError("Add --help for usage.")
  .configureOutput({ outputError: (text) => complain(text.replace(/^error: /, "").trimEnd()) })
  .exitOverride();

function addCommands(heading: string, commands: Command[]): void {
  program.commandsGroup(heading);
  for (const command of commands) program.addCommand(command.copyInheritedSettings(program));
}

addCommands("Commands for those steps:", [auditCommand(), migrateCommand(), verifyCommand()]);
addCommands("Tools for later:", [
  checkCommand(),
  fixCommand(),
  buildCommand(),
  warmCommand(),
  runCommand(),
  pinCommand(),
  scanCommand(),
]);
program.helpCommand(true);
program.addHelpText("after", HELP);
// These give their command a mode and options of their own.
program.hook("preAction", (_program, command) => {
  if (["run", "migrate", "fix"].includes(command.name())) acceptVariables();
});

// A reader such as `head` may leave early, and a terminal may be closed. The work goes on without.
process.stderr.on("error", () => {});
process.stdout.on("error", (error) => {
  if (!hasCode(error, "EPIPE", "EIO")) fail(error);
});

program.parseAsync().catch(fail);

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
    return;
  }
  complain(causeOf(error));
  const isUsage = error instanceof UsageError || error instanceof ConfigError;
  process.exitCode = error instanceof Stop ? error.exitCode : isUsage ? EXIT.usage : EXIT.failed;
}
