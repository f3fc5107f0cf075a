/** The files that may get pins, each read and parsed once. */
import {
  type Config,
  configFor,
  readSource,
  type Site,
  sitesOf,
  type Source,
  type Syntax,
} from "../../../core/src";

/**
 * A report may come from a run with stricter flags than the config. So a site counts as pinned
 * only by a comment.
 */
export const STRICTEST = { loops: "own", lookups: "own", order: "sorted" } as const;

export interface SourceFile extends Syntax {
  source: Source;
  /** Under the strictest options. */
  sites: Site[];
}

export class SourceFiles {
  readonly #opened = new Map<string, SourceFile>();

  constructor(private readonly config: Config) {}

  open(filename: string): SourceFile {
    const file = this.#opened.get(filename) ?? this.#read(filename);
    this.#opened.set(filename, file);
    return file;
  }

  #read(filename: string): SourceFile {
    const syntax = { filename, parserPlugins: configFor(this.config, filename).parserPlugins };
    const source = readSource(filename);
    return { ...syntax, source, sites: sitesOf(source.text, { ...syntax, options: STRICTEST }) };
  }
}
