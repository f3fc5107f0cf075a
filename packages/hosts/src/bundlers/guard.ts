/** What a bundler plugin keeps during a build: the config, and what each module needs. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import {
  buildId,
  type Compiled,
  compilePage,
  type CompileRequest,
  type Config,
  findUp,
  firstSiteInPage,
  hashOf,
  isOwnFile,
  loadConfig,
  manifestOf,
  partWith,
  type ProjectOptions,
  requestFor,
  RUNTIME,
  runtimeModule,
  SESSION_KEY,
  warn,
  warnOfIdleOptions,
} from "../../../core/src";
import { leavePackagesToBundler } from "../reach/babel";
import { packageBehind, type Selection, selectionIn, warnOfExternals } from "../reach/unreached";
import {
  type Circumstances,
  compileGenerated,
  compileScript,
  tellOf,
  VueFiles,
  warnOfPageCode,
} from "./modules";

/** How much of a project one build sees. */
export interface Scope {
  /** Modules to pass over, whatever the options say. */
  ignores?(filename: string): boolean;
  /** It builds a part for a dev server, which guards what is left out. */
  isPartial?: boolean;
}

export function requestInBundle(config: Config, filename: string): CompileRequest | undefined {
  return isAbsolute(filename) && !isOwnFile(filename) ? requestFor(config, filename) : undefined;
}

export class Guard {
  readonly config: Config;
  readonly selection: Selection | undefined;
  readonly vueFiles = new VueFiles();
  /** For each file that was compiled here, the part of the runtime that it loads. */
  private readonly parts = new Map<string, string>();
  private readonly pages = new Set<string>();

  constructor(cwd: string | undefined, options: ProjectOptions) {
    this.config = warnOfIdleOptions(loadConfig(cwd, options));
    this.selection = selectionIn(this.config);
    if (this.selection) leavePackagesToBundler();
  }

  /** Nothing for a module that is left alone. */
  requestFor(filename: string): CompileRequest | undefined {
    return requestInBundle(this.config, filename);
  }

  /** `imports` gives each specifier that the output still has, with the file that asked for it. */
  warnOfExternals(imports: () => [specifier: string, importer: string][]): void {
    if (!this.selection) return;
    const { root } = this.config;
    const externals = imports().flatMap(([specifier, importer]) =>
      packageBehind(specifier, isAbsolute(importer) ? dirname(importer) : root),
    );
    warnOfExternals(this.selection, externals);
  }

  /** For output that still loads `ownkey/runtime`. ownkey is usually among the `devDependencies`. */
  warnOfExternalRuntime(): void {
    const manifest = findUp("package.json", this.config.caller.cwd);
    const { dependencies, peerDependencies } = manifest ? manifestOf(dirname(manifest)) : {};
    if ([dependencies, peerDependencies].some((each) => Object.hasOwn(Object(each), "ownkey")))
      return;
    warn(
      `the output loads "${RUNTIME}", because the bundler leaves it external, and ownkey is not among the project's "dependencies". ` +
        `Let "${RUNTIME}" through the rule for externals, or give the plugin { helpers: "inline" }.`,
    );
  }

  /** Changes whenever the file's output could, and is the same in a checkout at any path. */
  cacheKeyFor(filename: string): string {
    const request = this.requestFor(filename);
    const root = relative(this.config.root, request?.root ?? this.config.root);
    const settings = JSON.stringify({ ...request, filename: undefined, root });
    return hashOf(buildId(), settings + SESSION_KEY).slice(0, 12);
  }

  /** The file that `ownkey/runtime` stands for in `importer`. */
  runtimeFor(importer = ""): string {
    return runtimeModule(this.parts.get(importer) ?? "index");
  }

  script(code: string, filename: string, circumstances: Circumstances): Compiled | undefined {
    const request = this.requestFor(filename);
    return this.noted(code, filename, request && compileScript(code, request, circumstances));
  }

  /** For a host that gives each Vue file to `vueFile` first. */
  generated(code: string, filename: string, circumstances: Circumstances): Compiled | undefined {
    const request = this.requestFor(filename);
    return this.noted(
      code,
      filename,
      request && compileGenerated(code, request, circumstances, true),
    );
  }

  /** Guards the scripts of an HTML file that are not bundled. */
  page(html: string, filename: string): string {
    const request = this.requestFor(filename);
    if (!request) return html;
    this.pages.add(resolve(filename));
    const page = compilePage(html, request);
    page.scripts.forEach((script) => tellOf(request, script));
    warnOfPageCode(page.missed, request);
    return page.html;
  }

  /** Warns of the scripts in an HTML file that is served without going through `page`. */
  unguardedPage(filename: string): void {
    const request = this.pages.has(resolve(filename)) ? undefined : this.requestFor(filename);
    if (!request || !existsSync(filename)) return;
    warnOfPageCode(firstSiteInPage(readFileSync(filename, "utf8"), request), request);
  }

  private noted(
    code: string,
    filename: string,
    compiled: Compiled | undefined,
  ): Compiled | undefined {
    // A file that loads the runtime by itself may want any of it.
    if (!compiled || code.includes(RUNTIME)) this.parts.delete(filename);
    // A bundler drops what an ES module does not import, but keeps all of a module that is required.
    else if (compiled.loader !== "require") this.parts.set(filename, "current");
    else this.parts.set(filename, partWith(compiled.helpers));
    return compiled;
  }

  vueFile(source: string, filename: string): Compiled | undefined {
    const request = this.requestFor(filename);
    return request && this.vueFiles.compile(source, request);
  }
}
