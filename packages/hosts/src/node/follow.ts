/**
 * Carries a preload and its variables into each child process and Worker, whatever `env` the
 * program gives it. With this, `run`, `migrate` and `verify` see all of a command.
 */
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import type { WorkerOptions } from "node:worker_threads";
import { loadThreads } from "../../../core/src";
import { type CommandLine, readCommandLine } from "./command-lines";
import { withPreload } from "./flags";
import { beforeEachWorker } from "./workers";

export interface Child extends CommandLine {
  /** Each Node process that it is, or that it starts, has this as its `childId`. */
  id: string;
}

type Variables = NodeJS.ProcessEnv;
type Call = (this: unknown, ...args: unknown[]) => unknown;
/** Gives the variables for a child. */
type Starting = (words: string[], env: Variables) => Variables;

export const childId = process.env.OWNKEY_CHILD;

const ofSession = (): string[] => [
  "OWNKEY_SESSION",
  ...Object.keys(process.env).filter((name) => /^OWNKEY_(?!CHILD$|ADDED$)/.test(name)),
];

/**
 * `onStart` is told of each child process. A child that lacks the first of `names` gets all that it
 * lacks. One that has it has had the others changed on purpose.
 */
export function followChildren(
  preload: string,
  onStart: (child: Child) => void,
  names: readonly string[] = ofSession(),
): void {
  const carried = names.map((name) => [name, process.env[name]] as const);
  const [channel] = names;
  // Process ids are used again.
  const prefix = `${process.pid}.${loadThreads().threadId}.${process.hrtime.bigint()}`;
  let count = 0;
  hideAdded();

  function completed(env: Variables, more: Variables = {}): Variables {
    const changes = { ...more, NODE_OPTIONS: withPreload(preload, env.NODE_OPTIONS) };
    if (env[channel]) return { ...env, ...changes };
    const all = { ...Object.fromEntries(carried), ...env, [channel]: carried[0][1], ...changes };
    const added = Object.keys(all).filter((name) => env[name] === undefined);
    return { ...all, OWNKEY_ADDED: added.join() };
  }

  const starting: Starting = (words, env) => {
    const child = { id: `${prefix}.${++count}`, ...readCommandLine(words, env.NODE_OPTIONS) };
    onStart(child);
    return child.isRestricted ? env : completed(env, { OWNKEY_CHILD: child.id });
  };

  followSpawn(starting);
  followSpawnSync(starting);
  beforeEachWorker(([script, options]) => {
    const { env, execArgv } = options ?? {};
    const changes: WorkerOptions = {};
    if (typeof env === "symbol") {
      if (Array.isArray(execArgv)) changes.execArgv = ["--require", preload, ...execArgv];
    } else if (env || execArgv || !process.env[channel]) {
      changes.env = completed({ ...(env ?? process.env) });
    }
    // With neither option, a Worker takes over the flags that this thread started with.
    return [script, Object.setPrototypeOf(changes, options ?? null)];
  });
  syncBuiltinESMExports();
}

/** A test that gives its child an `env` may compare all of it. What was added can still be read. */
function hideAdded(): void {
  const { env } = process;
  if (env.OWNKEY_ADDED === undefined) return;
  const names = [...env.OWNKEY_ADDED.split(","), "OWNKEY_ADDED"];
  const added = new Map<string | symbol, string | undefined>(
    names.map((name) => [name, env[name]]),
  );
  const traps: ProxyHandler<Variables> = Object.create(null);
  traps.ownKeys = () => Object.keys(env).filter((name) => added.get(name) !== env[name]);
  // Node refuses the definition that a Proxy would make of an assignment.
  traps.set = (_, name, value) => Reflect.set(env, name, value);
  process.env = new Proxy(env, traps);
}

/** `spawn`, `exec`, `execFile` and `fork` all end here, with their arguments checked and spelt out. */
function followSpawn(starting: Starting): void {
  const prototype = childProcess.ChildProcess.prototype as unknown as { spawn: Call };
  const { spawn } = prototype;
  prototype.spawn = function (given) {
    const options = given as { file: string; args?: string[]; envPairs?: string[] };
    const pairs = options.envPairs?.map((pair) => pair.split(/(?<=.)=(.*)/s, 2));
    const words = [options.file, ...(options.args?.slice(1) ?? [])];
    const env = starting(words, pairs ? Object.fromEntries(pairs) : { ...process.env });
    options.envPairs = Object.entries(env)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${value}`);
    return spawn.call(this, options);
  };
}

/** These share no step that can be reached from outside. */
function followSpawnSync(starting: Starting): void {
  const owner = childProcess as unknown as Record<string, Call>;
  for (const name of ["spawnSync", "execSync", "execFileSync"]) {
    const original = owner[name];
    owner[name] = function (...args) {
      const [file, list, last] = args;
      // The list of arguments may be left out, or be null.
      const at = name !== "execSync" && (Array.isArray(list) || (!list && last)) ? 2 : 1;
      const options = args[at] ?? {};
      // Node has its own errors for these.
      if (typeof file !== "string" || typeof options !== "object")
        return original.apply(this, args);
      const { env, shell }: childProcess.SpawnOptions = Object.assign(Object.create(null), options);
      const words = [file, ...(Array.isArray(list) ? list : [])].map(String);
      const line = shell || name === "execSync" ? ["sh", "-c", words.join(" ")] : words;
      args[at] = { ...options, env: starting(line, withInherited(env || process.env)) };
      return original.apply(this, args);
    };
  }
}

/** Node passes those on too. */
function withInherited(env: Variables): Variables {
  const all: Variables = {};
  for (const name in env) all[name] = env[name];
  return all;
}
