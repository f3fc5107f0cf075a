/** What every search of one audit shares. */
import { Calls } from "./calls";
import { Definitions } from "./definitions";
import type { AuditedFile } from "./finding";
import { Modules } from "./modules";

export class Project {
  readonly modules: Modules;
  readonly definitions: Definitions;
  readonly calls: Calls;

  constructor(files: readonly AuditedFile[]) {
    this.modules = new Modules(files);
    this.definitions = new Definitions(this.modules);
    this.calls = new Calls(this.modules, this.definitions);
  }
}
