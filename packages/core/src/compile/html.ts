/** Finds the code in an HTML page, as a browser would. */
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { lazy } from "../lazy";

const loadParser = lazy<typeof import("parse5")>("parse5");

export interface PageCode {
  /** Its offset in the page. */
  start: number;
  text: string;
  type: "script" | "module";
  /** The page has it with character references, as in SVG and in attributes. */
  isEncoded?: boolean;
  /** Vite takes it out of the page, and treats it as any other module. */
  isBundled?: boolean;
}

/** The types that the HTML standard runs as a classic script. */
const JAVASCRIPT =
  /^((text|application)\/(x-)?(java|ecma)script|text\/(javascript1\.[0-5]|jscript|livescript))?$/;

/** Nothing for data, and for a script whose text does not run because it has a `src`. */
export function scriptTypeOf(attributes: Map<string, string>): PageCode["type"] | undefined {
  if (attributes.has("src")) return undefined;
  const type = (attributes.get("type") ?? "").trim().toLowerCase();
  if (type === "module") return type;
  return JAVASCRIPT.test(type) ? "script" : undefined;
}

/** The inline scripts and the event handlers, in the order of the text. */
export function codeInHtml(html: string): PageCode[] {
  const nodes: Tree.Node[] = [loadParser().parse(html, { sourceCodeLocationInfo: true })];
  const found: PageCode[] = [];
  for (const node of nodes) {
    if ("content" in node) nodes.push(node.content);
    for (const child of "childNodes" in node ? node.childNodes : []) nodes.push(child);
    if ("tagName" in node) found.push(...codeInAttributes(node), ...codeInScript(node, html));
  }
  return found.filter(({ text }) => text.trim() !== "").sort((a, b) => a.start - b.start);
}

function codeInScript(element: Tree.Element, html: string): PageCode[] {
  const attributes = new Map(element.attrs.map(({ name, value }) => [name, value]));
  const type = element.tagName === "script" && scriptTypeOf(attributes);
  const { startTag, endTag } = element.sourceCodeLocation ?? {};
  if (!type || !startTag || !endTag) return [];
  const start = startTag.endOffset;
  const isBundled = attributes.get("type") === "module" && !attributes.has("vite-ignore");
  const isEncoded = element.namespaceURI !== loadParser().html.NS.HTML;
  const text = isEncoded
    ? element.childNodes.map((child) => ("value" in child ? child.value : "")).join("")
    : html.slice(start, endTag.startOffset);
  return [{ start, text, type, isEncoded, isBundled }];
}

function codeInAttributes({ attrs, sourceCodeLocation: place }: Tree.Element): PageCode[] {
  return attrs.flatMap(({ name, value }): PageCode[] => {
    // The value follows `name="`. An attribute of a second `<body>` tag has no place of its own.
    const start = (place?.attrs?.[name]?.startOffset ?? 0) + name.length + 2;
    if (/^on[a-z]+$/.test(name)) return [{ start, text: value, type: "script", isEncoded: true }];
    const inner = name === "srcdoc" ? codeInHtml(value) : [];
    return inner.map((code) => ({ ...code, start, isEncoded: true, isBundled: false }));
  });
}
