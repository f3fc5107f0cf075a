/** Tells from a file's text whether it may turn another file's function into text. It spares a parse. */

export const RELATIVE_IMPORT = /\b(?:from\s*|require\(\s*)["'](\.\.?(?:\/[^"'\n]*)?)["']/g;

const SHIPS_CODE = [
  // `(${work})()`, and the same as a sum
  /\$\{[^{}\n]{1,80}\}\)\(|\+\s*["']\)\(/,
  /\bnew\s+(?:\w+\.)?(?:Blob|Script|(?:Shared)?Worker)\(|\brunIn\w*Context\(/,
  /\bFunction\.prototype\.toString\.call\(|\.(?:\$?\$eval|evaluate\w*)\(/,
];
const EVALUATES = /\b(?:eval|new Function|compileFunction)\(/;

/** `a.work.toString()`. Looking behind keeps the search linear on a long word. */
const ASKED = /\.toString\(\)(?<=([\w$]+)(?:\.[\w$]+){1,2}\(\))/g;
/** `String(a.work)`, `${a.work}` and `"" + a.work` */
const JOINED = /(?:\bString\(|\$\{|["']\s*\+\s*)([\w$]+)(?:\.([\w$]+))?(?![\w$.([])/g;

/** `imported` has the text of each file that it imports. */
export function maySend(text: string, imported: readonly string[]): boolean {
  if (SHIPS_CODE.some((sign) => sign.test(text))) return true;
  const [asked, joined] = [ASKED, JOINED].map((pattern) => [...text.matchAll(pattern)]);
  if (asked.length + joined.length === 0) return false;
  if (EVALUATES.test(text)) return true;
  const names = importedNames(text);
  return (
    asked.some(([, root]) => names.has(root)) ||
    joined.some(
      ([, root, name = root]) => names.has(root) && imported.some((each) => defines(each, name)),
    )
  );
}

/** The words that stand before each relative import, in its statement. */
function importedNames(text: string): Set<string> {
  const heads = [...text.matchAll(RELATIVE_IMPORT)].map(({ index }) =>
    text
      .slice(Math.max(0, index - 200), index)
      .split(/\b(?:import|const|let|var)\b/)
      .at(-1),
  );
  return new Set(heads.join(" ").split(/[^\w$]+/));
}

/** Whether the text has a function or class of this name, or is one as a whole. */
function defines(text: string, given: string): boolean {
  const name = given.replaceAll("$", "\\$");
  const holder = `\\b(?:${name}\\s*[=:]|module\\.exports\\s*=|export default)\\s*`;
  const value = "(?:async\\b|function\\b|class\\b|\\(|[\\w$]+\\s*=>)";
  return new RegExp(`\\b(?:function\\*?|class)\\s+${name}\\b|${holder}${value}`).test(text);
}
