/** Decides what the hook does with one module: leaves it, takes it from the cache or compiles it. */
import { extname } from "node:path";
import {
  hookState,
  isInSession,
  isSourceFile,
  leftUnguarded,
  logCompiled,
  serve,
  warn,
} from "../../../core/src";
import { createClient } from "./cache/client";
import { positionsOf, type Prepared, type Setup, taskFor } from "./cache/task";
import { hasFlag } from "./flags";
import { unpackMaps, withMap } from "./maps";
import type { GuardedFile } from "./positions";

/** `format` is Node's name for the kind of module, if it knows one yet. */
export type Transform = (source: string, filename: string, format?: string | null) => Prepared;

export const untouched = (code: string): Prepared => ({ code, prefix: "", sites: "" });

/** `onGuarded` gets what it takes to find the written positions of a file again. */
export function createTransform(setup: Setup, onGuarded?: (file: GuardedFile) => void): Transform {
  const compile = createClient(setup);
  const isCovered = Boolean(process.env.NODE_V8_COVERAGE);
  // Node then makes a map of its own, and ignores that in the text.
  const transformsTypes = hasFlag("--experimental-transform-types");

  return (given, filename, format) => {
    if (hookState()?.isPaused || !isCode(filename, format)) return untouched(given);
    const task = taskFor(setup, filename);
    if (!task) return untouched(given);
    const source = serve(given, filename);
    const prepared = compile(source, task);
    const { code, maps, refusal } = prepared;
    if (refusal) warn(leftUnguarded(refusal));
    else if (isInSession) logCompiled(filename, positionsOf(prepared));
    if (!maps) return prepared;

    const hasMap =
      (setup.mapsAll || !task.dependency) && !(transformsTypes && format?.endsWith("typescript"));
    onGuarded?.({ filename, maps, hasMap, source: isCovered ? source : undefined });
    if (!hasMap) return prepared;
    return { ...prepared, code: withMap(code, unpackMaps(maps), source, filename) };
  };
}

export function isCode(filename: string, format: string | null | undefined): boolean {
  if (format) return /^(commonjs|module|javascript|typescript)/.test(format);
  return isSourceFile(filename) || extname(filename) === "";
}
