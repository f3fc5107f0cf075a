/** The files that built code was made from: their text, and their sites as `inspect` gives them. */
import { isAbsolute } from "node:path";
import {
  type CompileRequest,
  type Config,
  exists,
  filesUnder,
  inspect,
  type InspectedSite,
  type Inspection,
  isComponent,
  isData,
  isForeign,
  isOwnFile,
  isSourceFile,
  lastAtOrBefore,
  packageOf,
  readSource,
  requestFor,
  withoutBom,
} from "../../../../core/src";
import { SKIPPED_NAMES } from "../../inputs";
import { Text } from "./mapping";

/** How much text's trees are kept for the next chunk. */
const KEPT_UNITS = 4e6;

export class Source {
  /** Nothing if the config does not select it. */
  readonly request: CompileRequest | undefined;
  readonly isOwnkey: boolean;
  #text: Text | undefined;
  #offsets: number[] | undefined;

  /** `name` is an absolute path, or what a tool calls its own code. `content` is from the map. */
  constructor(
    private readonly all: Sources,
    readonly name: string,
    readonly content: string | undefined,
  ) {
    const isFile = isAbsolute(name);
    this.isOwnkey = isFile && (isOwnFile(name) || packageOf(name, all.config.root) === "ownkey");
    const isCode = isFile && !this.isOwnkey && !isData(name);
    this.request = isCode ? requestFor(all.config, name) : undefined;
  }

  /** As it was when it was built, if the map has kept that. */
  get text(): Text | undefined {
    if (this.#text) return this.#text;
    if (this.content !== undefined) return (this.#text = new Text(withoutBom(this.content)));
    if (!isAbsolute(this.name) || !exists(this.name)) return undefined;
    return (this.#text = new Text(readSource(this.name).text));
  }

  /** It has code that only another compiler turns into sites: a template, or another language. */
  get hasMarkup(): boolean {
    return isComponent(this.name) || isForeign(this.name);
  }

  /** Only for a selected source with a text. Throws for a syntax error. */
  inspect(): Inspection {
    return this.all.inspect(this);
  }

  /** For a file that may be no part of the build. */
  inspectIfValid(): Inspection | undefined {
    try {
      return this.request && this.inspect();
    } catch {
      return undefined;
    }
  }

  /** The sites whose position is in this range of offsets. */
  sitesBetween(start: number, end: number): InspectedSite[] {
    const { sites } = this.inspect();
    const offsets = (this.#offsets ??= sites.map(({ offset }) => offset));
    return sites.slice(...[start, end].map((each) => lastAtOrBefore(offsets, each - 1) + 1));
  }

  /** Another file of the project, as it is on disk. */
  sibling(file: string): Source {
    return this.all.get(file, undefined);
  }
}

export class Sources {
  private readonly known = new Map<string, Source[]>();
  private readonly inspections = new Map<Source, Inspection>();
  private units = 0;

  #own: string[] | undefined;

  constructor(readonly config: Config) {}

  /** The scripts in the project's folder, built ones too. */
  get own(): string[] {
    const enters = (name: string): boolean => !SKIPPED_NAMES.has(name) && !name.startsWith(".");
    return (this.#own ??= filesUnder(this.config.root, enters).filter(isSourceFile));
  }

  get(name: string, content: string | undefined): Source {
    const versions = this.known.get(name) ?? [];
    const found = versions.find((each) => content === undefined || each.content === content);
    if (found) return found;
    const source = new Source(this, name, content);
    this.known.set(name, [...versions, source]);
    return source;
  }

  /** To be called between scripts. */
  limitMemory(): void {
    if (this.units < KEPT_UNITS) return;
    this.inspections.clear();
    this.units = 0;
  }

  inspect(source: Source): Inspection {
    const kept = this.inspections.get(source);
    if (kept) return kept;
    const text = isForeign(source.name) ? "" : (source.text as Text).text;
    const inspection = inspect(text, source.request as CompileRequest);
    this.inspections.set(source, inspection);
    this.units += text.length;
    return inspection;
  }
}
