import { Command } from "commander";
import { addCommonFlags, type CommonFlags, FILE_FLAGS } from "../flags";
import { warm } from "../warm/warm";

const HELP = `
It compiles the scripts under the paths, and the dependencies that "packages" selects. Give it the
options that the program will run with. The cache can move with the project, and be read-only.

Examples:
  ownkey warm
  ownkey warm dist --packages "*"`;

export function warmCommand(): Command {
  const command = new Command("warm")
    .description("fill the Node hook's cache, so that the first start is as fast as the next")
    .argument("[paths...]", "files and folders", ["."])
    .addHelpText("after", HELP)
    .action(async (paths: string[], flags: CommonFlags) => {
      process.exitCode = await warm(paths, flags);
    });
  return addCommonFlags(command, ["loops", "lookups", "order", "mode", "compiler", ...FILE_FLAGS]);
}
