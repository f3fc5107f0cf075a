/** `ownkey check`: fails when a project has more opt-outs than its baseline. */
import { dirname, resolve } from "node:path";
import { type Config, isInside, printable } from "../../../core/src";
import {
  type Baseline,
  baselinePath,
  type OptOut,
  openBaseline,
  writeBaseline,
} from "../baseline/format";
import { baselineOf, optOutsIn, type PresentOptOut } from "../baseline/present";
import { Conflict } from "../edit/write";
import { EXIT, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { resolveInputs } from "../inputs";
import { ONLY_THE_CONFIG, survey, type Survey, type SurveyedSite } from "../survey/survey";
import { describeNotSeen } from "../survey/unseen";
import { colorsFor, complain, note, plural, print, shown } from "../terminal";
import { compareConfigs, compareOptOuts } from "./compare";

export interface CheckFlags extends CommonFlags {
  baseline?: string;
  update?: boolean;
}

/** What was surveyed. The baseline's entries outside it are neither compared nor dropped. */
interface Part {
  config: Config;
  /** Of the baseline. */
  path: string;
  surveyed: Survey;
  isWhole: boolean;
  covers(storedPath: string): boolean;
}

/** A folder that goes into report mode can add thousands. */
const MOST_SHOWN = 50;

export async function check(paths: string[], flags: CheckFlags): Promise<number> {
  const config = configFrom(flags);
  const inputs = resolveInputs(paths.length ? paths : [config.root]);
  const path = baselinePath(config, flags);
  const { baseline } = openBaseline(path);
  if (!flags.update && !baseline) {
    throw new UsageError(`there is no baseline at ${shown(path)}. Add --update to write it.`);
  }

  const surveyed = survey(inputs, config, { onlyOptOuts: true });
  if (surveyed.problems.length) {
    const count = plural(surveyed.problems.length, "file");
    complain(`${count} with an error could hide opt-outs. Fix or exclude what is named above.`);
    return EXIT.failed;
  }
  describeNotSeen(surveyed.notSeen).forEach(note);
  if (surveyed.files.length === 0) {
    throw new UsageError('there is no file to check. See the paths, "include" and "exclude".');
  }

  const covers = (name: string): boolean =>
    inputs.some((input) =>
      isInside(input.path.normalize(), resolve(dirname(path), name).normalize()),
    );
  const part = { config, path, surveyed, isWhole: paths.length === 0, covers };
  if (!baseline || flags.update) return update(part);
  const exitCode = compare(baseline, part);
  print(ONLY_THE_CONFIG);
  return exitCode;
}

/** The baseline with this part as it is now. */
function merged(
  baseline: Baseline | undefined,
  { config, path, surveyed, covers }: Part,
): Baseline {
  const found = baselineOf(surveyed, config, path);
  const workspaces = [...(baseline?.workspaces ?? [])].filter(([name]) => !covers(name));
  const optOuts = (baseline?.optOuts ?? []).filter(({ file }) => !covers(file));
  return {
    ...found,
    workspaces: new Map([...workspaces, ...found.workspaces]),
    optOuts: [...optOuts, ...found.optOuts],
  };
}

async function update(part: Part): Promise<number> {
  const { config, path, covers } = part;
  const stored = openBaseline(path);
  const next = merged(stored.baseline, part);
  if (stored.baseline?.version === 1 && !part.isWhole) {
    // It becomes version 2, which must also list the built-in calls outside the given paths.
    const all = survey(resolveInputs([config.root]), config, { onlyOptOuts: true }).files;
    const calls = optOutsIn(all, dirname(path), (site) => site.isBuiltinCall);
    next.optOuts.push(...calls.filter(({ file, option }) => option !== "mode" && !covers(file)));
  }
  try {
    await writeBaseline(stored, next);
  } catch (error) {
    // Another update came between. Ours goes on top of that.
    if (error instanceof Conflict) return update(part);
    throw error;
  }
  const before = stored.baseline ? ` It had ${stored.baseline.optOuts.length}.` : "";
  print(`Wrote ${shown(path)} with ${plural(next.optOuts.length, "opt-out")}.${before}`);
  return EXIT.ok;
}

function compare(baseline: Baseline, part: Part): number {
  const isListed = (site: SurveyedSite): boolean => baseline.version > 1 || !site.isBuiltinCall;
  return judge(
    baseline.optOuts.filter(({ file }) => part.covers(file)),
    optOutsIn(part.surveyed.files, dirname(part.path), isListed),
    compareConfigs(baseline, merged(baseline, part)),
  );
}

function judge(accepted: OptOut[], present: PresentOptOut[], loosened: string[]): number {
  const { red, green } = colorsFor(process.stdout);
  const { added, gone } = compareOptOuts(accepted, present);
  const state = `${plural(present.length, "opt-out")}, ${accepted.length} in the baseline`;
  if (added.length + loosened.length === 0) {
    const advice = gone.length ? " Run ownkey check --update to keep the gain." : "";
    print(`${green("Passed")}: ${state}.${advice}`);
    return EXIT.ok;
  }
  for (const change of loosened) print(printable(change));
  const reported = added.filter(({ option }) => option === "mode");
  const listed = [
    ...added.filter(({ option }) => option !== "mode"),
    ...reported.slice(0, MOST_SHOWN),
  ];
  for (const { description } of listed) print(description);
  if (reported.length > MOST_SHOWN)
    print(`And ${reported.length - MOST_SHOWN} more in report mode.`);
  print(`${red("Failed")}: ${state}. Undo the above, or accept it with ownkey check --update.`);
  return EXIT.failed;
}
