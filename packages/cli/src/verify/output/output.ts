/** `ownkey verify <paths>`: judges the files that a build wrote. */
import type { Config } from "../../../../core/src";
import type { Input } from "../../inputs";
import { combined, type Verdict } from "../verdict";

export function verifyOutput(inputs: readonly Input[], config: Config): Verdict {
  const why = `This release cannot read what was built from ${config.root}.`;
  return combined([{ doubts: inputs.map(({ path }) => ({ subject: path, why })) }]);
}
