/** Checks the text that a host hands over against the file that it came from. */
import { readFileSync } from "node:fs";
import { decode, withoutBom } from "./decode";
import { parse } from "./syntax";

/**
 * Hosts read every file as UTF-8, and put U+FFFD where that fails. This gives the true text of a
 * UTF-16 file, and refuses bytes in a code page unless they are all in comments.
 */
export function recoverText(text: string, filename: string): string {
  if (!text.includes("\uFFFD") && !text.includes("\0")) return text;
  const bytes = readIfPresent(filename);
  // An earlier step may have made this text, in which case the file says nothing about it.
  if (!bytes || withoutBom(bytes.toString()) !== withoutBom(text)) return text;
  try {
    return decode(bytes, filename).text;
  } catch (error) {
    if (onlyCommentsAreLost(text, filename)) return text;
    throw error;
  }
}

export function readIfPresent(filename: string): Buffer | undefined {
  try {
    return readFileSync(filename);
  } catch {
    return undefined;
  }
}

function onlyCommentsAreLost(text: string, filename: string): boolean {
  const losses = (part: string): number => part.split("\uFFFD").length - 1;
  try {
    const comments = parse(text, filename).comments ?? [];
    return losses(comments.map(({ value }) => value).join("")) === losses(text);
  } catch {
    return false;
  }
}
