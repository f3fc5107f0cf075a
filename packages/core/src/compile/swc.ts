/** Runs the SWC twin and nothing else, in the project's own `@swc/core`. */
import type { Options as SwcOptions } from "@swc/core";
import { createRequire } from "node:module";
import { join } from "node:path";
import { allowsJsx, isTypeScript, type Outcome } from "../../../common/src";
import { cacheFolder, PACKAGE_ROOT } from "../installation";
import { apart } from "../lazy";
import type { Driver, Job, Output } from "./job";
import { isSameProgram, mayOverflow } from "./swc-safety";
import { sourceTypeOf } from "./syntax";

/** SWC might crash on the file, or would change more of it than its guards. */
export class UnsuitedToSwc extends Error {}

/** By `@swc/core` release, the build of the twin that loads in it. */
export const BUILDS = new Map([
  ["1.15", "swc-1.15"],
  ["1.16", "swc"],
]);

export interface InstalledSwc {
  version: string;
  /** Absent when no build of the twin loads in this version. */
  drive: Driver | undefined;
}

const found = new Map<string, InstalledSwc | undefined>();

export function findSwc(root: string): InstalledSwc | undefined {
  if (!found.has(root)) found.set(root, lookUp(root));
  return found.get(root);
}

function lookUp(root: string): InstalledSwc | undefined {
  const load = createRequire(join(root, "package.json"));
  let version: string;
  try {
    ({ version } = load("@swc/core/package.json") as { version: string });
  } catch {
    return undefined;
  }
  const build = BUILDS.get(version.split(".", 2).join("."));
  if (build === undefined) return { version, drive: undefined };

  const wasm = join(PACKAGE_ROOT, build, "ownkey.wasm");
  return {
    version,
    drive: (job) =>
      drive(
        apart(() => load("@swc/core")),
        job,
        wasm,
        root,
      ),
  };
}

function drive(
  swc: typeof import("@swc/core"),
  job: Job,
  wasm: string,
  root: string,
): Output | undefined {
  const { source, settings, scriptLoader } = job;
  if (mayOverflow(source)) throw new UnsuitedToSwc();

  const plugin: [string, object] = [wasm, { ...settings, $driver: { scriptLoader } }];
  const result = swc.transformSync(source, swcOptions(job, [plugin], root));
  // The twin emits its outcome as a string under its name. SWC's types leave `output` out.
  const emitted = JSON.parse((result as { output?: string }).output ?? "{}");
  const outcome = JSON.parse(emitted.ownkey) as Outcome;
  if (outcome.sites.length === 0 && outcome.helpers.length === 0) return undefined;

  // SWC's printer loses some syntax. So its output counts only if, without the twin, it gives
  // this very file back.
  const reprinted = swc.transformSync(source, swcOptions({ ...job, sourceMap: false }, [], root));
  if (!isSameProgram(source, reprinted.code)) throw new UnsuitedToSwc();
  return { code: result.code, map: result.map ? JSON.parse(result.map) : undefined, outcome };
}

function swcOptions(job: Job, plugins: [string, object][], root: string): SwcOptions {
  const sourceType = job.scriptLoader === "import" ? "module" : sourceTypeOf(job);
  const name = job.extension ?? job.filename;
  const parser = isTypeScript(name)
    ? { syntax: "typescript" as const, tsx: allowsJsx(name), decorators: true }
    : {
        syntax: "ecmascript" as const,
        jsx: true,
        decorators: true,
        decoratorsBeforeExport: true,
        autoAccessors: true,
        // Not `exportDefaultFrom`: SWC's printer aborts the process on it.
        explicitResourceManagement: true,
        allowReturnOutsideFunction: true,
      };
  return {
    filename: job.filename,
    swcrc: false,
    configFile: false,
    isModule: sourceType === "unambiguous" ? "unknown" : sourceType === "module",
    sourceMaps: job.sourceMap,
    inputSourceMap: false,
    inlineSourcesContent: false,
    jsc: {
      parser,
      target: "esnext",
      preserveAllComments: true,
      experimental: {
        // Whatever the target, SWC's own passes strip types and lower decorators and `using`.
        // If this flag stops working, `isSameProgram` notices and Babel takes over.
        disableBuiltinTransformsForInternalTesting: true,
        // The default is a `.swc` folder in the project.
        cacheRoot: join(cacheFolder(root), "swc"),
        plugins,
      },
    },
  };
}
