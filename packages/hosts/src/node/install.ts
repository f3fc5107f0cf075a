/** Puts the transform into Node's module loaders, by the best means that this Node has. */
import Module from "node:module";
import { isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Config, optionsFor, printable } from "../../../core/src";
import { translateCoverageAtExit } from "./coverage";
import {
  createTransform,
  type Loaded,
  untouched,
  type Transform,
  transformLoaded,
} from "./transform";

/** The parts of `node:module` that Node 20's types leave out. */
interface Loaders {
  registerHooks(hooks: {
    load(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded;
  }): void;
  prototype: {
    _compile(this: unknown, source: string, filename: string, format?: string): unknown;
  };
}

const loaders = Module as unknown as Loaders;
const INSTALLED = Symbol.for("ownkey.hook");

export function installHook(config: Config): void {
  if (Object.hasOwn(process, INSTALLED)) return;
  Object.defineProperty(process, INSTALLED, { value: true });

  // Stack traces then show the lines and columns that the author wrote.
  process.setSourceMapsEnabled(true);

  translateCoverageAtExit();

  const transform = createTransform(config);
  if (hasSynchronousHooks(process.versions.node)) hookSynchronously(transform);
  else hookAsynchronously(transform, config);
}

function hookSynchronously(transform: Transform): void {
  /** For each file that `load` has compiled, what the names of its helpers start with. */
  const prefixes = new Map<string, string>();
  const onLoad: Transform = (source, filename, format) => {
    // Node has yet to scan this text for a compiled `export *`, by a pattern that guards would break.
    if (format === "commonjs" && source.includes("Object.keys(")) return untouched(source);
    // nyc must count the file as it was written, and gets it between here and `_compile`.
    if (process.env.NYC_CONFIG && !format?.startsWith("module")) return untouched(source);
    const result = transform(source, filename, format);
    prefixes.set(filename, result.prefix);
    return result;
  };
  loaders.registerHooks({
    load: (url, context, next) => transformLoaded(onLoad, url, next(url, context)),
  });
  // This gets the files that `load` passed over. It also gets those for which a tool such as tsx
  // has thrown our result away and read the file again.
  hookRequire((source, filename, format) => {
    const prefix = prefixes.get(filename);
    prefixes.delete(filename);
    const isDone = prefix !== undefined && source.includes(prefix);
    return isDone ? { code: source, prefix } : transform(source, filename, format);
  });
}

function hookAsynchronously(transform: Transform, config: Config): void {
  hookRequire((source, filename, format) => {
    if (hasStaticImports(source, format) && optionsFor(config, filename)) warnOnce(filename);
    return transform(source, filename, format);
  });
  Module.register(pathToFileURL(join(__dirname, "import-hooks.js")), { data: config });
}

/** Earlier releases have them too, but there they break CommonJS that other hooks load. */
export function hasSynchronousHooks(version: string): boolean {
  const since: Record<string, string> = { 22: "22.22.3", 24: "24.11.1" };
  const first = since[version.split(".")[0]] ?? "25.1.0";
  return version.localeCompare(first, "en", { numeric: true }) >= 0;
}

/** Hooks on `require.extensions` would miss `.cjs` files, required ES modules and extensionless programs. */
function hookRequire(transform: Transform): void {
  const run = loaders.prototype._compile;
  loaders.prototype._compile = function (source, filename, format) {
    const code = isAbsolute(filename) ? transform(source, filename, format).code : source;
    return run.call(this, code, filename, format);
  };
}

function hasStaticImports(source: string, format: string | null | undefined): boolean {
  return format !== "commonjs" && /^(import|export)\b[^;(=]*["']\.\.?\//m.test(source);
}

let warned = false;

function warnOnce(filename: string): void {
  if (warned) return;
  warned = true;
  process.emitWarning(
    `ownkey: ${printable(filename)} is an ES module loaded by require(). On this Node no hook sees ` +
      "the modules that it imports, so they are not guarded. Load it with import(), or use Node 22.22.3, 24.11.1 or later.",
  );
}
