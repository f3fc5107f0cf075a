/** The hooks for Rollup, Rolldown and Vite. Older releases ignore `filter`, so handlers check too. */
import { existsSync } from "node:fs";
import { extname } from "node:path";
import {
  type Compiled,
  isData,
  isSourceFile,
  RUNTIME,
  SOURCE_EXTENSIONS,
  type SourceMap,
} from "../../../core/src";
import type { Guard, Scope } from "./guard";
import { ignoreInRollup } from "./ignore-list";
import { type Circumstances, NOT_CODE } from "./modules";

/** The parts of the bundlers' interfaces that are used here. */
export interface Context {
  meta: { rolldownVersion?: string };
  getCombinedSourcemap(): SourceMap;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): ModuleInfo | null;
}
interface ModuleInfo {
  /** An external module has none. */
  code: string | null;
  importedIds: string[];
  dynamicallyImportedIds: string[];
}
interface Transformed {
  code?: string;
  /** `null` says that every position is as it was. */
  map?: SourceMap | null;
  meta?: { ownkey?: string };
}
type Loaded = string | { code: string; map?: SourceMap } | null | undefined;
type Load = (this: Context, id: string, ...rest: unknown[]) => Loaded | Promise<Loaded>;
export interface OtherPlugin {
  name: string;
  api?: unknown;
  load?: Load | { handler: Load };
}

export interface Host extends Scope {
  guard(): Guard;
  plugins(): readonly OtherPlugin[];
  /** It serves files one by one, classic scripts among them, and makes no bundle. */
  isDevServer?(): boolean;
}

type Hooks = Record<string, unknown>;

const READ_EARLY = { id: new RegExp(`\\.(${SOURCE_EXTENSIONS.join("|")}|vue)($|[?#&])`, "i") };
const NOT_CODE_TYPES = [
  "json",
  "text",
  "base64",
  "dataurl",
  "binary",
  "empty",
  "css",
  "asset",
  "copy",
];
const ASTRO_SCRIPT = /[?&]astro&type=script\b/;
const VUE_BLOCK = /\.vue\?vue&type=(script|template)\b/;
const VUE_PLUGIN = /^(vite:vue|unplugin-vue)$/;

/** The early hooks see what the user wrote. The late one sees what other plugins made of it. */
export function hooksFor(host: Host, lateOrder: "post" | undefined): { early: Hooks; late: Hooks } {
  /** The modules whose helpers the late hook has to import. */
  const unbound = new Map<string, Compiled>();

  function transformEarly(this: Context, code: string, id: string): Transformed | undefined {
    const compiled = compileEarly(host, this, code, id);
    if (compiled?.loader === "unbound") unbound.set(id, compiled);
    else unbound.delete(id);
    return withKey(this, id, compiled);
  }

  function transformLate(
    this: Context,
    code: string,
    id: string,
    meta?: { moduleType?: string },
  ): Transformed | undefined {
    const waiting = unbound.get(id);
    if (waiting) return { code: `${code}\n${importOf(waiting)}`, map: null };
    const compiled = compileLate(host, this, code, id, meta?.moduleType);
    return withKey(this, id, compiled);
  }

  function withKey(context: Context, id: string, compiled?: Compiled): Transformed | undefined {
    const result = compiled && { code: compiled.code, map: compiled.map };
    if (onRolldown(context) || host.isDevServer?.()) return result;
    return { ...result, meta: { ownkey: host.guard().cacheKeyFor(splitId(id)[0]) } };
  }

  /** Rollup's `cache` option keeps each module with its `meta`, but knows nothing of our options. */
  function shouldTransformCachedModule({ id, meta }: Transformed & { id: string }): true | null {
    const isStale = meta?.ownkey !== host.guard().cacheKeyFor(splitId(id)[0]);
    return isStale || null;
  }

  async function loadVueBlock(this: Context, id: string, ...rest: unknown[]): Promise<Loaded> {
    if (!VUE_BLOCK.test(id)) return undefined;
    const hook = host.plugins().find(({ name }) => VUE_PLUGIN.test(name))?.load;
    const loaded = await (typeof hook === "object" ? hook.handler : hook)?.call(this, id, ...rest);
    if (!loaded || typeof loaded === "string") return loaded;
    const map = host.guard().vueFiles.blockMap(loaded.map, splitId(id)[0]);
    return { ...loaded, map: map ?? loaded.map };
  }

  function resolveRuntime(id: string, importer?: string): string | undefined {
    // A dev server resolves once for all importers, and builds no bundle to keep small.
    const file = host.isDevServer?.() ? undefined : importer;
    return id === RUNTIME ? host.guard().runtimeFor(file).replaceAll("\\", "/") : undefined;
  }

  function buildEnd(this: Context, error?: Error): void {
    if (error || host.isDevServer?.() || host.isPartial) return;
    host.guard().warnOfExternals(() => externalsOf(this));
    // A runtime that is bundled goes by its path.
    if ([...this.getModuleIds()].includes(RUNTIME)) host.guard().warnOfExternalRuntime();
  }

  return {
    early: {
      resolveId: { order: "pre", filter: { id: /^ownkey\/runtime$/ }, handler: resolveRuntime },
      load: { order: "pre", filter: { id: VUE_BLOCK }, handler: loadVueBlock },
      transform: { order: "pre", filter: READ_EARLY, handler: transformEarly },
      shouldTransformCachedModule,
    },
    late: {
      transform: { order: lateOrder, handler: transformLate },
      buildEnd,
      outputOptions: ignoreInRollup,
    },
  };
}

function compileEarly(
  host: Host,
  context: Context,
  code: string,
  id: string,
): Compiled | undefined {
  const [filename, query] = splitId(id);
  if (NOT_CODE.test(query) || host.ignores?.(filename)) return undefined;
  if (filename.endsWith(".vue")) {
    return /[?&]vue(&|$)/.test(query) ? undefined : host.guard().vueFile(code, filename);
  }
  const isInPage = /[?&]html-proxy\b.*\.js$/.test(query) || ASTRO_SCRIPT.test(query);
  if (!isInPage && !isSourceFile(filename)) return undefined;
  return host.guard().script(code, filename, {
    ...circumstances(host, context),
    extension: isInPage ? extname(query) : undefined,
    standsAlone: /[?&]type=classic\b/.test(query),
  });
}

/** All else that has become JavaScript by now. `moduleType` is Rolldown's name for the language. */
function compileLate(
  host: Host,
  context: Context,
  code: string,
  id: string,
  moduleType = "js",
): Compiled | undefined {
  const [filename, query] = splitId(id);
  if (/\.html?$/i.test(filename)) {
    if (query === "") host.guard().unguardedPage(filename);
    return undefined;
  }
  if (isSourceFile(filename) || isData(filename)) return undefined;
  if (NOT_CODE.test(query) || /[?&]type=style\b|[?&]commonjs-/.test(query)) return undefined;
  if (NOT_CODE_TYPES.includes(moduleType) || ASTRO_SCRIPT.test(query) || host.ignores?.(filename))
    return undefined;
  const usual = circumstances(host, context);
  // A CommonJS plugin has had its turn.
  const scriptLoader = usual.scriptLoader === "unbound" ? "import" : usual.scriptLoader;
  const extension =
    /[?&]lang\.(tsx?)$/.exec(query)?.[1] ?? /^[jt]sx?$/.exec(moduleType)?.[0] ?? "js";
  return host
    .guard()
    .generated(code, filename, { ...usual, scriptLoader, extension: `.${extension}` });
}

/**
 * Rollup follows a `require` only in the files that a CommonJS plugin converts, and that plugin
 * passes over a file with an `import`. So there the import is added once it has had its turn.
 */
function circumstances(host: Host, context: Context): Circumstances {
  const inBundle = onRolldown(context) ? "require" : "unbound";
  return {
    scriptLoader: host.isDevServer?.() ? "inline" : inBundle,
    hostMap: () => context.getCombinedSourcemap(),
  };
}

function externalsOf(context: Context): [string, string][] {
  const isExternal = (id: string): boolean => typeof context.getModuleInfo(id)?.code !== "string";
  return [...context.getModuleIds()].flatMap((importer) => {
    const { importedIds = [], dynamicallyImportedIds = [] } = context.getModuleInfo(importer) ?? {};
    const ids = [...importedIds, ...dynamicallyImportedIds].filter(isExternal);
    return ids.map((id): [string, string] => [id, importer]);
  });
}

function importOf({ helpers, prefix }: Compiled): string {
  const names = helpers.map((name) => `${name} as ${prefix}${name}`);
  return `;import { ${names.join(", ")} } from "${RUNTIME}";`;
}

export function onRolldown(context: Partial<Context> | undefined): boolean {
  return context?.meta?.rolldownVersion !== undefined;
}

/** A folder's name may have a question mark too. */
export function splitId(id: string): [filename: string, query: string] {
  const mark = id.lastIndexOf("?");
  return mark === -1 || existsSync(id) ? [id, ""] : [id.slice(0, mark), id.slice(mark)];
}
