/**
 * Jest reads and runs modules itself, past Node's hook. This hands its transformer each source with
 * the watchers already in. Positions are therefore the author's whatever transform follows, an ownkey
 * plugin there finds nothing left to enforce, and Jest's cache, keyed by content, is never stale.
 */
import Module from "node:module";
import { join } from "node:path";
import { cacheFolder, type Config, logToSession } from "../../../core/src";
import { createTransform } from "../node/transform";
import { forJest, type JestSource, type Transformed } from "./jest-source";

/** The parts of `@jest/transform` that jest-runtime calls, since Jest 27. */
interface ScriptTransformer {
  transform(filename: string, options: unknown, source: string): Transformed;
  transformAsync(filename: string, options: unknown, source: string): Promise<Transformed>;
}

interface JestTransform {
  createScriptTransformer?(...args: unknown[]): Promise<ScriptTransformer>;
}

const loader = Module as unknown as { _load(request: string, ...rest: unknown[]): unknown };

export function joinJest(config: Config): void {
  const load = loader._load;
  loader._load = function (request, ...rest) {
    if (request === "jest-runtime") logToSession({ kind: "expected", runner: "Jest" });
    const exports = load.call(this, request, ...rest);
    return request === "@jest/transform" ? watching(exports as JestTransform, config) : exports;
  };
}

function watching(original: JestTransform, config: Config): JestTransform {
  const create = original.createScriptTransformer;
  if (!create) return original;
  const createScriptTransformer = async (...args: unknown[]): Promise<ScriptTransformer> =>
    feed(await create(...args), config);
  // The exports are getters that cannot be replaced in place.
  return Object.defineProperties(
    {},
    {
      ...Object.getOwnPropertyDescriptors(original),
      createScriptTransformer: { value: createScriptTransformer, enumerable: true },
    },
  );
}

function feed(transformer: ScriptTransformer, config: Config): ScriptTransformer {
  logToSession({ kind: "joined", runner: "Jest" });
  const watch = createTransform({ config, isSandboxed: true, mapsAll: true });
  const maps = join(cacheFolder(config.root), "jest-maps");
  const prepare = (filename: string, source: string): JestSource => {
    const watched = watch(source, filename).code;
    if (watched === source) return { code: source, finish: (result) => result };
    return forJest(watched, filename, maps);
  };

  const { transform, transformAsync } = transformer;
  transformer.transform = (filename, options, source) => {
    const { code, finish } = prepare(filename, source);
    return finish(transform.call(transformer, filename, options, code));
  };
  transformer.transformAsync = async (filename, options, source) => {
    const { code, finish } = prepare(filename, source);
    return finish(await transformAsync.call(transformer, filename, options, code));
  };
  return transformer;
}
