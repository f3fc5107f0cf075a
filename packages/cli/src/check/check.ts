/** `ownkey check`: fails when a project has more opt-outs than its baseline. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Config } from "../../../bundlers/src/config";
import { EXIT, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { resolveInputs } from "../inputs";
import { isInside, portablePath, realPathOf } from "../paths";
import { guardsOf, settingOf, survey, type Survey } from "../scan/survey";
import { spell } from "../setting";
import { colorsFor, complain, plural, print, printable, shown, shownAt } from "../terminal";
import { writeWhole } from "../write";
import {
  type Baseline,
  BASELINE_NAME,
  BASELINE_VERSION,
  formatBaseline,
  type OptOut,
  type Reach,
  readBaseline,
} from "./baseline";
import { compareOptOuts, compareReach } from "./compare";

export interface CheckFlags extends CommonFlags {
  baseline?: string;
  update?: boolean;
}

interface PresentOptOut extends OptOut {
  description: string;
}

export function check(paths: string[], flags: CheckFlags): number {
  const config = configFrom(flags);
  const inputs = resolveInputs(paths.length ? paths : [config.root]);
  const path = realPathOf(resolve(flags.baseline ?? join(config.root, BASELINE_NAME)));
  if (!flags.update && !existsSync(path)) {
    throw new UsageError(`there is no baseline at ${shown(path)}. Add --update to write it.`);
  }
  const baseline = existsSync(path) ? readBaseline(path) : undefined;

  const { files, problems } = survey(inputs, config);
  if (problems.length) {
    const count = plural(problems.length, "file");
    complain(`${count} with an error could hide opt-outs. Fix or exclude what is named above.`);
    return EXIT.failed;
  }

  if (files.length === 0) {
    throw new UsageError('there is no file to check. See the paths, "include" and "exclude".');
  }

  // Entries for files outside the given paths neither pay for anything nor get dropped.
  const folder = dirname(path);
  const isCovered = ({ file }: OptOut): boolean =>
    inputs.some((input) => isInside(input.path.normalize(), resolve(folder, file).normalize()));
  // Only an update of the whole project can say what every file has under the newest version.
  const isRewritten = !baseline || (flags.update && paths.length === 0);
  const version = isRewritten ? BASELINE_VERSION : baseline.version;
  const present = optOutsIn(files, folder, version);
  const accepted = baseline?.optOuts ?? [];
  if (baseline && !flags.update) {
    return judge({ ...baseline, optOuts: accepted.filter(isCovered) }, present, reachOf(config));
  }

  const optOuts = [...accepted.filter((optOut) => !isCovered(optOut)), ...present];
  writeWhole(path, formatBaseline({ version, config: reachOf(config), optOuts }));
  const before = baseline ? ` It had ${accepted.length}.` : "";
  print(`Wrote ${shown(path)} with ${plural(optOuts.length, "opt-out")}.${before}`);
  return EXIT.ok;
}

function judge(baseline: Baseline, present: PresentOptOut[], reach: Reach): number {
  const { red, green } = colorsFor(process.stdout);
  const { added, gone } = compareOptOuts(baseline.optOuts, present);
  const loosened = compareReach(baseline.config, reach);
  const state = `${plural(present.length, "opt-out")}, ${baseline.optOuts.length} in the baseline`;
  if (added.length + loosened.length === 0) {
    const advice = gone.length ? " Run ownkey check --update to keep the gain." : "";
    print(`${green("Passed")}: ${state}.${advice}`);
    return EXIT.ok;
  }
  for (const change of loosened) print(`The config guards less: ${printable(change)}.`);
  for (const { description } of added) print(description);
  print(`${red("Failed")}: ${state}. Undo the above, or accept it with ownkey check --update.`);
  return EXIT.failed;
}

function optOutsIn(files: Survey["files"], folder: string, version: number): PresentOptOut[] {
  return files.flatMap(({ file, sites }) =>
    sites.flatMap((site) => {
      if (site.hash === undefined || (site.isBuiltinCall && version < 2)) return [];
      const setting = settingOf(site);
      const origin = site.loosenedBy === "comment" ? "a comment" : "the config's overrides";
      return {
        ...setting,
        // macOS may spell an accent as two characters where Linux has one.
        file: portablePath(folder, file).normalize(),
        hash: site.hash,
        description: `${shownAt(file, site)}: new opt-out, ${spell(setting)} from ${origin}.`,
      };
    }),
  );
}

function reachOf(config: Config): Reach {
  return {
    ...guardsOf(config),
    include: [...(config.include?.globs ?? [])],
    exclude: [...(config.exclude?.globs ?? [])],
    packages: [...config.packages],
  };
}
