/** The SWC plugin cannot tell what its host is, or what it is not given. `loadOptions()` does that for it. */
import { join, sep } from "node:path";
import {
  type Config,
  type Installed,
  isInSession,
  type PluginOptions,
  runtimeModule,
} from "../../../core/src";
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
  return endsInBundle(tool) ? { runtime: runtimeModule("current") } : {};
}

/** next/jest reads the same config. Turbopack hides a file's path, from which the import must start. */
function endsInBundle(tool: string): boolean {
  const { TURBOPACK, NODE_ENV } = process.env;
  return tool === "next" ? !TURBOPACK && NODE_ENV !== "test" : ["webpack", "rspack"].includes(tool);
}
