/** Node's flags, and the one among them that loads the hook. */
import { pathToFileURL } from "node:url";
import { entryFile } from "../../../core/src";

export const SPECIFIER = "ownkey/register";
export const ENTRY = entryFile("register");

/** The words of `NODE_OPTIONS`, where double quotes keep spaces, and a backslash in them escapes. */
export function wordsOf(options = ""): string[] {
  const words = options.match(/(?:[^\s"]|"(?:\\.|[^"\\])*")+/g) ?? [];
  return words.map((word) => word.replace(/\\(.)(?=.*")|"/g, "$1"));
}

export const quoted = (word: string): string => `"${word.replace(/["\\]/g, "\\$&")}"`;

/** Those that this process or thread started with. */
export const FLAGS = [...wordsOf(process.env.NODE_OPTIONS), ...process.execArgv];

/** Node takes `_` for `-` in the name of a flag. */
export function hasFlag(name: string): boolean {
  return FLAGS.some((flag) => flag.replaceAll("_", "-").startsWith(name));
}

/** Whether the word is the hook's name, with or without its flag in front. */
export function namesHook(word: string): boolean {
  const name = word.replace(/^--(import|require)=/, "");
  return name === SPECIFIER || name === ENTRY || name === pathToFileURL(ENTRY).href;
}
