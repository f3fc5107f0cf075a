/** Finds the script blocks of Vue and Svelte files. */

export interface ScriptBlock {
  /** Offsets of the text between the tags. */
  start: number;
  end: number;
  /** That of a file in the block's language. */
  extension: ".js" | ".jsx" | ".ts" | ".tsx";
}

const EXTENSIONS = new Map<string, ScriptBlock["extension"]>([
  ["js", ".js"],
  ["javascript", ".js"],
  ["jsx", ".jsx"],
  ["ts", ".ts"],
  ["typescript", ".ts"],
  ["tsx", ".tsx"],
]);

/** A comment, or a tag with its slash, name and attributes. */
const MARKUP = /<!--[^]*?-->|<(\/?)([A-Za-z][^\s/>]*)((?:"[^"]*"|'[^']*'|[^"'>])*)>/g;

export function isComponent(filename: string): boolean {
  return /\.(vue|svelte)$/.test(filename);
}

/** The component's own scripts. One inside its markup, as in `<svelte:head>`, is the page's. */
export function scriptBlocks(source: string, filename: string): ScriptBlock[] {
  const isVue = filename.endsWith(".vue");
  const blocks: ScriptBlock[] = [];
  const markup = new RegExp(MARKUP);
  let outer: { name: string; depth: number } | undefined;

  for (let match = markup.exec(source); match; match = markup.exec(source)) {
    const [, closing, name, attributes] = match;
    if (name === undefined || attributes.endsWith("/")) continue;
    if (outer) {
      if (name === outer.name) outer.depth += closing ? -1 : 1;
      if (outer.depth === 0) outer = undefined;
    } else if (closing) {
      continue;
    } else if (name === "script" || name === "style" || (isVue && name !== "template")) {
      // These hold text, not markup.
      const start = markup.lastIndex;
      const end = source.indexOf(`</${name}`, start);
      if (end === -1) break;
      markup.lastIndex = end;
      const extension = name === "script" ? extensionOf(attributes) : undefined;
      if (extension) blocks.push({ start, end, extension });
    } else if (isVue || !VOID_ELEMENT.test(name)) {
      outer = { name, depth: 1 };
    }
  }
  return blocks;
}

const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** The block with everything before it blanked, so that positions in it are those of the file. */
export function isolate(source: string, { start, end }: ScriptBlock): string {
  return source.slice(0, start).replace(/[^\r\n\u2028\u2029]/g, " ") + source.slice(start, end);
}

function extensionOf(attributes: string): ScriptBlock["extension"] | undefined {
  return EXTENSIONS.get(/(?:^|\s)lang\s*=\s*["']?([\w-]+)/.exec(attributes)?.[1] ?? "js");
}
