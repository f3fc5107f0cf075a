/** Finds the source of a built file that has no map because it was copied as it is. */
import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { filesUnder, folderOfPackage, isInside } from "../../../../core/src";
import { groupBy } from "../../group";
import type { Input } from "../../inputs";
import type { Sources } from "../judge/sources";

/** Next.js adds these to each build as they are, for browsers without modules. */
const POLYFILLS = join("dist", "build", "polyfills");

export class Originals {
  private bySize: Map<number, string[]> | undefined;

  constructor(
    private readonly sources: Sources,
    private readonly outputs: readonly Input[],
  ) {}

  of(file: string): string | undefined {
    this.bySize ??= groupBy(this.candidates(), (each) => statSync(each).size);
    const bytes = readFileSync(file);
    const same = this.bySize.get(bytes.length)?.filter((each) => readFileSync(each).equals(bytes));
    // Other builds have copies too, which are newer than the original.
    same?.sort((a, b) => statSync(a).mtimeMs - statSync(b).mtimeMs);
    return same?.find((each) => basename(each) === basename(file)) ?? same?.[0];
  }

  /** The project's own scripts. */
  get own(): string[] {
    return this.sources.own.filter(
      (file) => !this.outputs.some(({ path }) => isInside(path, file)),
    );
  }

  /** Whether an original is a part of the build tool, as a bundler's runtime is. */
  isTools(original: string): boolean {
    return original.includes(join("next", POLYFILLS));
  }

  private candidates(): string[] {
    const next = folderOfPackage("next", this.sources.config.root);
    return [...this.own, ...(next ? filesUnder(join(next, POLYFILLS), () => false) : [])];
  }
}
