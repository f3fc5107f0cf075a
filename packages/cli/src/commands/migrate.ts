import { Command } from "commander";
import { BASELINE_NAME } from "../baseline/format";
import { addCommonFlags, FILE_FLAGS } from "../flags";
import type { MigrateFlags } from "../migrate/migration";

const HELP = `
It runs the command several times, to find the fewest and strictest pins under which it passes
with the guards on. It then writes those pins and the baseline. If anything fails, or on Ctrl+C,
nothing is changed.

Examples:
  ownkey migrate -- npm test
  ownkey migrate --dry-run --packages minimist -- node test/cli.js
  ownkey migrate --tap -- node --test --test-reporter=tap`;

export function migrateCommand(): Command {
  const command = new Command("migrate")
    .description("find and write the pins that a test command needs, and prove it passes guarded")
    .usage("[options] -- <command...>")
    .argument("<command...>", "the test command and its arguments")
    .passThroughOptions()
    .option("-n, --dry-run", "print a diff and change nothing")
    .option("--only-needed", "write no pin that the tests pass without")
    .option("--allow-planted", "write a pin even if it lets in a key that a test has planted")
    .option("--allow-unwatched", "go on even if part of the command runs without ownkey")
    .option("--tap", "for a failing suite: compare the TAP that it prints, not its exit code")
    .option("--junit <file>", "for a failing suite: compare the JUnit XML that it writes there")
    .option("--baseline <file>", `the baseline (default: ${BASELINE_NAME} beside the config)`)
    .addHelpText("after", HELP)
    .action(async (words: string[], flags: MigrateFlags) => {
      const { migrate } = module.require(
        "../migrate/migrate",
      ) as typeof import("../migrate/migrate");
      process.exitCode = await migrate(words, flags);
    });
  return addCommonFlags(command, ["loops", "lookups", "order", "compiler", ...FILE_FLAGS]);
}
