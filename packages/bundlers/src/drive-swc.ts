/** Runs the SWC twin and nothing else, in the project's own `@swc/core`. */
import type { Options as SwcOptions } from "@swc/core";
import { createRequire } from "node:module";
import { join } from "node:path";
import { cacheFolder, PACKAGE_ROOT } from "./installation";
import { allowsJsx, isTypeScript } from "./syntax";
import type { Driver, Job } from "./twin";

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

  const drive: Driver = (job) => {
    const swc = load("@swc/core") as typeof import("@swc/core");
    const wasm = join(PACKAGE_ROOT, build, "ownkey.wasm");
    const { code, map } = swc.transformSync(job.source, swcOptions(job, wasm, root));
    return { code, map: map === undefined ? undefined : JSON.parse(map) };
  };
  return { version, drive };
}

function swcOptions(job: Job, wasm: string, root: string): SwcOptions {
  const name = job.extension ?? job.filename;
  const parser = isTypeScript(name)
    ? { syntax: "typescript" as const, tsx: allowsJsx(name), decorators: true }
    : {
        syntax: "ecmascript" as const,
        jsx: true,
        decorators: true,
        decoratorsBeforeExport: true,
        autoAccessors: true,
        explicitResourceManagement: true,
        allowReturnOutsideFunction: true,
      };
  return {
    filename: job.filename,
    swcrc: false,
    configFile: false,
    isModule: job.sourceType === "unambiguous" ? "unknown" : job.sourceType === "module",
    sourceMaps: job.sourceMap,
    inputSourceMap: false,
    inlineSourcesContent: false,
    jsc: {
      parser,
      target: "esnext",
      preserveAllComments: true,
      experimental: {
        // Whatever the target, SWC's own passes strip types and lower decorators and `using`.
        disableBuiltinTransformsForInternalTesting: true,
        // The default is a `.swc` folder in the project.
        cacheRoot: join(cacheFolder(root), "swc"),
        plugins: [[wasm, job.options]],
      },
    },
  };
}
