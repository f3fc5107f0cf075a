/** Guards files as Bun runs them. It shares the Node hook's cache, threads and helpers. */
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { type Config, failure } from "../../../core/src";
import { CODE_LOADERS, pathsWith } from "../bundlers/loaders";
import { declareHelpers } from "../node/helpers";
import { createTransform, type Transform } from "../node/transform";

/** The parts of Bun's interface that are used here. */
export interface Builder {
  onLoad(
    options: { filter: RegExp; namespace?: string },
    load: (args: {
      path: string;
      loader?: string;
    }) => { contents: string; loader: string } | undefined,
  ): void;
}

interface Bun {
  plugin(plugin: { name: string; setup(builder: Builder): void }): void;
  semver: { satisfies(version: string, range: string): boolean };
}

export const { Bun: bun } = globalThis as { Bun?: Bun };

/** It is kept on the global object, as `bun test --isolate` gives each file a new one. */
const STATE = Symbol.for("ownkey.bun");

/** A later call only changes the config. */
export function hookBun(config: Config): void {
  if (!bun?.semver.satisfies(String(process.versions.bun), ">=1.5.0")) {
    throw failure(
      "this needs Bun 1.5 or later. Earlier releases break CommonJS that a plugin has loaded.",
    );
  }
  const transform = createTransform({
    config,
    isSandboxed: false,
    mapsAll: false,
    keepsLines: true,
  });
  const known = (globalThis as { [STATE]?: { transform: Transform } })[STATE];
  if (known) return void (known.transform = transform);
  const state = { transform };
  Object.defineProperty(globalThis, STATE, { value: state });
  declareHelpers();

  function load({ path }: { path: string }): { contents: string; loader: string } | undefined {
    const file = path.replace(/\?[^/\\]*$/, "");
    const source = readFileSync(file, "utf8");
    const { code } = state.transform(source, file, /\.m[jt]s$/.test(file) ? "module" : null);
    return code === source ? undefined : { contents: code, loader: loaderOf(file) };
  }
  bun.plugin({
    name: "ownkey",
    setup: (builder) => builder.onLoad({ filter: pathsWith([]), namespace: "file" }, load),
  });
}

/** Bun allows JSX in a `.js` file. */
export function loaderOf(file: string): string {
  const name = extname(file)
    .toLowerCase()
    .replace(/^\.[cm]?/, "");
  return name === "js" ? "jsx" : (CODE_LOADERS.find((each) => each === name) ?? "tsx");
}
