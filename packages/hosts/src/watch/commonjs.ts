/**
 * tsx, ts-node, @babel/register and nyc compile a CommonJS file before the hook sees it, so a
 * trial's edits must reach them as they read it. That lasts only until the file starts to run. Any
 * other reader sees the disk, or a formatter in the command would save the edits.
 */
import fs from "node:fs";
import Module from "node:module";
import { serve, trialFor } from "../../../core/src";

const loader = Module.prototype as unknown as {
  load(filename: string): unknown;
  _compile(source: string, filename: string, ...rest: unknown[]): unknown;
};

export function serveToCompilers(): void {
  const loading = new Set<unknown>();
  const { load, _compile: run } = loader;
  const { readFileSync } = fs;

  loader.load = function (filename) {
    if (trialFor(filename)?.edited) loading.add(filename);
    try {
      return load.call(this, filename);
    } finally {
      loading.delete(filename);
    }
  };
  loader._compile = function (source, filename, ...rest) {
    loading.delete(filename);
    return run.call(this, source, filename, ...rest);
  };
  fs.readFileSync = ((...args: Parameters<typeof readFileSync>) => {
    const content = readFileSync(...args);
    if (!loading.has(args[0])) return content;
    const text = serve(content.toString(), String(args[0]));
    return typeof content === "string" ? text : Buffer.from(text);
  }) as typeof readFileSync;
}
