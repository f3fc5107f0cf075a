/** The files that may get pins, each read and inspected once. */
import type * as t from "@babel/types";
import {
  type Config,
  configFor,
  inspect,
  type Inspection,
  readSource,
  type Source,
  type Syntax,
} from "../../../core/src";

/** A report may come from a run with stricter flags than the config, so only a comment counts as a pin. */
const STRICTEST = { loops: "own", lookups: "own", order: "sorted" } as const;

/** Inspected under the strictest options. */
export interface SourceFile extends Syntax, Inspection {
  source: Source;
}

export interface Range {
  start: number;
  end: number;
}

export function rangeOf({ start, end }: t.Node | t.Comment): Range {
  return { start: start ?? 0, end: end ?? 0 };
}

export function fileWith(source: Source, { filename, parserPlugins }: Syntax): SourceFile {
  const syntax = { filename, parserPlugins };
  return { ...syntax, source, ...inspect(source.text, { ...syntax, options: STRICTEST }) };
}

export class SourceFiles {
  readonly #opened = new Map<string, SourceFile>();

  constructor(private readonly config: Config) {}

  open(filename: string): SourceFile {
    const { parserPlugins } = configFor(this.config, filename);
    const file =
      this.#opened.get(filename) ?? fileWith(readSource(filename), { filename, parserPlugins });
    this.#opened.set(filename, file);
    return file;
  }

  /** A test may have run a file that it wrote and then removed. */
  tryToOpen(filename: string): SourceFile | undefined {
    try {
      return this.open(filename);
    } catch {
      return undefined;
    }
  }
}
