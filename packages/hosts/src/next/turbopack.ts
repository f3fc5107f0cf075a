/** Turbopack takes no plugin, but it runs webpack's loaders. */
import { join } from "node:path";
import {
  hashOf,
  pluginOptionsOf,
  portablePath,
  type Config,
  RUNTIME,
  runtimeModule,
  SESSION_KEY,
  SOURCE_EXTENSIONS,
} from "../../../core/src";
import { selectedPackages, selectionIn } from "../reach/unreached";
import { MAY_NAME_ASSET } from "./assets";
import type { LoaderOptions } from "./turbopack-loader";
import type { NextConfig } from "./types";

type Turbopack = NonNullable<NextConfig["turbopack"]>;

/** @next/mdx keeps its rules under this key. With their place taken, they come first whichever wrapper is outermost. */
const MDX_RULES = "{*,next-mdx-rule}";

const SCRIPT_RULES = `*.{${SOURCE_EXTENSIONS.join(",")}}`;

export const hasLoader = (given: Turbopack | undefined): boolean =>
  JSON.stringify(given?.rules?.[SCRIPT_RULES] ?? "").includes("turbopack-loader");

export function withLoader(given: Turbopack | undefined, main: Config, dir: string): Turbopack {
  const key = hashOf(JSON.stringify(pluginOptionsOf(main)), SESSION_KEY);
  const options: LoaderOptions = JSON.parse(
    JSON.stringify({ dir, given: main.caller.options, key }),
  );
  const rule = {
    loaders: [{ loader: join(__dirname, "turbopack-loader.js"), options }],
    condition: conditionFor(main, dir),
  };
  return {
    ...given,
    // Rules run in their order, so this one also gets what the others have made a script.
    rules: {
      ...given?.rules,
      [MDX_RULES]: given?.rules?.[MDX_RULES] ?? [],
      [SCRIPT_RULES]: rule,
    },
    resolveAlias: {
      ...given?.resolveAlias,
      [RUNTIME]: `./${portablePath(dir, runtimeModule("index"))}`,
    },
  };
}

/** Each file that meets it is sent to a Node process, so it leaves out the packages that are not selected. */
function conditionFor(main: Config, dir: string): object {
  const selection = selectionIn(main);
  const names = new Set(selection && selectedPackages(selection, dir).map(({ name }) => name));
  const escaped = [...names].map((name) => name.replace(/[^\w@/-]/g, "\\$&"));
  const path = new RegExp(`node_modules/(${escaped.join("|")})/`);
  return { any: [{ not: "foreign" }, { path }, { content: MAY_NAME_ASSET }] };
}
