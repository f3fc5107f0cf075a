/** `ownkey check`: fails when a project has more opt-outs than its baseline. */
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Config, isInside, PINS_NAME, portablePath, printable } from "../../../core/src";
import { EXIT, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { resolveInputs } from "../inputs";
import { guardsOf, survey, type Survey, type SurveyedSite } from "../scan/survey";
import { describeNotSeen } from "../scan/table";
import { type Loosening, REPORT_MODE, spell } from "../setting";
import { colorsFor, complain, note, plural, print, shown, shownAt } from "../terminal";
import { writeWhole } from "../write";
import {
  type Baseline,
  baselinePath,
  BASELINE_VERSION,
  formatBaseline,
  type OptOut,
  type Reach,
  readBaseline,
} from "./baseline";
import { compareOptOuts, compareConfigs } from "./compare";

export interface CheckFlags extends CommonFlags {
  baseline?: string;
  update?: boolean;
}

type PresentOptOut = OptOut & { description: string };

/** A folder that goes into report mode can add thousands. */
const MOST_SHOWN = 50;

/** What ownkey itself knows of a package is no opt-out of the project's. */
const ORIGINS = {
  comment: "a comment",
  config: "the config's overrides",
  pin: PINS_NAME,
  ownkey: "",
};

export function check(paths: string[], flags: CheckFlags): number {
  const config = configFrom(flags);
  const inputs = resolveInputs(paths.length ? paths : [config.root]);
  const path = baselinePath(config, flags);
  if (!flags.update && !existsSync(path)) {
    throw new UsageError(`there is no baseline at ${shown(path)}. Add --update to write it.`);
  }
  const baseline = existsSync(path) ? readBaseline(path) : undefined;

  const surveyed = survey(inputs, config, { onlyOptOuts: true });
  const { files, problems } = surveyed;
  if (problems.length) {
    const count = plural(problems.length, "file");
    complain(`${count} with an error could hide opt-outs. Fix or exclude what is named above.`);
    return EXIT.failed;
  }

  describeNotSeen(surveyed.notSeen).forEach(note);
  if (files.length === 0) {
    throw new UsageError('there is no file to check. See the paths, "include" and "exclude".');
  }

  // The baseline's entries outside the given paths are neither compared nor dropped.
  const folder = dirname(path);
  const isCovered = (name: string): boolean =>
    inputs.some((input) => isInside(input.path.normalize(), resolve(folder, name).normalize()));
  const found = baselineOf(surveyed, config, path);
  const present = {
    ...found,
    workspaces: new Map([
      ...[...(baseline?.workspaces ?? [])].filter(([name]) => !isCovered(name)),
      ...found.workspaces,
    ]),
  };
  const accepted = baseline?.optOuts ?? [];
  if (baseline && !flags.update) {
    const isListed = (site: SurveyedSite): boolean => baseline.version > 1 || !site.isBuiltinCall;
    const optOuts = accepted.filter(({ file }) => isCovered(file));
    const loosened = compareConfigs(baseline, present);
    return judge(optOuts, optOutsIn(files, folder, isListed), loosened);
  }

  const kept = accepted.filter(({ file }) => !isCovered(file));
  if (baseline?.version === 1 && paths.length > 0) {
    // It becomes version 2, which must also list the built-in calls outside the given paths.
    const all = survey(resolveInputs([config.root]), config, { onlyOptOuts: true }).files;
    const calls = optOutsIn(all, folder, (site) => site.isBuiltinCall);
    kept.push(...calls.filter(({ file, option }) => option !== "mode" && !isCovered(file)));
  }
  const optOuts = [...kept, ...found.optOuts];
  writeWhole(path, formatBaseline({ ...present, optOuts }));
  const before = baseline ? ` It had ${accepted.length}.` : "";
  print(`Wrote ${shown(path)} with ${plural(optOuts.length, "opt-out")}.${before}`);
  return EXIT.ok;
}

/** The baseline that accepts just what was surveyed, to be stored at `path`. */
export function baselineOf({ files, workspaces }: Survey, config: Config, path: string): Baseline {
  const folder = dirname(path);
  return {
    version: BASELINE_VERSION,
    config: reachOf(config),
    workspaces: new Map(
      [...workspaces].map((each) => [storedPath(folder, each.root), reachOf(each)]),
    ),
    optOuts: optOutsIn(files, folder, () => true),
  };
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

function optOutsIn(
  files: Survey["files"],
  folder: string,
  isListed: (site: SurveyedSite) => boolean,
): PresentOptOut[] {
  return files.flatMap(({ file, plainPath, sites }) =>
    sites.filter(isListed).flatMap((site) => {
      const { option, value, loosenedBy, status, hash = "" } = site;
      const optOut = (setting: Loosening, cause: string): PresentOptOut => ({
        ...setting,
        file: storedPath(folder, plainPath),
        hash,
        description: `${shownAt(file, site)}: new opt-out, ${spell(setting)}${cause}.`,
      });
      const origin = loosenedBy && ORIGINS[loosenedBy];
      return [
        ...(origin ? [optOut({ option, value } as Loosening, ` from ${origin}`)] : []),
        ...(status === "report-only" ? [optOut(REPORT_MODE, ", which guards nothing")] : []),
      ];
    }),
  );
}

/** macOS may spell an accent as two characters where Linux has one. */
function storedPath(folder: string, file: string): string {
  return portablePath(folder, file).normalize();
}

function reachOf(config: Config): Reach {
  return {
    ...guardsOf(config),
    include: [...(config.include?.globs ?? [])],
    exclude: [...(config.exclude?.globs ?? [])],
    packages: [...config.writtenPackages],
  };
}
