import { Command, Option } from "commander";
import { addCommonFlags } from "../flags";
import { build, type BuildFlags } from "../build/build";
import { MAP_KINDS } from "../build/emit";

const HELP = `
TypeScript and JSX stay as they are. A file with nothing to guard is copied byte for byte.

Examples:
  ownkey build src --out-dir dist
  ownkey build app.js --loops inherited > app.guarded.js`;

export function buildCommand(): Command {
  const command = new Command("build")
    .description("transform files into a folder, or one file to standard output")
    .argument("<paths...>", "files and folders")
    .option("-d, --out-dir <dir>", "the folder to write to")
    .addOption(
      new Option("--source-maps <kind>", 'by default "file" with --out-dir, else "none"').choices(
        MAP_KINDS,
      ),
    )
    .option("--no-copy-files", "leave out files that are not JavaScript or TypeScript")
    .addHelpText("after", HELP)
    .action(async (paths: string[], flags: BuildFlags) => {
      process.exitCode = await build(paths, flags);
    });
  return addCommonFlags(command, [
    "loops",
    "lookups",
    "order",
    "mode",
    "helpers",
    "compiler",
    "parserPlugins",
    "include",
    "exclude",
  ]);
}
