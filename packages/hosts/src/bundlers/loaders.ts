/** What esbuild and Bun have in common: each file is read by a named loader. */
import type { Loader } from "esbuild";
import { SOURCE_EXTENSIONS } from "../../../core/src";

export const CODE_LOADERS: readonly (Loader | undefined)[] = ["js", "jsx", "ts", "tsx"];

/** Matches a source file, a file without an extension, and one with any of these endings. */
export function pathsWith(endings: readonly string[]): RegExp {
  // Both cases are spelt out, since older releases drop a filter's flags.
  const usual = SOURCE_EXTENSIONS.join("|").replace(/[a-z]/g, (c) => `[${c}${c.toUpperCase()}]`);
  const more = endings.filter(Boolean).map((ending) => `|${ending.replace(/[^\w-]/g, "[$&]")}$`);
  return new RegExp(`\\.(${usual})$|[/\\\\][^./\\\\]+$${more.join("")}`);
}
