/** Spots the files that SWC would not give back intact. A false alarm only costs the time that Babel takes. */
import { hasImportAssertion, isTypeScript } from "./syntax";
import type { Job } from "./twin";

/** TypeScript that SWC reads well and does not print back as it was. */
const MISPRINTED = [
  /\bexport\s*=/, // loses its semicolon
  /\b(let|var)\b[^;=\n]*!\s*:/, // let a!: T
  /\bstatic\s+(readonly\s+)?\[\s*\w+\s*:/, // static [key: string]: T
  /(\)|@[\w.]+)\s*export\s+default\s+(abstract\s+)?class\b/, // @decorated export default class
];
const MISPRINTED_IN_1_15 = /\bget\s+[^\s(]+\s*\(\s*\)\s*:/; // { get a(): T {} }

/** Whether this SWC might change more of the file than its guards. */
export function mayMisprint(version: string, job: Job): boolean {
  if (hasImportAssertion(job.source)) return true;
  const patterns = version.startsWith("1.15.") ? [...MISPRINTED, MISPRINTED_IN_1_15] : MISPRINTED;
  return (
    isTypeScript(job.extension ?? job.filename) && patterns.some((form) => form.test(job.source))
  );
}

/** SWC runs out of stack far beyond these, and takes the process down with it. */
const SAFE_NESTING = 500;
const SAFE_CHAIN = 5000;

/** Signs in strings and comments count too. */
export function mayOverflow({ source }: Job): boolean {
  let [depth, chain] = [0, 0];
  for (const [sign] of source.matchAll(/[-+*/&|?.([{)\]};,]/g)) {
    if ("([{".includes(sign)) depth++;
    else if (")]}".includes(sign)) depth = Math.max(depth - 1, 0);
    chain = ";,".includes(sign) ? 0 : chain + 1;
    if (depth > SAFE_NESTING || chain > SAFE_CHAIN) return true;
  }
  return false;
}
