/** Finds the source of a built file that has no map because it was copied as it is. */
import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { filesUnder, folderOfPackage, isInside, isSourceFile } from "../../../../core/src";
import { groupBy } from "../../group";
import { type Input, SKIPPED_NAMES } from "../../inputs";

/** Where packages keep the scripts that their builds copy. */
const COPIED_BY = { next: "dist/build/polyfills" };

export class Originals {
  private bySize: Map<number, string[]> | undefined;

  constructor(
    private readonly root: string,
    private readonly outputs: readonly Input[],
  ) {}

  of(file: string): string | undefined {
    this.bySize ??= groupBy(this.candidates(), (each) => statSync(each).size);
    const bytes = readFileSync(file);
    const same = this.bySize.get(bytes.length)?.filter((each) => readFileSync(each).equals(bytes));
    return same?.find((each) => basename(each) === basename(file)) ?? same?.[0];
  }

  /** The project's own scripts. */
  get own(): string[] {
    return filesUnder(
      this.root,
      (name) => !SKIPPED_NAMES.has(name) && !name.startsWith("."),
    ).filter(
      (file) => isSourceFile(file) && !this.outputs.some(({ path }) => isInside(path, file)),
    );
  }

  private candidates(): string[] {
    const copied = Object.entries(COPIED_BY).flatMap(([name, path]) => {
      const folder = folderOfPackage(name, this.root);
      return folder ? filesUnder(join(folder, path), () => false) : [];
    });
    return [...this.own, ...copied];
  }
}
