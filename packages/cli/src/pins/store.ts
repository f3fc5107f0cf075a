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
  parseJson,
  pinsAsStored,
  placeInPackage,
  readSource,
  type Source,
  sourceFrom,
  type StoredPin,
} from "../../../core/src";
import type { Change } from "../edit/edits";
import { Conflict } from "../edit/write";
import { groupBy } from "../group";
import { withNamedPackages } from "../inputs";
import { isLooser, loosestOf } from "../setting";
import { toJson } from "../terminal";
import type { SourceFile } from "./files";
import { type Need, reasonFor } from "./needs";
import { NO_PINS, type PinPlan } from "./plan";

export class PinStore {
  /** By the file that stores them, if some are new: its text, and all pins. */
  readonly #changed = new Map<string, { before: Source | undefined; pins: StoredPin[] }>();

  constructor(private readonly config: Config) {}

  /** Whether the file is a dependency's. */
  takes(filename: string): boolean {
    return packageOf(filename, this.config.root) !== undefined;
  }

  /** Each pin holds for its one site, so no other is loosened. */
  plan({ filename, source: { text } }: SourceFile, needs: readonly Need[]): PinPlan {
    const owner = configFor(withNamedPackages(this.config, [{ path: filename }]), filename);
    const { name, path } = placeInPackage(filename, owner.root) ?? { name: "", path: "" };
    const version = String(manifestOf(folderAround(filename, path)).version ?? "");
    const { before, pins } = this.#changed.get(owner.pinsFile) ?? storeOf(owner);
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
      this.#changed.set(owner.pinsFile, { before, pins });
    }
    const stored = new Set(pinned.map(({ site }) => site)).size;
    return { ...NO_PINS, pinned, stored, alreadyPinned };
  }

  changes(): Change[] {
    return [...this.#changed].map(([filename, { before, pins }]) => ({
      filename,
      before,
      after: sourceFrom(Buffer.from(`${toJson(pinsAsStored(pins))}\n`), filename),
    }));
  }
}

/** The config has read the pins already, so the file must still have just those. */
function storeOf({ pinsFile, pins }: Config): { before: Source | undefined; pins: StoredPin[] } {
  const before = existsSync(pinsFile) ? readSource(pinsFile) : undefined;
  const stored = before ? Object(parseJson(before.text, pinsFile)).pins : [];
  if (toJson(stored ?? null) !== toJson(pins)) throw new Conflict(pinsFile);
  return { before, pins: [...pins] };
}
