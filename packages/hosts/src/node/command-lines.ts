/** Tells from a command line whether JavaScript may run under it that no preload reaches. */

/** Programs whose arguments are a command. Those of `git commit -m node` are not. */
const SHELL = /^((ba|da|z)?sh|cmd|exec|nohup|time|xargs)$/;
/** These do not pass every variable on. */
const BARRIER = /^(env|sudo|ssh|docker|podman)$/;
const OTHER_ENGINE = /^(bun|deno)$/;
const NODE = /^(node|nodejs|npm|npx|pnpm|yarn)$/;
/** An engine that is asked about itself, or about syntax, runs nothing. */
const QUESTION = /^(-[vhc]|--(version|help|check|v8-options))$/;

export interface CommandLine {
  /** The file that is executed. */
  program: string;
  command: string;
  /** How many of its commands start Node, or another engine. */
  engines: number;
  /** One of those may run without the preload. If it does not report, it did. */
  mustReport: boolean;
  /** It has `--permission`, and would die of a preload that it may not read. */
  isRestricted: boolean;
}

export function readCommandLine(words: readonly string[], nodeOptions = ""): CommandLine {
  const [[program, ...args], command] = [words, words.join(" ")];
  const name = nameOf(program);
  const isLine = SHELL.test(name) || BARRIER.test(name);
  const commands = isLine
    ? [name, ...args]
        .join(" ")
        .split(/[;&|()`\n]/)
        .map((each) => each.split(/[\s"']+/).filter(Boolean))
    : [words];
  const setsOptions = isLine && command.includes("NODE_OPTIONS");
  const engines = commands.flatMap((each) => engineIn(each, setsOptions) ?? []);
  const isRestricted =
    engines.length > 0 &&
    /[\s"'=]--(experimental-)?permission(?![\w-])/.test(`${command} ${nodeOptions}`);
  const mustReport = engines.some(({ isCutOff }) => isCutOff || setsOptions || isRestricted);
  return { program, command, engines: engines.length, mustReport, isRestricted };
}

/** One command may start with launchers, their flags and assignments, whose values may have spaces. */
function engineIn(words: readonly string[], hasValues: boolean): { isCutOff: boolean } | undefined {
  let isCutOff = false;
  for (const [index, word] of words.entries()) {
    const [name, next = ""] = [nameOf(word), words[index + 1]];
    if (OTHER_ENGINE.test(name) || NODE.test(name) || word === process.execPath) {
      return QUESTION.test(next) ? undefined : { isCutOff: isCutOff || OTHER_ENGINE.test(name) };
    }
    if (BARRIER.test(name)) isCutOff ||= name !== "env" || next.startsWith("-");
    else if (!isCutOff && !hasValues && !SHELL.test(name) && !/^-|^\/\w$|^\w+=/.test(word)) break;
  }
  return undefined;
}

const nameOf = (path: string): string => path.replace(/^.*[/\\]|\.(exe|cmd)$/gs, "");
