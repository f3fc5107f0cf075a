/**
 * Reads the elements of a Vue, Svelte or Astro file. An HTML parser cannot: here case counts, any
 * tag can close itself, and the JavaScript between braces may have `<` and `>` in it.
 */

export interface Element {
  name: string;
  attributes: Map<string, string>;
  /** Offsets of the text between the tags. */
  start: number;
  end: number;
  /** No other element is around it. */
  isOutermost: boolean;
}

const RAW_TEXT = ["script", "style", "textarea"];

const COMMENT = /<!--[^]*?(?:-->|$)/y;
const START_TAG = /<([A-Za-z][^\s/>]*)/y;
const END_TAG = /<\/([A-Za-z][^\s/>]*)[^>]*>/y;
const TAG_END = /[\s/]*(?:>|$)/y;
const ATTRIBUTE_NAME = /[\s/]*([^\s/>={]*)(\s*=\s*)?/y;
const INTERPOLATION = /\{\{[^]*?\}\}/y;
/** What can hide a brace or a tag in JavaScript. A quote that its line does not close is text in JSX. */
const OPAQUE =
  /"(?:[^"\\\n]|\\.)*"|(?<!\w)'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|\/\*[^]*?\*\/|(?<![:\w])\/\/.*|\\./y;
const SCRIPT_IN_JSX = /<(?:script|style)[\s>]/y;

/** Each element that has an end tag, in the order of their starts. Reading begins at `from`. */
export function elementsOf(source: string, isVue: boolean, from = 0): Element[] {
  const closed: Element[] = [];
  const open: Element[] = [];
  let at = from;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (match) at = pattern.lastIndex;
    return match;
  }

  /** Each of these four reads its construct if that starts here, and says whether it did. */
  function startTag(): boolean {
    const name = take(START_TAG)?.[1];
    if (name === undefined) return false;
    const attributes = new Map<string, string>();
    let last: RegExpExecArray | null;
    while (!(last = take(TAG_END))) {
      const [, key = "", equals] = take(ATTRIBUTE_NAME) ?? [];
      attributes.set(key, equals || key === "" ? value() : "");
    }
    if (last[0].endsWith("/>")) return true;
    const element = { name, attributes, start: at, end: at, isOutermost: false };
    if (isRawText(element)) at = rawTextEnd(source, element);
    open.push(element);
    return true;
  }

  function endTag(): boolean {
    const end = at;
    const name = take(END_TAG)?.[1];
    const index = open.findLastIndex((element) => element.name === name);
    if (index !== -1) closed.push({ ...open.splice(index)[0], end });
    return name !== undefined;
  }

  function interpolation(): boolean {
    const isOn = open.length > 0 && !open.some(({ attributes }) => attributes.has("v-pre"));
    return isOn && take(INTERPOLATION) !== null;
  }

  function expression(): boolean {
    if (isVue || source[at] !== "{") return false;
    let depth = 0;
    do {
      SCRIPT_IN_JSX.lastIndex = at;
      if (take(OPAQUE) || (SCRIPT_IN_JSX.test(source) && startTag() && endTag())) continue;
      depth += Number(source[at] === "{") - Number(source[at] === "}");
      if (at < source.length) at++;
    } while (depth > 0 && at < source.length);
    return true;
  }

  function value(): string {
    const quote = take(/["']/y)?.[0];
    const start = at;
    const isEnd = (): boolean => (quote ? source[at] === quote : /[\s>]/.test(source[at]));
    while (at < source.length && !isEnd()) if (!expression()) at++;
    const text = source.slice(start, at);
    if (quote) take(/["']/y);
    return text;
  }

  /** Of the blocks of a Vue file, only a template in HTML has elements in it. */
  function isRawText({ name, attributes }: Element): boolean {
    if (!isVue || open.length > 0) return RAW_TEXT.includes(name);
    return name !== "template" || (attributes.get("lang") || "html") !== "html";
  }

  const code = isVue ? interpolation : expression;
  while (at < source.length) {
    const isRead =
      source[at] === "<" ? take(COMMENT) || startTag() || endTag() : source[at] === "{" && code();
    if (!isRead) at++;
  }
  let reached = -1;
  return closed
    .sort((a, b) => a.start - b.start)
    .map((element) => {
      const isOutermost = element.start > reached;
      reached = Math.max(reached, element.end);
      return { ...element, isOutermost };
    });
}

function rawTextEnd(source: string, { name, start }: Element): number {
  let end = start - 1;
  do end = source.indexOf(`</${name}`, end + 1);
  while (end !== -1 && !/[\s/>]/.test(source[end + name.length + 2] ?? ">"));
  return end === -1 ? source.length : end;
}
