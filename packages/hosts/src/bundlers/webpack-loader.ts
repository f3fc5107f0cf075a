/** The loader for webpack and Rspack. It runs before all other loaders, and again after them. */
import {
  chainMaps,
  type Compiled,
  type CompileRequest,
  isSourceFile,
  isTypeScript,
  type SourceMap,
} from "../../../core/src";
import { compileGenerated, compileScript, VueFiles } from "./modules";

export interface LoaderOptions {
  stage: "pre" | "post";
  /** The bundler does not parse the module, so it would not follow a load of the runtime. */
  standsAlone: boolean;
  /** One set of options serves many files. */
  request: Omit<CompileRequest, "filename"> & { filename?: undefined };
}

/** The parts of the bundlers' interface that are used here. */
interface LoaderContext {
  query: LoaderOptions;
  resourcePath: string;
  resourceQuery: string;
  sourceMap?: boolean;
  loaders: { path: string; options?: { transpileOnly?: boolean; happyPackMode?: boolean } }[];
  _module?: { type: string };
  callback(error: null, code: Buffer | string, map?: SourceMap | string): void;
}

const vueFiles = new VueFiles();

/** The loader gets bytes, so that a module which it passes on stays exactly as it was. */
export const raw = true;

export default function loader(
  this: LoaderContext,
  content: Buffer | string,
  givenMap?: SourceMap | string | null,
): void {
  const map = typeof givenMap === "string" ? JSON.parse(givenMap) : (givenMap ?? undefined);
  const compiled = isCode(this) ? compile(this, content, map) : undefined;
  if (!compiled) {
    const blockMap = this.query.stage === "post" && vueFiles.blockMap(map, this.resourcePath);
    return this.callback(null, content, blockMap || map);
  }
  const chained = compiled.map && map ? chainMaps(compiled.map, map) : (compiled.map ?? map);
  this.callback(null, compiled.code, this.sourceMap === false ? map : chained);
}

function compile(
  context: LoaderContext,
  content: Buffer | string,
  map: SourceMap | undefined,
): Compiled | undefined {
  const { query, resourcePath: filename, _module } = context;
  const { stage, standsAlone } = query;
  const request = { ...query.request, filename };
  const scriptLoader = _module?.type === "javascript/esm" ? "import" : "require";
  const circumstances = { scriptLoader, standsAlone, hostMap: () => map } as const;
  // A type checker must see the code as it was written, so its files wait.
  const waits = isTypeChecked(context);
  if (isSourceFile(filename)) {
    return waits === (stage === "post")
      ? compileScript(`${content}`, request, circumstances)
      : undefined;
  }
  if (stage === "pre") return waits ? undefined : vueFiles.compile(`${content}`, request);
  // vue-loader answers each request for a block with a module that only forwards to another.
  const isForwarded = uses(context, /[\\/]vue-loader[\\/].*pitcher/);
  if (isForwarded || /[?&]type=style\b/.test(context.resourceQuery)) return undefined;
  return compileGenerated(`${content}`, request, circumstances, !waits);
}

/** A script may also be imported as text, or copied as it is. */
function isCode(context: LoaderContext): boolean {
  const type = context._module?.type ?? "javascript";
  return type.startsWith("javascript") && !uses(context, /[\\/](raw|file|url)-loader[\\/]/);
}

/** ts-loader checks the text that it is given, and the guards have no types. */
function isTypeChecked({ resourcePath, resourceQuery, loaders }: LoaderContext): boolean {
  const checks = loaders.some(
    ({ path, options }) =>
      /[\\/]ts-loader[\\/]/.test(path) && !options?.transpileOnly && !options?.happyPackMode,
  );
  return checks && (isTypeScript(resourcePath) || resourceQuery.includes("type=script"));
}

function uses({ loaders }: LoaderContext, name: RegExp): boolean {
  return loaders.some(({ path }) => name.test(path));
}
