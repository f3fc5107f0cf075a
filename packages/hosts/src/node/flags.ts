/** Node's flags, and the one among them that loads the hook. */
import { pathToFileURL } from "node:url";
import { entryFile, resolveOwn } from "../../../core/src";

export const SPECIFIER = "ownkey/register";
export const ENTRY = entryFile("register");

/** The words of `NODE_OPTIONS`, where double quotes keep spaces, and a backslash in them escapes. */
export function wordsOf(options = ""): string[] {
  const words = options.match(/(?:[^\s"]|"(?:\\.|[^"\\])*")+/g) ?? [];
  return words.map((word) => word.replace(/\\(.)(?=.*")|"/g, "$1"));
}

export const quoted = (word: string): string => `"${word.replace(/["\\]/g, "\\$&")}"`;

/** `NODE_OPTIONS` with a file that is loaded before all that it names. */
export function withPreload(file: string, options = ""): string {
  if (wordsOf(options).includes(file)) return options;
  // Under Yarn's Plug'n'Play, ownkey itself lies in an archive.
  const files = process.versions.pnp ? [resolveOwn("pnpapi"), file] : [file];
  return [...files.map((each) => `--require ${quoted(each)}`), options].join(" ").trim();
}

const EVIDENCE = entryFile("evidence");

/** Those that this process or thread started with. The hook must not act differently under `verify`. */
export const FLAGS = [...wordsOf(process.env.NODE_OPTIONS), ...process.execArgv].filter(
  (word, at, words) => word !== EVIDENCE && words[at + 1] !== EVIDENCE,
);

/** Node takes `_` for `-` in the name of a flag. */
export function hasFlag(name: string): boolean {
  return FLAGS.some((flag) => flag.replaceAll("_", "-").startsWith(name));
}

/** Whether the word is the hook's name, with or without its flag in front. */
export function namesHook(word: string): boolean {
  const name = word.replace(/^--(import|require)=/, "");
  return name === SPECIFIER || name === ENTRY || name === pathToFileURL(ENTRY).href;
}

/** Whether a flag has loaded the hook, and no other code before it. Each `--require` runs first. */
export function isFirstToLoad(): boolean {
  const words = FLAGS.flatMap((flag) => flag.split(/(?<=^--(?:import|require))=/));
  const after = (...flags: string[]): string[] =>
    words.filter((_, at) => flags.includes(words[at - 1]));
  const [first = ""] = [...after("--require", "-r"), ...after("--import")];
  return namesHook(first);
}
