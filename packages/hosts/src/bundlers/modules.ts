/** Compiles one module for a bundler. It needs no config, so a loader can do it in any process. */
import { existsSync, readFileSync } from "node:fs";
import {
  chainMaps,
  compareWithDisk,
  type Compiled,
  compileHostText,
  type CompileRequest,
  compileVueFile,
  firstSiteInPage,
  isComponent,
  isData,
  isVapor,
  leftUnguarded,
  markupOf,
  mayHaveSites,
  nativePath,
  type Loader,
  logCompiled,
  orLeftAlone,
  type Position,
  serve,
  type SourceMap,
  warn,
} from "../../../core/src";

/** The usual queries that import a file as something other than its code. */
export const NOT_CODE = /[?&](raw|url|inline|worker|sharedworker)(&|=|$)/;

/** What a bundler says about one module. */
export interface Circumstances extends Pick<CompileRequest, "extension" | "onlyTemplate"> {
  /** How the module can get the helpers if it is no ES module. */
  scriptLoader: Loader;
  /** The result cannot load anything, whatever kind of module it is. */
  standsAlone?: boolean;
  /** The map of earlier steps. */
  hostMap?: () => SourceMap | undefined;
  /** The bundler would have read the map that the code names, so ours must lead to its sources. */
  followsMapComments?: boolean;
}

/** JavaScript or TypeScript, as written or as another compiler has left it. */
export function compileScript(
  code: string,
  request: CompileRequest,
  circumstances: Circumstances,
): Compiled | undefined {
  const { extension, scriptLoader, standsAlone, followsMapComments, hostMap, onlyTemplate } =
    circumstances;
  const helpers = standsAlone ? "inline" : (request.options.helpers ?? "import");
  const options = { ...request.options, helpers };
  const sourceMap = followsMapComments ? true : "own";
  const whole = { ...request, options, extension, scriptLoader, sourceMap, onlyTemplate } as const;
  const text = serve(code, request.filename);
  const compiled = compileHostText(text, whole, hostMap);
  tellOf(request, compiled);
  return compiled.changed || text !== code ? compiled : undefined;
}

/**
 * What another compiler has made of a file that is no plain script: a component, MDX or any other.
 * `hadVueScripts` says that a Vue file's scripts have been through `VueFiles`.
 */
export function compileGenerated(
  code: string,
  request: CompileRequest,
  circumstances: Circumstances,
  hadVueScripts: boolean,
): Compiled | undefined {
  const { filename } = request;
  if (isData(filename) || !existsSync(filename)) return undefined;
  const original = isComponent(filename) ? readFileSync(filename, "utf8") : "";
  if (original) warnOfPageCode(firstSiteInPage(original, request), request);
  const onlyTemplate = hadVueScripts && filename.endsWith(".vue");
  if (onlyTemplate && isVapor(original))
    warn(`${filename}: a template in Vapor mode is not guarded.`);
  if (!mayHaveSites(onlyTemplate ? markupOf(original, filename) : code)) return undefined;
  return compileScript(code, request, { ...circumstances, onlyTemplate });
}

export function warnOfPageCode(site: Position | undefined, request: CompileRequest): void {
  if (!site) return;
  const cause = "this script goes into the page as it is written, so it is not guarded.";
  warn(`${request.filename}:${site.line}:${site.column}: ${cause} Move its code into a module.`);
}

export function tellOf({ filename }: CompileRequest, { refusal, sites }: Compiled): void {
  if (refusal === undefined) logCompiled(filename, sites);
  else warn(leftUnguarded(refusal));
}

/**
 * Vue files that Vue has yet to compile. Svelte has no such step, since its compiler must see
 * `object[key] = value` as written to know that `object` changed.
 */
export class VueFiles {
  /** The last result for each file, because bundlers ask for its blocks one by one. */
  private readonly last = new Map<string, { input: string; compiled: Compiled }>();

  compile(source: string, request: CompileRequest): Compiled | undefined {
    const text = serve(source, request.filename);
    const input = JSON.stringify(request) + text;
    let last = this.last.get(request.filename);
    if (last?.input !== input) {
      // Vue moves some code out of `<script setup>`, where it would not see inline helpers.
      const importing = { ...request, options: { ...request.options, helpers: "import" as const } };
      const compiled = orLeftAlone(text, request, () =>
        compileVueFile(compareWithDisk(text, request).text, importing),
      );
      last = { input, compiled };
      tellOf(request, compiled);
      this.last.set(request.filename, last);
    }
    // Bundlers edit the maps that they are given.
    return last.compiled.code === source ? undefined : structuredClone(last.compiled);
  }

  /** Vue's map for a block leads to the file as we left it. The result leads on to the user's. */
  blockMap(map: SourceMap | undefined, filename: string): SourceMap | undefined {
    const ours = this.last.get(nativePath(filename))?.compiled;
    if (!ours?.map || map?.sources.length !== 1 || map.sourcesContent?.[0] !== ours.code) {
      return undefined;
    }
    return { ...chainMaps(map, ours.map), sources: map.sources };
  }
}
