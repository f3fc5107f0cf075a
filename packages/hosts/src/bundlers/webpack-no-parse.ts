/** `module.noParse`: the bundler follows no `require` or `import` in the files that it names. */
import { isAbsolute } from "node:path";
import { matchesGlobs } from "../../../core/src";

type Rule = string | RegExp | ((request: string) => boolean);
export type NoParse = Rule | Rule[];

export function isUnparsed(noParse: NoParse | undefined, request: string): boolean {
  return [noParse ?? []].flat().some((rule) => {
    if (typeof rule === "function") return rule(request);
    if (typeof rule !== "string") return request.search(rule) !== -1;
    if (!isGlob(rule)) return request.startsWith(rule);
    return matchesGlobs({ globs: [`**/${rule}`], base: "/" }, request.replace(/\?.*/s, ""));
  });
}

/**
 * The same rules, blind to one loader. They are tested on a request such as `loader!file`, so
 * adding a loader would otherwise change which files they name.
 */
export function withoutLoader(noParse: NoParse, loader: string): Rule[] {
  const asBefore = (request: string): string =>
    request
      .split("!")
      .filter((part) => !part.startsWith(loader))
      .join("!");
  return [noParse]
    .flat()
    .map((rule) => (isGlob(rule) ? rule : (request) => isUnparsed(rule, asBefore(request))));
}

/** webpack tests a relative glob on the file alone. */
const isGlob = (rule: Rule): boolean => typeof rule === "string" && !isAbsolute(rule);
