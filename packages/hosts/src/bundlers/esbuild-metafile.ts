/** Has esbuild or Bun describe its output, and keeps that from a user who did not ask for it. */
import type { BuildOptions, BuildResult, Metafile, PluginBuild } from "esbuild";

type Listener = (metafile: Partial<Metafile>, result: BuildResult) => void;

const listenersOf = new WeakMap<object, Listener[]>();

export function onMetafile(
  build: Pick<PluginBuild, "onEnd">,
  options: BuildOptions,
  listener: Listener,
): void {
  if (listenersOf.get(build)?.push(listener)) return;
  const listeners = [listener];
  listenersOf.set(build, listeners);
  const isWanted = options.metafile;
  options.metafile = true;
  build.onEnd((result) => {
    const metafile = result.metafile ?? {};
    if (!isWanted) Reflect.set(result, "metafile", undefined);
    for (const each of listeners) each(metafile, result);
  });
}
