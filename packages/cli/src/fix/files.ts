/** The files that `fix` works on, as they are now, and what it has done to them. */
import { statSync, utimesSync } from "node:fs";
import {
  type Config,
  configFor,
  packageOf,
  type Position,
  readSource,
  requestFor,
  type Site,
  sitesOf,
  type Source,
  splitMapComment,
} from "../../../core/src";
import { withNamedPackages } from "../inputs";
import { Project } from "../pin/project";
import { guardsOf } from "../scan/survey";
import { isLooser, optionFor } from "../setting";
import { writeSource } from "../write";
import type { Subject } from "./mend";

export interface Remark extends Position {
  file: string;
  text: string;
}

export class Files {
  /** For each file that has been written, what it was at first and what it is now. */
  readonly changed = new Map<string, { before: Source; after: Source; times: [Date, Date] }>();
  readonly project: Project;

  constructor(private readonly config: Config) {
    this.project = new Project(config);
  }

  /** Nothing for a file that the config leaves alone. Throws for one that must not be edited. */
  open(filename: string): Subject | undefined {
    const config = withNamedPackages(this.config, [{ path: filename }]);
    const request = requestFor(config, filename);
    if (!request) return undefined;
    if (!this.project.holds(filename)) throw new Error("not mended: it lies outside this project.");
    const source = readSource(filename);
    if (splitMapComment(source.text).url !== undefined)
      throw new Error("not mended: it is generated. Mend its source.");
    const usual = guardsOf(configFor(config, filename));
    const isPinned = ({ policy, construct }: Site): boolean => {
      const option = optionFor(construct);
      return (
        isLooser(policy[option], usual[option]) ||
        isLooser(policy[option], option === "loops" ? "own" : "inherited")
      );
    };
    return {
      filename,
      parserPlugins: request.parserPlugins,
      source,
      sites: sitesOf(source.text, request),
      isPinned,
    };
  }

  isDependency(filename: string): boolean {
    return packageOf(filename, this.config.root) !== undefined;
  }

  /** With `isReal` false, it only remembers the change. */
  write(
    { filename, source }: Pick<Subject, "filename" | "source">,
    after: Source,
    isReal: boolean,
  ): void {
    const { atime, mtime } = statSync(filename);
    if (isReal) writeSource(filename, after.bytes);
    this.changed.set(filename, {
      before: source,
      times: [atime, mtime],
      ...this.changed.get(filename),
      after,
    });
  }

  /** Puts back what has been written, with its time. `changed` stays as it is. */
  restore(): void {
    for (const [filename, { before, times }] of this.changed) {
      writeSource(filename, before.bytes);
      utimesSync(filename, ...times);
    }
  }
}
