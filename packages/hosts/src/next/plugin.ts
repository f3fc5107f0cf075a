/** `withOwnkey`: the plugin for webpack, a loader for Turbopack, and the packages that the server must bundle. */
import { dirname } from "node:path";
import {
  checked,
  distFile,
  failure,
  isObject,
  loadConfig,
  type ProjectOptions,
  RUNTIME,
  warn,
  warnOfIdleOptions,
} from "../../../core/src";
import { forWebpack } from "../bundlers/webpack";
import { callingConfig } from "../reach/config-file";
import { selectionIn, warnOfExternals } from "../reach/unreached";
import { serverPackages } from "./server-packages";
import { hasLoader, withLoader } from "./turbopack";
import type { NextConfig, Rule, WebpackConfig } from "./types";

export function forNext(config: unknown, options: ProjectOptions): unknown {
  checked(options, "project");
  // `next build apps/web` does not change the current folder.
  const file = callingConfig();
  const dir = file?.tool === "next" ? dirname(file.path) : process.cwd();
  function extend(given: unknown = {}): unknown {
    if (typeof given === "function") return (...all: unknown[]) => extend(given(...all));
    if (!isObject(given))
      throw failure("withOwnkey() takes a config of Next.js: an object, a function or a promise.");
    const { then } = given as Partial<PromiseLike<unknown>>;
    return then ? then.call(given, extend) : guarded(given as NextConfig, options, dir);
  }
  return extend(config);
}

function guarded(next: NextConfig, options: ProjectOptions, dir: string): NextConfig {
  // `next start` reads the config too, and builds nothing.
  if (process.argv[2] === "start") return next;
  const main = warnOfIdleOptions(loadConfig(dir, options));
  const selection = selectionIn(main);
  const server = selection && serverPackages(next, selection, dir);
  const isTurbopack = Boolean(process.env.TURBOPACK);
  // webpack's plugin sees for itself what is external.
  if (server && isTurbopack && !process.env.OWNKEY_NEXT)
    warnOfExternals(selection, server.external);
  // So that the processes which Next.js starts do not warn again.
  process.env.OWNKEY_NEXT = "1";
  // With ownkey among them, the helpers are bundled, and the server needs no ownkey for them.
  const bundled = [...(next.transpilePackages ?? []), "ownkey", ...(server?.bundled ?? [])];
  const config: NextConfig = {
    ...next,
    transpilePackages: bundled,
    webpack(build, context) {
      build.plugins.push(forWebpack(options));
      if (Array.isArray(build.externals)) build.externals = build.externals.map(exceptRuntime);
      if (!context.isServer) shareRuntime(build);
      spareAssets(build);
      return next.webpack ? next.webpack(build, context) : build;
    },
  };
  if (!isTurbopack) return config;
  // An export may have no redirects.
  if (next.output !== "export") config.redirects = checkingLoader(next.redirects);
  // A later `config.turbopack = { root }` would otherwise take the guards away in silence.
  let turbopack = withLoader(next.turbopack, main, dir);
  return Object.defineProperty(config, "turbopack", {
    get: () => turbopack,
    set: (given: NextConfig["turbopack"]) => void (turbopack = withLoader(given, main, dir)),
    enumerable: true,
    configurable: true,
  });
}

/**
 * `{ ...withOwnkey(config), turbopack }` is a copy without the loader. Next.js asks for the
 * redirects before it compiles, as a method of the config that it has ended up with.
 */
function checkingLoader(redirects: NextConfig["redirects"]): NextConfig["redirects"] {
  return function () {
    // Another wrapper may call this by itself.
    if (this?.transpilePackages && !hasLoader(this.turbopack)) {
      warn(
        'nothing is guarded, because "turbopack" was replaced after withOwnkey() had set it. Make withOwnkey() the outermost wrapper.',
      );
    }
    return redirects ? redirects.call(this) : [];
  };
}

/** Each router has its own layer and its own main chunk, and would get a copy of the helpers. */
function shareRuntime({ module, optimization }: WebpackConfig): void {
  module.rules.push({ include: distFile("runtime"), layer: "ownkey" });
  const groups = optimization?.splitChunks?.cacheGroups;
  if (groups)
    groups.ownkey = {
      name: "ownkey",
      layer: "ownkey",
      chunks: "all",
      enforce: true,
      priority: 100,
    };
}

/**
 * The dev server adds Fast Refresh to all of `transpilePackages`. That code has `import.meta`, which
 * breaks a package's script that `new URL()` only copies.
 */
function spareAssets({ module }: WebpackConfig): void {
  const refreshes = ({ use }: Rule): boolean =>
    [use].flat().some((loader) => typeof loader === "string" && loader.includes("react-refresh"));
  for (const rule of module.rules) {
    if (rule && rule.oneOf?.some((each) => each && refreshes(each)))
      rule.oneOf.unshift({ dependency: "url", test: /[\\/]node_modules[\\/].*\.[cm]?js$/ });
  }
}

/** Before it looks at `transpilePackages`, Next.js refuses a `require` that leads to an ES module. */
function exceptRuntime(external: unknown): unknown {
  if (typeof external !== "function" || external.length > 1) return external;
  return async (given: { request?: string }) =>
    given.request === RUNTIME ? undefined : external(given);
}
