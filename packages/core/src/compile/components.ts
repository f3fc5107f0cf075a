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

const COMMENT = "<!--[^]*?-->";
const ATTRIBUTES = `(?:"[^"]*"|'[^']*'|[^"'>])*`;

/** The component's own scripts. One inside its markup, as in `<svelte:head>`, is the page's. */
export function scriptBlocks(source: string, filename: string): ScriptBlock[] {
  // A Vue file is a list of blocks. Svelte's markup stands between its blocks, and is not HTML.
  const names = filename.endsWith(".vue") ? "[A-Za-z][\\w-]*" : "script|style|svelte:head";
  const opening = new RegExp(`${COMMENT}|(?<!["'\`])<(${names})(?=[\\s/>])(${ATTRIBUTES})>`, "g");
  const blocks: ScriptBlock[] = [];

  for (let match = opening.exec(source); match; match = opening.exec(source)) {
    const [, name, attributes] = match;
    if (name === undefined || attributes.endsWith("/")) continue;
    const start = opening.lastIndex;
    const end =
      name === "template" ? templateEnd(source, start) : source.indexOf(`</${name}`, start);
    if (end === -1) break;
    opening.lastIndex = end;
    const extension = name === "script" ? extensionOf(attributes) : undefined;
    if (extension) blocks.push({ start, end, extension });
  }
  return blocks;
}

/** Templates nest. */
function templateEnd(source: string, start: number): number {
  const tags = new RegExp(`${COMMENT}|<(/?)template(?=[\\s/>])${ATTRIBUTES}>`, "g");
  tags.lastIndex = start;
  let depth = 1;
  for (const { 0: tag, 1: slash, index } of source.matchAll(tags)) {
    if (slash === undefined || tag.endsWith("/>")) continue;
    depth += slash ? -1 : 1;
    if (depth === 0) return index;
  }
  // Some opening tag was only text, so the last closing one is the block's.
  const last = source.lastIndexOf("</template");
  return last < start ? -1 : last;
}

/** The block with everything before it blanked, so that positions in it are those of the file. */
export function isolate(source: string, { start, end }: ScriptBlock): string {
  return source.slice(0, start).replace(/[^\r\n\u2028\u2029]/g, " ") + source.slice(start, end);
}

function extensionOf(attributes: string): ScriptBlock["extension"] | undefined {
  const value = (name: string): string | undefined =>
    new RegExp(`(?:^|\\s)${name}\\s*=\\s*["']?([\\w/+-]+)`).exec(attributes)?.[1];
  if (value("type")?.endsWith("json")) return undefined;
  return EXTENSIONS.get(value("lang") ?? "js");
}
