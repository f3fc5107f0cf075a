/**
 * Scripts such as `NODE_OPTIONS=--experimental-vm-modules jest` drop the preload, and a run would
 * find nothing. A `node` at the front of the PATH puts it back. Windows has no such shim.
 */
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { PRELOAD } from "./environment";

/** Calls `use` with an environment that has the shim, for as long as it runs. */
export async function withShim<Result>(
  env: NodeJS.ProcessEnv,
  use: (env: NodeJS.ProcessEnv) => Promise<Result>,
): Promise<Result> {
  const { PATH = "" } = env;
  if (process.platform === "win32" || !leadsToThisNode(PATH)) return use(env);
  const folder = mkdtempSync(join(tmpdir(), "ownkey-run-"));
  try {
    writeFileSync(join(folder, "node"), script(), { mode: 0o755 });
    return await use({ ...env, PATH: folder + delimiter + PATH });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Any other `node` may be a version manager's, which must keep its choice. */
function leadsToThisNode(path: string): boolean {
  const candidates = path.split(delimiter).map((folder) => join(folder, "node"));
  const first = candidates.find((file) => existsSync(file));
  return first !== undefined && realpathSync(first) === realpathSync(process.execPath);
}

function script(): string {
  return `#!/bin/sh
preload=${quoteForShell(PRELOAD)}
case $NODE_OPTIONS in *"$preload"*) ;; *) export NODE_OPTIONS="$NODE_OPTIONS $preload" ;; esac
exec ${quoteForShell(process.execPath)} "$@"
`;
}

export function quoteForShell(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
