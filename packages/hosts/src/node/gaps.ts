/** Finds out for `ownkey/assert` whether the dependencies that a thread runs are being guarded. */
import { readFileSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import {
  CONFIG_NAME,
  exists,
  type FileOptions,
  installedPackages,
  isInSession,
} from "../../../core/src";
import { createClient } from "./cache/client";
import { type Setup, taskFor } from "./cache/task";
import { isFirstToLoad, SPECIFIER } from "./flags";
import { isWrapper } from "./passes";
import { mayStartThreads } from "./permissions";
import { type GuardedFiles, pathOf } from "./positions";
import { watchScripts } from "./scripts";
import { isCode } from "./transform";

const requireCache = (): NodeJS.Dict<NodeJS.Module> =>
  (Module as unknown as { _cache: NodeJS.Dict<NodeJS.Module> })._cache;

/** It must be called as the hook is installed. The result gives the first gap, as a sentence. */
export function createGapFinder(
  setup: Setup,
  files: GuardedFiles,
  hasSynchronousHooks: boolean,
): () => string | undefined {
  // An `import` of one of these passes the hook, and then gets the copy that is already there.
  const earlier = Object.keys(requireCache());
  const settled = new Set<string>();
  let compile: ReturnType<typeof createClient> | undefined;

  function gapIn(file: string): string | undefined {
    const task = isCode(file, undefined) ? taskFor(setup, file) : undefined;
    if (!task?.dependency) return undefined;
    if (task.options.mode === "report") return `${file} is in report mode.`;
    if (files.find(file) && !earlier.includes(file)) return undefined;
    // Another loader may have made the module up.
    if (!exists(file)) return undefined;
    const { prefix, refusal } = (compile ??= createClient(setup))(readFileSync(file, "utf8"), task);
    if (refusal) return `${refusal.replace(/^ownkey: /, "")} Exclude the file to run it unguarded.`;
    if (!prefix) return undefined;
    return hasSynchronousHooks || earlier.includes(file)
      ? `${file} was loaded before the hook. ${ADVICE}`
      : `${file} was loaded before the hook, or by a required ES module, which this Node hides from it. ${ADVICE}`;
  }

  return () => {
    // `run` and `migrate` choose the mode, and must be able to start the server.
    if (isInSession && Object.hasOwn(process, Symbol.for("ownkey.findings"))) return undefined;
    const gap = gapInConfig(setup);
    if (gap) return gap;
    if (!hasSynchronousHooks && !mayStartThreads()) {
      return "on this Node, ES modules are not guarded without --allow-worker.";
    }
    const modules = esModules();
    if (!modules && !isFirstToLoad()) {
      return `without the inspector, what ran before the hook cannot be seen. ${ADVICE}`;
    }
    const scripts = Object.entries(requireCache()).flatMap(([file, each]) =>
      each?.loaded ? file : [],
    );
    for (const file of [...scripts, ...(modules ?? [])]) {
      const found = settled.has(file) ? undefined : gapIn(file);
      if (found) return found;
      settled.add(file);
    }
    return undefined;
  };
}

const ADVICE = `Make --import ${SPECIFIER} Node's first flag, or --require it before what is required.`;

function gapInConfig(setup: Setup): string | undefined {
  const { file, root, packages, caller } = setup.config;
  if (caller.forcedMode === "report") return "OWNKEY_MODE=report is set.";
  if (packages.length === 0 && file === undefined)
    return `there is no ${CONFIG_NAME} in or above ${root}.`;
  const origin = caller.options.packages ? "OWNKEY_OPTIONS" : file;
  let first: FileOptions | undefined;
  for (const { folder } of packages.length > 0 ? installedPackages(root) : []) {
    const options = taskFor(setup, join(folder, "index.js"))?.options;
    if (
      options &&
      options.mode !== "report" &&
      (options.lookups !== "off" || options.loops !== "off")
    )
      return undefined;
    first ??= options;
  }
  if (!first) return `"packages" in ${origin} selects no installed package.`;
  return first.mode === "report" ? 'the mode is "report".' : '"loops" and "lookups" are "off".';
}

/** Node keeps no list of them. Nothing if V8 cannot be asked. */
function esModules(): string[] | undefined {
  const files: string[] = [];
  try {
    const stop = watchScripts(({ isModule, embedderName, url }, read) => {
      const name = embedderName || url;
      if (isModule && name.startsWith("file:") && !isWrapper(name, read)) files.push(pathOf(name));
    });
    stop();
    return files;
  } catch {
    return undefined;
  }
}
