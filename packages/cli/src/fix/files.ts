/** The files that `fix` works on, as they are now, and what it has done to them. */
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
import { Project } from "../project/project";
import { guardsOf, isLooser, optionFor } from "../setting";
import type { Change } from "../edit/edits";
import type { Subject } from "./mend";

export interface Remark extends Position {
  file: string;
  text: string;
}

export class Files {
  /** For each file that has been written, what it was at first and what it is now. */
  readonly changed = new Map<string, { before: Source; after: Source }>();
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
    const source = this.changed.get(filename)?.after ?? readSource(filename);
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

  /** In memory. */
  edit({ filename, source }: Pick<Subject, "filename" | "source">, after: Source): void {
    this.changed.set(filename, { before: source, ...this.changed.get(filename), after });
  }

  changes(): Change[] {
    const all = [...this.changed].map(([filename, texts]) => ({ filename, ...texts }));
    return all.filter(({ before, after }) => before.text !== after.text);
  }
}
