/** Finds the scripts in Vue, Svelte, Astro and HTML files. */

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

interface Element {
  name: string;
  attributes: string;
  /** Offsets of the text between the tags. */
  start: number;
  end: number;
}

const FRONTMATTER = /^(\s*(?:<!--[^]*?-->\s*)*---)([^]*?\n)[ \t]*---/;

/** The component's own scripts. One inside its markup, as in `<svelte:head>`, is the page's. */
export function scriptBlocks(source: string, filename: string): ScriptBlock[] {
  const scripts = elementsOf(source, filename).filter(({ name }) => name === "script");
  if (!filename.endsWith(".astro")) {
    return scripts.flatMap(({ start, end, attributes }) => {
      const extension = extensionOf(attributes);
      return extension ? { start, end, extension } : [];
    });
  }
  // Astro bundles a script only if it has no attribute.
  const [, fence, code] = FRONTMATTER.exec(source) ?? [];
  const frontmatter =
    fence === undefined ? [] : [{ start: fence.length, end: fence.length + code.length }];
  const bundled = scripts.filter(({ attributes }) => attributes.trim() === "");
  return [...frontmatter, ...bundled].map(({ start, end }) => ({ start, end, extension: ".ts" }));
}

/** The scripts that stand in the page itself. */
export function pageScripts(
  source: string,
  filename: string,
  which: "all" | "classic",
): ScriptBlock[] {
  const types =
    which === "classic" ? /^((text|application)\/javascript)?$/i : /^(module|.*javascript)?$/i;
  const own = /\.html?$/i.test(filename) ? [] : scriptBlocks(source, filename);
  return elementsIn(source, filename, "script|style|textarea")
    .filter(
      ({ name, attributes }) => name === "script" && types.test(valueOf(attributes, "type") ?? ""),
    )
    .filter(
      ({ start, end }) =>
        end > start && !own.some((block) => block.start <= start && start <= block.end),
    )
    .map(({ start, end }) => ({ start, end, extension: ".js" }));
}

/** A component without its own scripts and its styles. */
export function markupOf(source: string, filename: string): string {
  const styles = elementsOf(source, filename).filter(({ name }) => name === "style");
  return [...scriptBlocks(source, filename), ...styles]
    .sort((a, b) => b.start - a.start)
    .reduce((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), source);
}

/** A Vue file is a list of blocks. The markup of the others stands between their blocks, and is not HTML. */
function elementsOf(source: string, filename: string): Element[] {
  const names = filename.endsWith(".vue") ? "[A-Za-z][\\w-]*" : "script|style|svelte:head";
  return elementsIn(source, filename, names);
}

/** The outermost elements with these names. Astro's frontmatter has none. */
function elementsIn(source: string, filename: string, names: string): Element[] {
  const opening = new RegExp(`${COMMENT}|(?<!["'\`])<(${names})(?=[\\s/>])(${ATTRIBUTES})>`, "g");
  const elements: Element[] = [];
  if (filename.endsWith(".astro")) opening.lastIndex = FRONTMATTER.exec(source)?.[0].length ?? 0;
  for (let match = opening.exec(source); match; match = opening.exec(source)) {
    const [, name, attributes] = match;
    if (name === undefined || attributes.endsWith("/")) continue;
    const start = opening.lastIndex;
    const end =
      name === "template" ? templateEnd(source, start) : source.indexOf(`</${name}`, start);
    if (end === -1) break;
    opening.lastIndex = end;
    elements.push({ name, attributes, start, end });
  }
  return elements;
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
  if (valueOf(attributes, "type")?.endsWith("json")) return undefined;
  return EXTENSIONS.get(valueOf(attributes, "lang") ?? "js");
}

function valueOf(attributes: string, name: string): string | undefined {
  return new RegExp(`(?:^|\\s)${name}\\s*=\\s*["']?([\\w/+-]+)`).exec(attributes)?.[1];
}
