/** Names the parts of a command that got past ownkey, though others may have been watched. */
import { printable } from "../../../core/src";
import { shown } from "../terminal";
import { type Coverage, listOf } from "./coverage";
import { launcherAdvice, otherEngines, replayers } from "./tools";

const LONGEST_COMMAND = 120;

/** For each way in which code got past ownkey, the cause and what helps. `output` is the command's. */
export function gapsIn(coverage: Coverage, output?: string): string[] {
  const { dropped, unseen } = coverage;
  const engines = otherEngines(coverage);
  const replayed = output === undefined ? "may have replayed" : "replayed";
  return [
    ...replayers(coverage, output).map(
      ({ name, advice }) =>
        `${name} ${replayed} tasks from its cache, so that they did not run. ${advice}`,
    ),
    dropped.length > 0 &&
      `ownkey's variables, OWNKEY_*, were dropped on the way to ${listOf(dropped.map(scriptName))}. ` +
        launcherAdvice(coverage),
    unseen.length > 0 &&
      `ownkey could not follow ${listOf(unseen.map(quoted))}. Let NODE_OPTIONS and OWNKEY_* through to it, and leave --permission out.`,
    engines.length > 0 &&
      `the command started ${listOf(engines.map(printable))}, and ownkey watches only Node and Bun. ` +
        "Run the tests there, with jsdom if they need a page.",
  ].filter((gap) => gap !== false);
}

const scriptName = (script: string): string => (script ? shown(script) : "Node");

function quoted(command: string): string {
  const isLong = command.length > LONGEST_COMMAND;
  return `\`${printable(command.slice(0, LONGEST_COMMAND))}${isLong ? "..." : ""}\``;
}
