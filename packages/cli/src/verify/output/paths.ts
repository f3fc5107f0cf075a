/** Works out which file a name among a map's sources stands for. Each bundler has its own form. */
import { statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  folderOfPackage,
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
  /\0|%00|^external |\/(external |ignored\|)|__nextjs-internal|(^|\/)(\(?webpack\)?\/(runtime|bootstrap)|\[turbopack\]|\[next\]|__vite|virtual:)|^(rolldown|vite|<)/;

/** An absolute path, or else the name itself for code that is no file of the project's. */
export function fileBehind(name: string, map: FoundMap, root: string): string {
  const { paths, isFromMap } = spellingsOf(name);
  const [path] = paths;
  const here = dirname(map.file);
  const start = isFromMap ? here : root;
  const found =
    paths.map((each) => resolve(start, each)).find(isFile) ??
    (isFromMap ? undefined : sourceOfNext(path, root)) ??
    paths.flatMap((each) => elsewhere(each, [process.cwd(), root, here], root)).find(isFile);
  if (found !== undefined) return realPathOf(found);

  // A file that is gone is still judged, by the text in the map.
  if (VIRTUAL.test(name) || !(isSourceFile(path) || isComponent(path))) return name;
  const guess = resolve(start, path);
  const isKnown = isInside(root, guess) || packageOf(guess, root) !== undefined;
  return isKnown || isAbsolute(path) ? guess : resolve(root, withoutStepsUp(path));
}

/** Under webpack, Next.js's own modules keep the relative names that their maps have. */
function sourceOfNext(path: string, root: string): string | undefined {
  const inside = /^(?:\.\.\/)+src\/(.*)\.tsx?$/.exec(path)?.[1];
  const home = inside && folderOfPackage("next", root);
  return home && isFile(join(home, "dist", `${inside}.js`))
    ? join(home, withoutStepsUp(path))
    : undefined;
}

/** The bundler may have started in another folder or checkout, and the output may have been moved. */
function elsewhere(path: string, folders: string[], root: string): string[] {
  if (!isAbsolute(path)) {
    const above = [...new Set(folders.flatMap(foldersUp))];
    return [path, withoutStepsUp(path)].flatMap((each) =>
      above.map((folder) => resolve(folder, each)),
    );
  }
  const steps = path.split(/[\\/]/);
  // A bare name is enough only from Metro, whose paths start at the project's folder.
  return steps
    .slice(1, Math.max(steps.length - 1, 2))
    .map((_, index) => join(root, ...steps.slice(index + 1)));
}

const withoutStepsUp = (path: string): string => path.replace(/^(\.\.?\/)+/, "");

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

const isFile = (path: string): boolean =>
  attempt((each) => statSync(each, { throwIfNoEntry: false })?.isFile(), path) ?? false;

function attempt<Result>(run: (text: string) => Result, text: string): Result | undefined {
  try {
    return run(text);
  } catch {
    return undefined;
  }
}
