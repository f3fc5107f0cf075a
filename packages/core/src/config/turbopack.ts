/**
 * Turbopack names a file from its own root, which in a monorepo lies above the current folder, and
 * does not tell a plugin where that is. So the plugin is told what each start of a name stands for.
 */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { foldersUp, portablePath } from "../files/paths";

/** Unless it is configured, the root is the outermost folder with one of these. */
const ROOT_MARKS = [
  "pnpm-workspace.yaml",
  "pnpm-lock.yaml",
  "package-lock.json",
  "yarn.lock",
  "bun.lock",
];

/** As in `{ "apps/web": "/repo/apps/web", "packages": "/repo/packages" }`. */
export function turbopackFolders(cwd: string): Record<string, string> {
  const above = foldersUp(cwd).slice(1);
  const top = above.findLast((folder) => ROOT_MARKS.some((name) => existsSync(join(folder, name))));
  const beside = top === undefined ? [] : readdirSync(top, { withFileTypes: true });
  const folders = [
    ...above.toReversed().map((folder) => [portablePath(folder, cwd), cwd]),
    ...beside
      .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
      .map(({ name }) => [name, join(top ?? cwd, name)]),
  ];
  // A name that could start from the current folder does.
  return Object.fromEntries(folders.filter(([start]) => !existsSync(join(cwd, start))));
}
