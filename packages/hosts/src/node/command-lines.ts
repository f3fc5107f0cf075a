/** Tells from a command line whether JavaScript may run under it that no preload reaches. */

/** Programs whose arguments are a command. Those of `git commit -m node` are not. */
const SHELL = /^((ba|da|z)?sh|cmd|exec|nohup|time|xargs)$/;
/** These do not pass every variable on. */
const BARRIER = /^(env|sudo|ssh|docker|podman)$/;
const OTHER_ENGINE = /^(bun|deno)$/;
const NODE = /^(node|nodejs|npm|npx|pnpm|yarn)$/;
/** An engine that is asked about itself, or about syntax, runs nothing. */
const QUESTION = /^(-[vhc]|--(version|help|check|v8-options))$/;

export const hasPermissionFlag = (line: string): boolean =>
  /(^|[\s"'=])--(experimental-)?permission(?![\w-])/.test(line);

/** With `isShut`, Node itself is out of reach. */
export function mayDropPreload(words: readonly string[], isShut: boolean): boolean {
  const program = nameOf(words[0]);
  if (!SHELL.test(program) && !BARRIER.test(program)) return escapes(words, isShut);
  const line = [program, ...words.slice(1)].join(" ");
  const drops = isShut || line.includes("NODE_OPTIONS");
  return line
    .split(/[;&|()`\n]/)
    .some((command) => escapes(command.split(/[\s"']+/).filter(Boolean), drops));
}

/** One command, which may start with launchers, their flags and assignments. */
function escapes(words: readonly string[], drops: boolean): boolean {
  let isBehindBarrier = false;
  for (const [index, word] of words.entries()) {
    const [name, next = ""] = [nameOf(word), words[index + 1]];
    if (OTHER_ENGINE.test(name) || NODE.test(name)) {
      return !QUESTION.test(next) && (drops || isBehindBarrier || OTHER_ENGINE.test(name));
    }
    if (BARRIER.test(name)) isBehindBarrier ||= name !== "env" || next.startsWith("-");
    else if (!isBehindBarrier && !SHELL.test(name) && !/^-|^\/\w$|^\w+=/.test(word) && !drops)
      break;
  }
  return false;
}

const nameOf = (path: string): string => path.replace(/^.*[/\\]|\.(exe|cmd)$/gs, "");
