/** The code that stands in a page as it is, and that no bundler takes for a module. */
import { isComponent, mayHaveSites, positionAfter, type Position } from "../../../common/src";
import { compile, type Compiled, type CompileRequest, orLeftAlone } from "./compile";
import { codeInMarkup, isolate } from "./components";
import { codeInHtml, type PageCode } from "./html";
import { inspect } from "./inspect";

export interface CompiledPage {
  html: string;
  scripts: Compiled[];
  /** The first site that is left unguarded, in an attribute or in SVG. */
  missed: Position | undefined;
}

/** Guards the scripts of an HTML file that Vite does not bundle. Each gets its own helpers. */
export function compilePage(page: string, request: CompileRequest): CompiledPage {
  const options = { ...request.options, helpers: "inline" } as const;
  const unbundled = codeInHtml(page).filter(({ isBundled }) => !isBundled);
  const plain = unbundled.filter(({ isEncoded }) => !isEncoded);
  const scripts = plain.map((code) => {
    const asScript = { ...request, ...syntaxOf(code), options, compiler: "babel" } as const;
    return orLeftAlone("", request, () => compile(inPlace(code, page), asScript));
  });
  const html = plain.reduceRight((rest, { start, text }, index) => {
    const { changed, code } = scripts[index];
    // A script may have `</script>` in a string behind `<!--`, which the printer makes a `//`.
    const safe = code.replace(/<\/(?=script)/gi, "<\\/");
    return changed ? `${rest.slice(0, start)}\n${safe}\n${rest.slice(start + text.length)}` : rest;
  }, page);
  const encoded = unbundled.filter(({ isEncoded }) => isEncoded);
  return { html, scripts, missed: firstSiteIn(encoded, page, request) };
}

/** The first site in what an HTML file or a component puts into the page. */
export function firstSiteInPage(page: string, request: CompileRequest): Position | undefined {
  const { filename } = request;
  const all = isComponent(filename) ? codeInMarkup(page, filename) : codeInHtml(page);
  return firstSiteIn(all, page, request);
}

/** Whether an HTML file has a script or an event handler in it. */
export const hasInlineCode = (html: string): boolean => codeInHtml(html).length > 0;

/** Code that does not parse counts from its start. */
function firstSiteIn(all: PageCode[], page: string, request: CompileRequest): Position | undefined {
  for (const code of all.filter(({ text }) => mayHaveSites(text))) {
    try {
      const asScript = { ...request, ...syntaxOf(code), filename: `${request.filename}.js` };
      const site = inspect(inPlace(code, page), asScript).sites.find(
        (it) => it.status === "guarded",
      );
      if (site) return site;
    } catch {
      return positionAfter(page.slice(0, code.start));
    }
  }
  return undefined;
}

function syntaxOf({ type }: PageCode): Pick<CompileRequest, "extension" | "sourceType"> {
  return { extension: ".js", sourceType: type === "module" ? type : "script" };
}

/** The code, after as much blank text as keeps its positions those of the page. */
function inPlace({ start, text }: PageCode, page: string): string {
  return isolate(page, { start, end: start }) + text;
}
