/** The hooks for Rollup, Rolldown and Vite. Older releases ignore `filter`, so handlers check too. */
import { existsSync } from "node:fs";
import type { Compiled } from "../compile";
import type { SourceMap } from "../source-maps";
import { isSourceFile } from "../syntax";
import { type Circumstances, type Guard, RUNTIME } from "./guard";

/** The parts of the hosts' interfaces that are used here. */
export interface Context {
  meta: { rolldownVersion?: string };
  getCombinedSourcemap(): SourceMap;
}
type Loaded = string | { code: string; map?: SourceMap } | null | undefined;
type Load = (this: Context, id: string, ...rest: unknown[]) => Loaded | Promise<Loaded>;
export interface OtherPlugin {
  name: string;
  load?: Load | { handler: Load };
}

export interface Host {
  guard(): Guard;
  plugins(): readonly OtherPlugin[];
  /** It serves files one by one, classic scripts among them, and makes no bundle. */
  isDevServer?(): boolean;
  /** Modules to pass over, whatever the options say. */
  ignores?(filename: string): boolean;
}

export type Hooks = Record<string, unknown>;

const SOURCE_OR_COMPONENT = /\.([cm]?[jt]s|[jt]sx|vue|svelte)($|[?#&])/i;
/** Vite's ways to import a file as something other than its code. */
const NOT_CODE = /[?&](raw|url|inline|worker|sharedworker)(&|=|$)/;
const VUE_BLOCK = /\.vue\?vue&type=(script|template)\b/;
const VUE_PLUGIN = /^(vite:vue|unplugin-vue)$/;

/** These run before other plugins, and so see what the user wrote. */
export function earlyHooks(host: Host): Hooks {
  function transform(this: Context, code: string, id: string): Compiled | undefined {
    const [filename, query] = splitId(id);
    if (NOT_CODE.test(query) || host.ignores?.(filename)) return undefined;
    if (filename.endsWith(".vue")) {
      return /[?&]vue(&|$)/.test(query) ? undefined : host.guard().vueFile(code, filename);
    }
    const inHtml = /[?&]html-proxy\b.*\.js$/.test(query);
    if (!inHtml && !isSourceFile(filename)) return undefined;
    return host.guard().script(code, filename, {
      ...circumstances(host, this),
      extension: inHtml ? ".js" : undefined,
      standsAlone: /[?&]type=classic\b/.test(query),
    });
  }

  async function loadVueBlock(this: Context, id: string, ...rest: unknown[]): Promise<Loaded> {
    if (!VUE_BLOCK.test(id)) return undefined;
    const hook = host.plugins().find(({ name }) => VUE_PLUGIN.test(name))?.load;
    const loaded = await (typeof hook === "object" ? hook.handler : hook)?.call(this, id, ...rest);
    if (!loaded || typeof loaded === "string") return loaded;
    return { ...loaded, map: host.guard().vueBlockMap(loaded.map, splitId(id)[0]) ?? loaded.map };
  }

  function resolveRuntime(id: string, importer?: string): string | undefined {
    // A dev server resolves once for all importers, and builds no bundle to keep small.
    const file = host.isDevServer?.() ? undefined : importer;
    return id === RUNTIME ? host.guard().runtimeFor(file).replaceAll("\\", "/") : undefined;
  }

  return {
    resolveId: {
      order: "pre",
      filter: { id: /^ownkey\/runtime$/ },
      handler: resolveRuntime,
    },
    load: { order: "pre", filter: { id: VUE_BLOCK }, handler: loadVueBlock },
    transform: { order: "pre", filter: { id: SOURCE_OR_COMPONENT }, handler: transform },
  };
}

/** These run after other plugins, and so see what Svelte made. */
export function lateHooks(host: Host, order: "post" | undefined): Hooks {
  function transform(this: Context, code: string, id: string): Compiled | Unmoved | undefined {
    const [filename, query] = splitId(id);
    if (NOT_CODE.test(query) || host.ignores?.(filename)) return undefined;
    if (!filename.endsWith(".svelte")) return onRolldown(this) ? undefined : importInstead(code);
    if (/[?&]type=style\b/.test(query)) return undefined;
    return host.guard().script(code, filename, circumstances(host, this));
  }
  return { transform: { order, filter: { id: SOURCE_OR_COMPONENT }, handler: transform } };
}

/** Tells the host that every position is as it was. */
interface Unmoved {
  code: string;
  map: null;
}

/** Rollup leaves a `require` as it is unless a CommonJS plugin took the file, which is now known. */
function importInstead(code: string): Unmoved | undefined {
  const call = /(?<=_ownkey\d*_runtime = )require\(["']ownkey\/runtime["']\)/.exec(code)?.[0];
  if (call === undefined) return undefined;
  const name = "_ownkey_imported";
  const rest = code.replace(call, name.padEnd(call.length));
  return { code: `${rest}\nimport * as ${name} from "${RUNTIME}";`, map: null };
}

export function onRolldown(context: Partial<Context> | undefined): boolean {
  return context?.meta?.rolldownVersion !== undefined;
}

function circumstances(host: Host, context: Context): Circumstances {
  const inBundle = onRolldown(context) ? "require" : "either";
  return {
    scriptLoader: host.isDevServer?.() ? "none" : inBundle,
    hostMap: () => context.getCombinedSourcemap(),
  };
}

/** A folder's name may have a question mark too. */
function splitId(id: string): [filename: string, query: string] {
  const mark = id.lastIndexOf("?");
  return mark === -1 || existsSync(id) ? [id, ""] : [id.slice(0, mark), id.slice(mark)];
}
