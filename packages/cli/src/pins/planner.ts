/** Decides where each pin goes: into a comment, into a generated file's source, or into ownkey-pins.json. */
import type { Config } from "../../../core/src";
import { groupBy } from "../group";
import { Project } from "../project/project";
import { type SourceFile, SourceFiles } from "./files";
import type { Need } from "./needs";
import { Origins } from "./origins";
import { type PinPlan, planPins } from "./plan";
import { PinStore } from "./store";

export class Planner {
  readonly project: Project;
  readonly files: SourceFiles;
  readonly origins: Origins;
  readonly store: PinStore;

  constructor(config: Config) {
    this.project = new Project(config);
    this.files = new SourceFiles(config);
    this.origins = new Origins(this.files, this.project);
    this.store = new PinStore(config);
  }

  canPin(filename: string): boolean {
    return this.store.takes(filename) || this.project.holds(filename);
  }

  /** The same needs at the sites that their author wrote. */
  atOrigins(needs: readonly Need[]): Need[] {
    return needs.map((need) => ({ ...need, ...this.origins.of(need) }));
  }

  /** `needs` are all in `file`. */
  plan(file: SourceFile, needs: readonly Need[]): PinPlan {
    return this.store.takes(file.filename) ? this.store.plan(file, needs) : planPins(file, needs);
  }
}

export const byFile = (needs: readonly Need[]): Map<SourceFile, Need[]> =>
  groupBy(needs, ({ file }) => file);
