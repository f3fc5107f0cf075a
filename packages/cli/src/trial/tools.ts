/** What is known of the tools that keep code from being watched. Only those that ran are named. */
import { parse } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Coverage } from "./coverage";

/** A tool that replays the results of tasks, or filters their variables. */
export interface Launcher {
  name: string;
  command: string;
  /** What it prints when it has replayed a task. */
  replayed: RegExp;
  advice: string;
}

const LAUNCHERS: Launcher[] = [
  {
    name: "Turborepo",
    command: "turbo",
    replayed: /: cache hit, (replaying|suppressing) logs|^\s*Cached: +[1-9]\d* cached/m,
    advice:
      "Give turbo --env-mode=loose and --force. In place of --force, --cache=local:,remote: also " +
      "keeps these runs out of its cache.",
  },
  {
    name: "Nx",
    command: "nx",
    replayed: /^\s*Nx read the output from the cache/m,
    advice: "Give nx --skip-nx-cache.",
  },
  {
    name: "Lerna",
    command: "lerna",
    replayed: /Lerna \(powered by Nx\) read the output from the cache/,
    advice: "Give lerna --skip-nx-cache.",
  },
  {
    name: "Wireit",
    command: "wireit",
    replayed: /Ran \d+ scripts? and skipped [1-9]/,
    advice:
      "Wireit skips a script whose files have not changed, so name that script's own command.",
  },
];

const ANY_LAUNCHER =
  "If a launcher caches results or filters variables, turn that off, or name the test runner itself.";

/** Test runners that run no test in their own process. */
const BROWSER_RUNNER = /^(karma|wtr|web-test-runner|testem|cypress)$/;

/** Programs that run JavaScript and cannot load ownkey, and the drivers that start them. */
const OTHER_ENGINE =
  /^((google[- ])?chrom(e|ium)([- ].*)?|headless_shell|(ms|microsoft[- ])edge(-.*)?|firefox(-.*)?|safari|pw_run|(chrome|gecko|safari|msedge)driver|phantomjs|electron|cypress|workerd|hermes)$/i;

const SHELL = /^((ba|da|z)?sh|cmd)$/;

const nameOf = (path: string): string => parse(path).name;

/** Those that a shell line starts, or else the child's own program. */
function programsOf({ program, command }: Coverage["children"][number]): string[] {
  if (!SHELL.test(nameOf(program))) return [nameOf(program)];
  const starts = command.matchAll(/(?: [-/]c|&&|[;|]) +(?:\w+=\S* +)*["']?([^\s"']+)/g);
  return Array.from(starts, ([, path]) => nameOf(path));
}

function launchersIn({ scripts, children }: Coverage): Launcher[] {
  const ran = new Set([...scripts.map(nameOf), ...children.flatMap(programsOf)]);
  return LAUNCHERS.filter(({ command }) => ran.has(command));
}

export function launcherAdvice(coverage: Coverage): string {
  const known = launchersIn(coverage).map(({ advice }) => advice);
  return known.join(" ") || ANY_LAUNCHER;
}

/** Those that say in `output` that they replayed a task. Without the output, any may have. */
export function replayers(coverage: Coverage, output: string | undefined): Launcher[] {
  if (output === undefined) return launchersIn(coverage);
  const plain = stripVTControlCharacters(output);
  return LAUNCHERS.filter(({ replayed }) => replayed.test(plain));
}

/** The browsers and other engines that the command started, and the runners that use one. */
export function otherEngines({ scripts, children }: Coverage): string[] {
  const programs = children
    .filter(({ command }) => !/ --(product-)?version\b/.test(command))
    .flatMap(programsOf);
  const runners = scripts.map(nameOf).filter((name) => BROWSER_RUNNER.test(name));
  return [...new Set([...runners, ...programs.filter((name) => OTHER_ENGINE.test(name))])];
}
