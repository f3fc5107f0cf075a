/** The variables that put a command, and all that it starts, under watch. */
import { resolve } from "node:path";
import { anchored, entryFile } from "../../../core/src";
import { type CommonFlags, optionsFrom } from "../flags";

/** As it stands in NODE_OPTIONS. */
export const PRELOAD = `--require "${entryFile("watch").replace(/["\\]/g, "\\$&")}"`;

export function environmentFor(report: string, flags: CommonFlags): NodeJS.ProcessEnv {
  const { NODE_OPTIONS = "", OWNKEY_OPTIONS, OWNKEY_CONFIG } = process.env;
  const options = optionsFrom({
    ...flags,
    ...(flags.include && { include: fromHere(flags.include) }),
    ...(flags.exclude && { exclude: fromHere(flags.exclude) }),
  });
  return {
    ...process.env,
    NODE_OPTIONS: `${NODE_OPTIONS} ${PRELOAD}`.trimStart(),
    OWNKEY_MODE: "report",
    OWNKEY_OPTIONS: JSON.stringify({ ...JSON.parse(OWNKEY_OPTIONS || "{}"), ...options }),
    OWNKEY_CONFIG: OWNKEY_CONFIG && resolve(OWNKEY_CONFIG),
    OWNKEY_REPORT: report,
    OWNKEY_ROOT: process.cwd(),
  };
}

/** A child may start in another folder, so a glob must not depend on the current one. */
function fromHere(globs: string[]): string[] {
  return anchored({ globs, base: process.cwd() });
}
