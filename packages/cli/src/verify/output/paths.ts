/** Works out which file a name among a map's sources stands for. Each bundler has its own form. */
import { statSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  foldersUp,
  isComponent,
  isInside,
  isSourceFile,
  packageOf,
  realPathOf,
} from "../../../../core/src";
import type { FoundMap } from "./maps";

/** What bundlers and their plugins call code that is in no file. */
const VIRTUAL =
  /\0|%00|(^|\/)(\(?webpack\)?\/(runtime|bootstrap)|\[turbopack\]|\[next\]|__vite|virtual:)|^(rolldown|vite|<)/;

/** An absolute path, or else the name itself for code that is no file of the project's. */
export function fileBehind(name: string, map: FoundMap, root: string): string {
  const { paths, isFromMap } = spellingsOf(name);
  const here = dirname(map.file);
  const above = [...new Set([process.cwd(), root, here].flatMap(foldersUp))];
  const places = paths.flatMap((path) => [
    ...(isFromMap ? [resolve(here, path)] : []),
    // The output may have been moved, or made in a checkout at another path.
    ...above.map((folder) => resolve(folder, path)),
    ...tailsOf(path, isFromMap).map((tail) => resolve(root, tail)),
  ]);
  const found = places.find(isFile);
  if (found !== undefined) return realPathOf(found);

  // A file that is gone is still judged, by the text in the map.
  const [path] = paths;
  if (VIRTUAL.test(name) || !(isSourceFile(path) || isComponent(path))) return name;
  const guess = resolve(isFromMap ? here : root, path);
  if (packageOf(guess, root) !== undefined) return guess;
  if (map.ignored.has(name)) return name;
  return isInside(root, guess) ? guess : resolve(root, tailsOf(path, true)[0] ?? path);
}

function spellingsOf(name: string): { paths: string[]; isFromMap: boolean } {
  const [, scheme, rest = name] = /^([a-z][\w-]+):\/\/(.*)/s.exec(name) ?? [];
  const plain = rest.replace(/\?.*/s, "");
  if (scheme === "file") return { paths: [attempt(fileURLToPath, name) ?? plain], isFromMap: true };
  // webpack://app/./src/a.js, and turbopack:///[project]/src/a.js
  const start = /^(@[^/]+\/[^./][^/]*|[^/]*)\/(\[project\]\/|\([\w-]+\)\/(?=\.))?/;
  const path = scheme ? plain.replace(start, "") : plain;
  const paths = [path, attempt(decodeURIComponent, path) ?? path, ...(scheme ? [] : [name])];
  return { paths: [...new Set(paths)], isFromMap: !scheme };
}

/** The path without the steps up at its start. An absolute one may lose any of its first folders. */
function tailsOf(path: string, isFromMap: boolean): string[] {
  if (!isAbsolute(path)) return isFromMap ? [path.replace(/^(\.\.?\/)+/, "")] : [];
  const steps = path.split(/[\\/]/);
  return steps.slice(1, -1).map((_, index) => steps.slice(index + 1).join("/"));
}

const isFile = (path: string): boolean =>
  attempt((each) => statSync(each, { throwIfNoEntry: false })?.isFile(), path) ?? false;

function attempt<Result>(run: (text: string) => Result, text: string): Result | undefined {
  try {
    return run(text);
  } catch {
    return undefined;
  }
}
