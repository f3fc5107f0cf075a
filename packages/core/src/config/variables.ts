/** Names a variable that overrules the config. One that was left behind would turn guards off unseen. */
import { checksumOf } from "../hash";
import { isInSession } from "../report/session";
import { warn } from "../report/warn";
import { optionsFromEnvironment } from "./config";

/** Once, for this process and all that it starts. */
export function warnOfVariables(): void {
  if (!isInSession) takeWarnings().forEach(warn);
}

/** For a command that sets the variables itself. */
export function acceptVariables(): void {
  takeWarnings();
}

/** Those not yet given. Children and Workers inherit the mark along with the variables. */
function takeWarnings(): string[] {
  const { env } = process;
  const warnings: string[] = [];
  if (env.OWNKEY_MODE === "report") {
    warnings.push("OWNKEY_MODE=report is set, so nothing is guarded. Unset it to enforce.");
  }
  const options = optionsFromEnvironment();
  if (Object.keys(options).length > 0) {
    warnings.push(`OWNKEY_OPTIONS is set, and overrules the config: ${JSON.stringify(options)}`);
  }
  if (warnings.length === 0) return [];
  const mark = checksumOf(...warnings);
  if (env.OWNKEY_WARNED === mark) return [];
  env.OWNKEY_WARNED = mark;
  return warnings;
}
