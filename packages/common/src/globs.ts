/**
 * The glob grammar of docs/options.md. It is written out here and in the SWC twin's globs.rs,
 * because no two libraries agree on it. A property test holds the two to the same answers.
 */

/** Globs, and the folder that they start from. */
export interface Globs {
  globs: readonly string[];
  base: string;
}

/** The sign that opens a list of alternatives, the one between them, and the one that closes it. */
const GROUPS = ["{,}", "(|)"];

/**
 * The last glob that matches decides, and one that starts with `!` says no. `ifOnlyNegated` is the
 * answer for other files when every glob starts so.
 */
export function matchesGlobs({ globs, base }: Globs, file: string, ifOnlyNegated = true): boolean {
  const [path, folder] = [segmentsOf(file), segmentsOf(base)];
  const decisive = globs.findLast((glob) =>
    alternativesOf(glob.replace(/^!/, "")).some((each) => matchesPath(each, path, folder)),
  );
  if (decisive !== undefined) return !isNegated(decisive);
  return ifOnlyNegated && globs.length > 0 && globs.every(isNegated);
}

export const isNegated = (glob: string): boolean => glob.startsWith("!");

/** The same globs, made absolute so that they mean the same from any folder. */
export function anchored({ globs, base }: Globs): string[] {
  const literal = segmentsOf(base).map((name) => name.replace(/[[*?{,}(|)]/g, "[$&]"));
  const start = (isDrive(literal[0]) ? "" : "/") + literal.join("/");
  return globs.flatMap((glob) =>
    alternativesOf(glob.replace(/^!/, "")).flatMap((each) => {
      if (each === "") return isNegated(glob) ? "!" : [];
      const depth = floats(each) ? "/**/" : "/";
      return (isNegated(glob) ? "!" : "") + (isAbsolute(each) ? each : start + depth + each);
    }),
  );
}

/** The names in a path, with `\` as a separator too, and without the `\\?\` of Windows. */
export function segmentsOf(path: string): string[] {
  const upper = path
    .replace(/^\\\\\?\\(UNC\\)?/, "")
    .replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  return upper.split(/[/\\]/).filter((name) => name !== "" && name !== ".");
}

/** How many leading names two paths have in common. */
export function sharedDepth(path: readonly string[], folder: readonly string[]): number {
  const differs = folder.findIndex((name, index) => name !== path[index]);
  return differs === -1 ? folder.length : differs;
}

const isDrive = (name = ""): boolean => /^[A-Za-z]:$/.test(name);

const isAbsolute = (glob: string): boolean => /^([A-Za-z]:)?[/\\]/.test(glob);

/** Whether the glob matches at any depth: it has no slash, or starts with `**`. */
function floats(glob: string): boolean {
  const [first, ...rest] = glob.split(/[/\\]/);
  if (isAbsolute(glob) || first === "." || first === "..") return false;
  return first === "**" || rest.every((name) => name === "");
}

/** `a.{js,ts}` and `a.(js|ts)` both give `a.js` and `a.ts`. `(admin)` has no list, and stays. */
export function alternativesOf(glob: string): string[] {
  for (let start = 0; start < glob.length; start += stepAt(glob, start)) {
    const cuts = cutsOfGroup(glob, start);
    if (!cuts) continue;
    const [before, after] = [glob.slice(0, start), glob.slice(cuts[cuts.length - 1] + 1)];
    return cuts
      .slice(1)
      .flatMap((end, index) => alternativesOf(before + glob.slice(cuts[index] + 1, end) + after));
  }
  return [glob];
}

/** `[,]` is a plain comma, and so for every sign. */
function stepAt(glob: string, index: number): number {
  return glob[index] === "[" && glob[index + 2] === "]" && glob[index + 1] <= "~" ? 3 : 1;
}

/** The offsets of the signs of the list that opens at `start`, if one does. */
function cutsOfGroup(glob: string, start: number): number[] | undefined {
  const [open, between, close] = GROUPS.find(([sign]) => sign === glob[start]) ?? "";
  const cuts = [start];
  let depth = 0;
  for (let index = start; open && index < glob.length; index += stepAt(glob, index)) {
    if (glob[index] === open) depth++;
    else if (glob[index] === between && depth === 1) cuts.push(index);
    else if (glob[index] === close && --depth === 0) {
      return cuts.length > 1 ? [...cuts, index] : undefined;
    }
  }
  return undefined;
}

function matchesPath(glob: string, path: string[], folder: string[]): boolean {
  let depth = isAbsolute(glob) ? 0 : folder.length;
  const patterns: string[] = [];
  for (const name of segmentsOf(glob)) {
    if (name !== "..") patterns.push(name);
    else if (patterns.pop() === undefined) depth = Math.max(depth - 1, 0);
  }
  const shared = sharedDepth(path, folder);
  // For a file outside the project, the folders that also hold the project do not count.
  if (floats(glob)) return glob !== "" && startsWith(path.slice(shared), ["**", ...patterns]);
  return shared >= depth && startsWith(path.slice(depth), patterns);
}

/** Matching the start is enough, since a glob that names a folder matches all inside it. */
function startsWith(path: string[], [pattern, ...rest]: string[]): boolean {
  if (pattern === undefined) return true;
  if (pattern === "**" && startsWith(path, rest)) return true;
  if (path.length === 0) return false;
  if (pattern === "**") return startsWith(path.slice(1), [pattern, ...rest]);
  return matchesName([...pattern], [...path[0]]) && startsWith(path.slice(1), rest);
}

export function matchesName(pattern: string[], name: string[]): boolean {
  const [sign] = pattern;
  if (sign === "*" && pattern.length === 1) return true;
  if (sign === "*" && matchesName(pattern.slice(1), name)) return true;
  if (sign === undefined || name.length === 0) return pattern.length === name.length;
  if (sign === "*") return matchesName(pattern, name.slice(1));
  // A bracket also stands for itself, so `[id]` matches the folder of a Next.js route.
  if ((sign === "?" || sign === name[0]) && matchesName(pattern.slice(1), name.slice(1))) {
    return true;
  }
  if (sign !== "[") return false;
  const first = pattern[1] === "!" || pattern[1] === "^" ? 2 : 1;
  const end = pattern.indexOf("]", first + 1);
  return (
    end !== -1 &&
    isInSet(pattern.slice(first, end), name[0]) === (first === 1) &&
    matchesName(pattern.slice(end + 1), name.slice(1))
  );
}

function isInSet(set: string[], character: string): boolean {
  const code = (text: string): number => text.codePointAt(0) ?? 0;
  for (let index = 0; index < set.length; index++) {
    const low = set[index];
    if (set[index + 1] === "-" && index + 2 < set.length) index += 2;
    if (code(low) <= code(character) && code(character) <= code(set[index])) return true;
  }
  return false;
}
