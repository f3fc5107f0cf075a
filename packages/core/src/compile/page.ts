/** The scripts that stand in a page as they are, and that no bundler takes for modules. */
import { positionAfter, type Position } from "../../../common/src";
import { compile, type Compiled, type CompileRequest, orLeftAlone } from "./compile";
import { isolate, pageScripts } from "./components";
import { sitesOf } from "./sites";

/** Guards the classic scripts of an HTML file. Each gets its own helpers. Vite bundles the others. */
export function compilePage(
  html: string,
  request: CompileRequest,
): { html: string; scripts: Compiled[] } {
  const options = { ...request.options, helpers: "inline" } as const;
  const asScript = {
    ...request,
    options,
    extension: ".js",
    sourceType: "script",
    compiler: "babel",
  } as const;
  const blocks = pageScripts(html, request.filename, "classic");
  const scripts = blocks.map((block) =>
    orLeftAlone("", request, () => compile(isolate(html, block), asScript)),
  );
  const guarded = blocks.reduceRight((page, { start, end }, index) => {
    const { changed, code } = scripts[index];
    return changed ? `${page.slice(0, start)}\n${code}\n${page.slice(end)}` : page;
  }, html);
  return { html: guarded, scripts };
}

/** The first site in such a script. A script that does not parse counts from its start. */
export function firstSiteInPage(text: string, request: CompileRequest): Position | undefined {
  for (const block of pageScripts(text, request.filename, "all")) {
    try {
      const asScript = { ...request, filename: `${request.filename}.js` };
      const site = sitesOf(isolate(text, block), asScript).find((it) => it.status === "guarded");
      if (site) return site;
    } catch {
      return positionAfter(text.slice(0, block.start));
    }
  }
  return undefined;
}
