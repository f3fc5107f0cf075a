/** Spots the files that SWC would not give back intact. A false alarm only costs Babel's time. */

/**
 * Whether `printed` says what `source` does. Only differences that are known to be harmless pass,
 * so syntax that SWC misprints is caught without being known.
 */
export function isSameProgram(source: string, printed: string): boolean {
  const [written, output] = [source, printed].map(withoutLayout);
  let at = 0;
  for (let index = 0; index < output.length; index++) {
    if (output[index] === written[at]) at++;
    // SWC adds the semicolons that were left out, and ends the members of a type with them.
    else if (output[index] !== ";") return false;
    else if (written[at] === ",") at++;
  }
  return at === written.length;
}

function withoutLayout(text: string): string {
  return (
    text
      .replace(/\s+/g, "")
      // A trailing comma, but not a hole as in `[a,,]`.
      .replace(/(?<![,[]),(?=[)\]}])/g, "")
      // `(a) => b`
      .replace(/\(([\w$]+)\)=>/g, "$1=>")
      // `type A = | B | C`
      .replace(/([=:(<])\|(?!\|)/g, "$1")
  );
}

/** SWC runs out of stack far beyond these, and takes the process down with it. */
const SAFE_NESTING = 500;
const SAFE_CHAIN = 5000;

/** Signs in strings and comments count too. */
export function mayOverflow(source: string): boolean {
  let [depth, chain] = [0, 0];
  for (const [sign] of source.matchAll(/[-+*/&|?.([{)\]};,]/g)) {
    if ("([{".includes(sign)) depth++;
    else if (")]}".includes(sign)) depth = Math.max(depth - 1, 0);
    chain = ";,".includes(sign) ? 0 : chain + 1;
    if (depth > SAFE_NESTING || chain > SAFE_CHAIN) return true;
  }
  return false;
}
