/** The variables that put a command, and all that it starts, under watch. */
import { isAbsolute, join, resolve } from "node:path";
import { type CommonFlags, optionsFrom } from "../flags";

/** As it stands in NODE_OPTIONS. */
export const PRELOAD = `--require "${join(__dirname, "preload.js").replace(/["\\]/g, "\\$&")}"`;

export function environmentFor(report: string, flags: CommonFlags): NodeJS.ProcessEnv {
  const { NODE_OPTIONS = "", OWNKEY_OPTIONS, OWNKEY_CONFIG } = process.env;
  const options = optionsFrom({
    ...flags,
    ...(flags.include && { include: flags.include.map(anchored) }),
    ...(flags.exclude && { exclude: flags.exclude.map(anchored) }),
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
function anchored(written: string): string {
  const glob = written.replaceAll("\\", "/").replace(/\/$/, "");
  if (isAbsolute(glob)) return glob;
  const here = process
    .cwd()
    .replaceAll("\\", "/")
    .replace(/[[(){}*?+|]/g, "[$&]");
  return `${here.replace(/\/$/, "")}/${glob.includes("/") ? glob.replace(/^\.\//, "") : `**/${glob}`}`;
}
