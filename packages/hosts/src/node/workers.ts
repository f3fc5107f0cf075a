/**
 * Takes the hook into the Workers that Node would start without it: `--import` does not reach one
 * with `eval`, and a Worker's own `execArgv` or `env` replaces the flags of its parent.
 */
import { syncBuiltinESMExports } from "node:module";
import type { WorkerOptions } from "node:worker_threads";
import { isOwnFile, loadThreads, warn } from "../../../core/src";
import { ENTRY, FLAGS, namesHook, SPECIFIER, withPreload, wordsOf } from "./flags";

type Arguments = [script: string | URL, options?: WorkerOptions];

let isWrapped = false;

/** This loads `node:worker_threads`, which takes milliseconds. So it waits until the program does. */
export function wrapWorker(): void {
  if (isWrapped) return;
  isWrapped = true;
  beforeEachWorker(hooked);
}

/** `change` gives the arguments that a Worker gets. It is not asked about ownkey's own threads. */
export function beforeEachWorker(change: (given: Arguments) => Arguments): void {
  const threads = loadThreads();
  // Without a prototype, so that no planted key becomes a trap.
  const traps: ProxyHandler<typeof threads.Worker> = Object.create(null);
  traps.construct = (target, args, made) => {
    const [script, options] = args as Arguments;
    const isOwn = !options?.eval && isOwnFile(String(script));
    return Reflect.construct(target, isOwn ? args : change(args as Arguments), made);
  };
  threads.Worker = new Proxy(threads.Worker, traps);
  syncBuiltinESMExports();
}

function hooked([script, options]: Arguments): Arguments {
  const { execArgv, env, eval: isCode } = options ?? {};
  const ownFlags = Array.isArray(execArgv) ? execArgv.map(String) : undefined;
  const ownEnv = typeof env === "object" && env !== null ? env : undefined;
  const code = isCode && typeof script === "string" ? withHookFirst(script) : undefined;
  const changed = (changes: WorkerOptions): Arguments => [
    code ?? script,
    Object.setPrototypeOf(changes, options ?? null),
  ];

  const flags = [
    ...wordsOf((ownEnv ?? process.env).NODE_OPTIONS),
    ...(ownFlags ?? process.execArgv),
  ];
  if ((ownFlags || ownEnv ? flags : FLAGS).some(namesHook)) return changed({});
  if (ownFlags) return changed({ execArgv: ["--require", ENTRY, ...ownFlags] });
  if (ownEnv) {
    return changed({ env: { ...ownEnv, NODE_OPTIONS: withPreload(ENTRY, ownEnv.NODE_OPTIONS) } });
  }
  if (!isCode)
    warn(`the Worker ${String(script)} may be unguarded. Start Node with --import ${SPECIFIER}.`);
  return changed({});
}

const STRICT = /^(?:\s|\/\/.*\n|\/\*(?:(?!\*\/)[^])*\*\/)*(["'])use strict\1/;

/** No line moves. Code with `import` statements has no `module`, and Node runs `--import` for it. */
function withHookFirst(code: string): string {
  const body = code.replace(/^#!/, "//");
  const directive = STRICT.test(body) ? '"use strict";' : "";
  return `${directive}globalThis.module?.require(${JSON.stringify(ENTRY)});${body}`;
}
