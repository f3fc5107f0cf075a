/** Puts the transform into Node's module loaders, by the best means that this Node has. */
import Module from "node:module";
import { isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Config } from "../config";
import { createTransform, type Loaded, type Transform, transformLoaded } from "./transform";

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

  const transform = createTransform(config);
  if (hasSynchronousHooks(process.versions.node)) {
    loaders.registerHooks({
      load: (url, context, next) => transformLoaded(transform, url, next(url, context)),
    });
  } else {
    hookRequire(transform);
    Module.register(pathToFileURL(join(__dirname, "import-hooks.js")), { data: config });
  }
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
    const code = isAbsolute(filename) ? transform(source, filename, format) : source;
    return run.call(this, code, filename, format);
  };
}
