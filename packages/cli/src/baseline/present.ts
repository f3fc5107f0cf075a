/** The baseline that a project would get as it is now. */
import { dirname } from "node:path";
import { type Config, PINS_NAME, portablePath, type SetBy } from "../../../core/src";
import { guardsOf, type Loosening, REPORT_MODE, spell } from "../setting";
import type { Survey, SurveyedSite } from "../survey/survey";
import { shownAt } from "../terminal";
import { type Baseline, BASELINE_VERSION, type OptOut, type Reach } from "./format";

export type PresentOptOut = OptOut & { description: string };

/** What ownkey itself knows of a package is no opt-out of the project's. */
const ORIGINS: Partial<Record<SetBy, string>> = {
  comment: "a comment",
  config: "the config's overrides",
  pin: PINS_NAME,
};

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

export function optOutsIn(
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
