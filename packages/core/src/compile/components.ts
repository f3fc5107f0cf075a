/** Finds the scripts in Vue, Svelte and Astro files. */
import { type PageCode, scriptTypeOf } from "./html";
import { type Element, elementsOf } from "./markup";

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

const FRONTMATTER = /^(\s*(?:<!--[^]*?-->\s*)*---)([^]*?\n)[ \t]*---/;

/** The component's own scripts. One inside its markup, as in `<svelte:head>`, is the page's. */
export function scriptBlocks(source: string, filename: string): ScriptBlock[] {
  const own = elementsNamed("script", source, filename).filter((each) => isOwn(each, filename));
  if (!filename.endsWith(".astro")) {
    return own.flatMap(({ start, end, attributes }) => {
      const extension = EXTENSIONS.get(attributes.get("lang") || "js");
      return extension && !attributes.get("type")?.endsWith("json")
        ? { start, end, extension }
        : [];
    });
  }
  const [, fence, code] = FRONTMATTER.exec(source) ?? [];
  const frontmatter =
    fence === undefined ? [] : [{ start: fence.length, end: fence.length + code.length }];
  return [...frontmatter, ...own].map(({ start, end }) => ({ start, end, extension: ".ts" }));
}

/** The scripts that a component puts into the page as they are. */
export function codeInMarkup(source: string, filename: string): PageCode[] {
  return elementsNamed("script", source, filename).flatMap((element) => {
    const { start, end, attributes } = element;
    const type = isOwn(element, filename) ? undefined : scriptTypeOf(attributes);
    return type ? { start, text: source.slice(start, end), type } : [];
  });
}

/** A component without its own scripts and its styles. */
export function markupOf(source: string, filename: string): string {
  return [...scriptBlocks(source, filename), ...elementsNamed("style", source, filename)]
    .sort((a, b) => b.start - a.start)
    .reduce((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), source);
}

/** The block with everything before it blanked, so that positions in it are those of the file. */
export function isolate(
  source: string,
  { start, end }: Pick<ScriptBlock, "start" | "end">,
): string {
  return source.slice(0, start).replace(/[^\r\n\u2028\u2029]/g, " ") + source.slice(start, end);
}

/** Astro bundles a script wherever it stands, but only if it has no attribute. */
function isOwn({ attributes, isOutermost }: Element, filename: string): boolean {
  return filename.endsWith(".astro") ? attributes.size === 0 : isOutermost;
}

function elementsNamed(name: string, source: string, filename: string): Element[] {
  const from = filename.endsWith(".astro") ? FRONTMATTER.exec(source)?.[0].length : 0;
  return elementsOf(source, filename.endsWith(".vue"), from).filter((each) => each.name === name);
}
