/** What the bundler plugins share: which modules are ours, and what happens to one. */
import { createHash } from "node:crypto";
import { isAbsolute } from "node:path";
import type { Compiled, CompileRequest } from "../compile";
import { type Config, optionsFor } from "../config";
import { compileHostText, readBehind } from "../host-text";
import { buildId, isOwnFile, partWith, runtimeModule } from "../installation";
import type { ScriptLoader } from "../share-helpers";
import { chainMaps, type SourceMap } from "../source-maps";
import { compileVueFile } from "./vue";

export const RUNTIME = "ownkey/runtime";

/** What a host says about one module. */
export interface Circumstances extends Pick<CompileRequest, "extension"> {
  scriptLoader: ScriptLoader;
  /** The result cannot load anything. */
  standsAlone?: boolean;
  /** The map of earlier steps. */
  hostMap?: () => SourceMap | undefined;
  /** The host would have read the map that the code names, so ours must lead to the same sources. */
  followsMapComments?: boolean;
}

export class Guard {
  /** The last result for each Vue file, whose blocks hosts ask for one by one. */
  private readonly vueFiles = new Map<string, { source: string; compiled: Compiled }>();
  /** What each file that was compiled here needs of the runtime. */
  private readonly needs = new Map<string, string>();

  constructor(readonly config: Config) {}

  /** Changes whenever the output could. Hosts key their caches on plugins' names. */
  get versionedName(): string {
    const hash = createHash("sha256").update(buildId() + JSON.stringify(this.config));
    return `ownkey-${hash.digest("hex").slice(0, 12)}`;
  }

  covers(filename: string): boolean {
    return (
      isAbsolute(filename) &&
      !isOwnFile(filename) &&
      optionsFor(this.config, filename) !== undefined
    );
  }

  /** What `ownkey/runtime` stands for in `importer`. A bundler keeps all of a module that is required. */
  runtimeFor(importer = ""): string {
    return runtimeModule(this.needs.get(importer) ?? "index");
  }

  /** JavaScript or TypeScript, as written or as compiled from `filename`. */
  script(code: string, filename: string, circumstances: Circumstances): Compiled | undefined {
    if (!this.covers(filename)) return undefined;
    const request = this.request(filename, circumstances);
    const compiled = compileHostText(code, request, circumstances.hostMap);
    if (code.includes(RUNTIME)) this.needs.delete(filename);
    else this.needs.set(filename, partFor(compiled.code));
    return compiled.changed ? compiled : undefined;
  }

  /**
   * A Vue file that Vue has yet to compile. There is no such step for Svelte, whose compiler
   * must see `object[key] = value` as written to know that `object` changed.
   */
  vueFile(source: string, filename: string): Compiled | undefined {
    if (!this.covers(filename)) return undefined;
    let last = this.vueFiles.get(filename);
    if (last?.source !== source) {
      const request = this.request(filename, { scriptLoader: "import" });
      // Vue moves some code out of `<script setup>`, where it would not see inline helpers.
      request.options.helpers = "import";
      last = { source, compiled: compileVueFile(readBehind(source, filename).text, request) };
      this.vueFiles.set(filename, last);
    }
    const { code, map } = last.compiled;
    // Hosts edit the maps that they are given.
    return code === source ? undefined : { code, changed: true, map: structuredClone(map) };
  }

  /** Vue maps a block that it serves apart to the file as we left it. This leads on to the user's. */
  vueBlockMap(map: SourceMap | undefined, filename: string): SourceMap | undefined {
    const ours = this.vueFiles.get(filename)?.compiled;
    if (!ours?.map || map?.sources.length !== 1 || map.sourcesContent?.[0] !== ours.code) {
      return undefined;
    }
    return { ...chainMaps(map, ours.map), sources: map.sources };
  }

  private request(filename: string, circumstances: Circumstances): CompileRequest {
    const { extension, scriptLoader, standsAlone, followsMapComments } = circumstances;
    const options = optionsFor(this.config, filename);
    return {
      filename,
      extension,
      options: { ...options, helpers: standsAlone ? "inline" : (options?.helpers ?? "import") },
      compiler: this.config.compiler,
      root: this.config.root,
      sourceMap: followsMapComments ? true : "own",
      scriptLoader,
    };
  }
}

/** A bundler drops by itself what an ES module does not import. */
function partFor(code: string): string {
  if (!code.includes(`require("${RUNTIME}")`)) return "current";
  return partWith(Array.from(code.matchAll(/_ownkey\d*_runtime\.(\w+)/g), ([, name]) => name));
}
