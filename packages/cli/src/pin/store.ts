/** Plans the pins of dependencies. They go into the project's ownkey-pins.json, and not into node_modules. */
import { existsSync } from "node:fs";
import {
  type Config,
  configFor,
  excerptAt,
  findExcerpt,
  folderAround,
  manifestOf,
  packageOf,
  pinsAsStored,
  placeInPackage,
  readSource,
  type Source,
  sourceFrom,
  type StoredPin,
} from "../../../core/src";
import { groupBy } from "../group";
import { withNamedPackages } from "../inputs";
import { isLooser, loosestOf } from "../setting";
import { toJson } from "../terminal";
import type { SourceFile } from "./files";
import type { Need, PinPlan } from "./plan";
import { reasonFor } from "./reason";

export interface StoreChange {
  filename: string;
  /** Nothing if the file is new. */
  before: Source | undefined;
  after: Source;
}

export class PinStore {
  /** By the file that stores them, all pins, if some are new. */
  readonly #changed = new Map<string, StoredPin[]>();

  constructor(private readonly config: Config) {}

  /** Whether the file is a dependency's. */
  takes({ filename }: { filename: string }): boolean {
    return packageOf(filename, this.config.root) !== undefined;
  }

  /** Each pin holds for its one site, so no other is loosened. */
  plan({ filename, source: { text } }: SourceFile, needs: readonly Need[]): PinPlan {
    const owner = configFor(withNamedPackages(this.config, [{ path: filename }]), filename);
    const { name, path } = placeInPackage(filename, owner.root) ?? { name: "", path: "" };
    const version = String(manifestOf(folderAround(filename, path)).version ?? "");
    const pins = this.#changed.get(owner.pinsFile) ?? [...owner.pins];
    const pinned: Need[] = [];
    let alreadyPinned = 0;

    for (const [site, atSite] of groupBy(needs, (need) => need.site)) {
      const earlier = pins.filter((pin) => {
        const found = pin.package === name && pin.file === path && findExcerpt(text, pin.site);
        return found && found.line === site.line && found.column === site.column;
      });
      const had: StoredPin["settings"] = Object.assign({}, ...earlier.map((pin) => pin.settings));
      const unmet = loosestOf(atSite).filter(({ setting: { option, value } }) =>
        isLooser(value, had[option] ?? site.policy[option]),
      );
      if (unmet.length === 0) {
        alreadyPinned++;
        continue;
      }
      earlier.forEach((pin) => pins.splice(pins.indexOf(pin), 1));
      const added = unmet.map(({ setting }) => [setting.option, setting.value]);
      pins.push({
        package: name,
        version,
        file: path,
        settings: { ...had, ...Object.fromEntries(added) },
        reason: reasonFor(unmet[0].findings),
        site: excerptAt(text, site),
      });
      pinned.push(...unmet);
      this.#changed.set(owner.pinsFile, pins);
    }
    const stored = new Set(pinned.map(({ site }) => site)).size;
    return { pinned, comments: 0, stored, alreadyPinned, bystanders: [], moved: (at) => at };
  }

  changes(): StoreChange[] {
    return [...this.#changed].map(([filename, pins]) => ({
      filename,
      before: existsSync(filename) ? readSource(filename) : undefined,
      after: sourceFrom(Buffer.from(`${toJson(pinsAsStored(pins))}\n`), filename),
    }));
  }
}
