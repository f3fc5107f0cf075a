/** The SWC plugin cannot tell what its host is, or what it is not given. `loadOptions()` does that for it. */
import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import {
  type Config,
  foldersUp,
  type Installed,
  isInSession,
  type PluginOptions,
  RUNTIME,
  runtimeModule,
} from "../../../core/src";
import { asOwnFile, seesOwnkey } from "../bundlers/webpack-request";
import { callingConfig, type ConfigFile, listIn } from "./config-file";
import { selectionIn, warnOfInstalled } from "./unreached";

interface Host {
  cause: string;
  cure: string;
  /** Without it, no package is known to reach the plugin. */
  reaches?(file: ConfigFile): (each: Installed) => boolean;
}

const inBundler = (tool: string): Host => ({
  cause: "a loader gets only the files of its rule, which may leave out node_modules",
  cure: `Use the plugin ownkey/${tool}.`,
});

const PLAIN: Host = {
  cause: "a compiler gets only the files that you give it",
  cure: 'Start the program with "--import ownkey/register", and give loadOptions() "packages: []".',
};

const HOSTS: Record<string, Host> = {
  next: {
    cause: "Next.js gives an SWC plugin only those in transpilePackages",
    cure: "Use withOwnkey() from ownkey/next.",
    reaches(file) {
      const names = listIn(file, "transpilePackages") ?? [];
      return ({ name }) => names.includes(name);
    },
  },
  jest: {
    cause: "Jest does not transform them",
    cure: "Let them through its transformIgnorePatterns.",
    reaches(file) {
      const patterns = listIn(file, "transformIgnorePatterns") ?? ["/node_modules/"];
      return ({ folder }) => {
        const path = join(folder, "index.js").replaceAll(sep, "/");
        return !patterns.some((pattern) => new RegExp(pattern.replace("<rootDir>", "")).test(path));
      };
    },
  },
  webpack: inBundler("webpack"),
  rspack: inBundler("rspack"),
};

/** Warns of the packages that the host keeps from the plugin, and gives the options that it adds. */
export function fitToHost(main: Config): Pick<PluginOptions, "runtime"> {
  const file = callingConfig();
  const tool = file?.tool ?? "";
  const selection = selectionIn(main);
  // Metro compiles every package, and the Babel plugin sees for itself what it is given.
  if (selection && !isInSession && tool !== "metro" && tool !== "babel") {
    const { cause, cure, reaches } = HOSTS[tool] ?? PLAIN;
    const isReached = file && reaches?.(file);
    warnOfInstalled(selection, (each) => !isReached?.(each), cause, cure);
  }
  const runtime = runtimeUnder(tool, main.root);
  return runtime === undefined ? {} : { runtime };
}

/** Nothing unless the build ends in a bundle. The plugin makes the path relative to each file. */
function runtimeUnder(tool: string, root: string): string | undefined {
  // next/jest reads the same config. Turbopack does not give a file's whole path.
  const { TURBOPACK, NODE_ENV } = process.env;
  const isNext = tool === "next" && !TURBOPACK && NODE_ENV !== "test";
  if (!isNext && tool !== "webpack" && tool !== "rspack") return undefined;
  // In a monorepo, the other workspaces may not see the ownkey of this one.
  const top = foldersUp(root).findLast((folder) => existsSync(join(folder, "package.json")));
  if (seesOwnkey(top ?? root)) return join(root, asOwnFile(RUNTIME));
  // The Pages Router leaves a plain path into node_modules external.
  return isNext ? undefined : runtimeModule("current");
}
