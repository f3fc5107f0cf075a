/** Keeps a file passing its project's Prettier check. */
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { foldersUp, manifestOf } from "../../../core/src";
import { applyEdits } from "../edit/edits";
import type { Mending } from "./file";

/** What Prettier 2 and 3 have in common. */
interface Prettier {
  resolveConfig(file: string, options: { editorconfig: boolean }): Promise<object | null>;
  format(text: string, options: object): string | Promise<string>;
}

/** Prettier does not always leave its own output as it is. */
const MOST_PASSES = 3;

/** A file that Prettier left as it was has nothing for it to change but the mends. */
export async function formatted(mending: Mending): Promise<Mending> {
  const { filename, before, after } = mending;
  // A code page's text cannot be written anew.
  if (after === before || after.lossy) return mending;
  try {
    const prettier = prettierFor(filename);
    const config = await prettier.resolveConfig(filename, { editorconfig: true });
    const format = async (text: string): Promise<string> =>
      prettier.format(text, { ...config, filepath: filename });
    if ((await format(before.text)) !== before.text) return mending;

    let [text, previous] = [after.text, ""];
    for (let pass = 0; pass < MOST_PASSES && text !== previous; pass++)
      [previous, text] = [text, await format(text)];
    return { ...mending, after: applyEdits(after, [{ start: 0, end: after.text.length, text }]) };
  } catch {
    // There is no Prettier, or it cannot read the file or its config. So there is no check to pass.
    return mending;
  }
}

/** The project's own. One that only has a config gets the copy that is installed beside ownkey. */
function prettierFor(filename: string): Prettier {
  const isConfigured = (folder: string): boolean =>
    "prettier" in manifestOf(folder) ||
    readdirSync(folder).some((name) => /^(\.prettierrc|prettier\.config\.)/.test(name));
  const load = createRequire(filename);
  try {
    return load("prettier");
  } catch (error) {
    if (![...foldersUp(dirname(filename))].some(isConfigured)) throw error;
    return createRequire(__filename)("prettier");
  }
}
