/** The plugin for webpack and Rspack. */
import type { Compiled } from "../compile";
import { loadConfig } from "../config";
import { runtimeModule } from "../installation";
import type { ProjectOptions } from "../project-options";
import type { SourceMap } from "../source-maps";
import { isSourceFile, isTypeScript } from "../syntax";
import { Guard, RUNTIME } from "./guard";
import type { WebpackLikePlugin } from "./types";
import { pluginFor } from "./unplugin";

type Framework = "webpack" | "rspack";

/** The parts of the hosts' interfaces that are used here. */
interface Compiler {
  context: string;
  options: { resolve: { alias?: object | object[] | false } };
}
interface LoaderContext {
  resourcePath: string;
  resourceQuery: string;
  loaders: { path: string; options?: { transpileOnly?: boolean } }[];
  _module?: { type: string };
}
interface Context {
  getNativeBuildContext(): { loaderContext: LoaderContext; inputSourceMap?: SourceMap | string };
}
type Step = (
  code: string,
  loader: LoaderContext,
  map: SourceMap | undefined,
) => Compiled | undefined;

export function forWebpack(framework: Framework, options: ProjectOptions): WebpackLikePlugin {
  return pluginFor(framework, (meta: Record<Framework, { compiler: Compiler }>) => {
    const { compiler } = meta[framework];
    const guard = new Guard(loadConfig(compiler.context, options));
    addAlias(compiler);

    const script: Step = (code, { resourcePath, _module }, map) =>
      guard.script(code, resourcePath, {
        scriptLoader: _module?.type === "javascript/esm" ? "import" : "require",
        hostMap: () => map,
      });
    const early: Step = (code, loader, map) => {
      if (isTypeChecked(loader)) return undefined;
      const { resourcePath } = loader;
      return resourcePath.endsWith(".vue")
        ? guard.vueFile(code, resourcePath)
        : script(code, loader, map);
    };
    const late: Step = (code, loader, map) => {
      // vue-loader answers each request for a block with a module that only forwards to another.
      if (uses(loader, /[\\/]vue-loader[\\/].*pitcher/)) return undefined;
      const { resourcePath } = loader;
      if (resourcePath.endsWith(".svelte") || isTypeChecked(loader))
        return script(code, loader, map);
      // unplugin hands on the very map that it was given.
      if (map) Object.assign(map, guard.vueBlockMap(map, resourcePath));
      return undefined;
    };

    return [
      loaderFor(guard, "pre", early, (file) => isSourceFile(file) || file.endsWith(".vue")),
      loaderFor(guard, "post", late, (file) => isTypeScript(file) || /\.(vue|svelte)$/.test(file)),
    ];
  });
}

function loaderFor(
  guard: Guard,
  enforce: string,
  step: Step,
  takes: (file: string) => boolean,
): object {
  return {
    name: `${guard.versionedName}-${enforce}`,
    enforce,
    transformInclude(id: string): boolean {
      // svelte-loader asks for a component's styles under the component's name.
      if (id.includes("?cssPath=")) return false;
      const file = id.replace(/\?.*/s, "").replace(/[\0\u200B]/g, "");
      return takes(file) && guard.covers(file);
    },
    transform(this: Context, code: string): Compiled | undefined {
      const { loaderContext, inputSourceMap: map } = this.getNativeBuildContext();
      if (!isCode(loaderContext)) return undefined;
      return step(
        code,
        loaderContext,
        typeof map === "string" ? JSON.parse(map) : (map ?? undefined),
      );
    },
  };
}

/** One copy of the helpers, found even from a dependency that cannot see ownkey. */
function addAlias({ options: { resolve } }: Compiler): void {
  resolve.alias = Array.isArray(resolve.alias)
    ? [...resolve.alias, { name: RUNTIME, alias: runtimeModule("index"), onlyModule: true }]
    : { ...resolve.alias, [`${RUNTIME}$`]: runtimeModule("index") };
}

/** A script may also be imported as text, or copied as it is. */
function isCode(loader: LoaderContext): boolean {
  const type = loader._module?.type ?? "javascript";
  return type.startsWith("javascript") && !uses(loader, /[\\/](raw|file|url)-loader[\\/]/);
}

/** ts-loader checks the text that it is given, and the guards have no types. */
function isTypeChecked({ resourcePath, resourceQuery, loaders }: LoaderContext): boolean {
  const checks = loaders.some(
    ({ path, options }) => /[\\/]ts-loader[\\/]/.test(path) && !options?.transpileOnly,
  );
  return checks && (isTypeScript(resourcePath) || resourceQuery.includes("type=script"));
}

function uses({ loaders }: LoaderContext, name: RegExp): boolean {
  return loaders.some(({ path }) => name.test(path));
}
