/** Classifies every site under some paths. `scan` prints the result and `check` compares it. */
import {
  type Config,
  isComponent,
  isDeclarations,
  LINE_BREAK,
  configFor,
  readSource,
  requestFor,
  type Settings,
  type Source,
  withDefaults,
  shortHash,
  type Site,
  sitesOf,
} from "../../../core/src";
import { problemIn, UsageError } from "../failure";
import { type Input, isScript, withNamedPackages } from "../inputs";
import { type Guards, isLooser, optionFor } from "../setting";
import { complain, shown, withProgress } from "../terminal";
import { findScripts } from "./find";

export interface SurveyedSite extends Pick<
  Site,
  "construct" | "line" | "column" | "isBuiltinCall"
> {
  /** "report-only" is a site that would be guarded if its file were not in report mode. */
  status: Site["status"] | "report-only";
  /** The option that governs the site, and its value there. */
  option: keyof Guards;
  value: Guards[keyof Guards];
  /** What made it looser than the setting of its file's config, if anything did. */
  loosenedBy?: "comment" | "config";
  /** Of the code at a loosened or report-only site. It does not depend on the line or the file. */
  hash?: string;
}

export interface Survey {
  files: { file: string; sites: SurveyedSite[] }[];
  problems: { file: string; message: string }[];
  /** The configs of workspaces that some script follows, excluded scripts too. */
  workspaces: Set<Config>;
}

/** How much of a line a site's hash covers, so that a minified file costs no more than another. */
const HASHED_REACH = 80;

/** `unwritten` has texts that count in place of those on disk. */
export function survey(
  inputs: readonly Input[],
  projectConfig: Config,
  unwritten?: ReadonlyMap<string, Source | undefined>,
): Survey {
  const stranger = inputs.find(
    ({ path, isFolder }) =>
      !isFolder && !isScript(path) && !isDeclarations(path) && !isComponent(path),
  );
  if (stranger) {
    throw new UsageError(`${shown(stranger.path)}: not a JavaScript or TypeScript file.`);
  }
  const config = withNamedPackages(projectConfig, inputs);
  const result: Survey = { files: [], problems: [], workspaces: new Set() };
  const onError = (file: string, error: unknown): void => {
    const message = problemIn(file, error);
    complain(message);
    result.problems.push({ file, message });
  };

  const scripts = findScripts(inputs, { ...config, packages: projectConfig.packages }, onError);
  for (const file of withProgress("Scanning", scripts)) {
    const nearest = configFor(config, file);
    if (nearest !== config) result.workspaces.add(nearest);
    const request = requestFor(config, file);
    if (!request) continue;
    try {
      const { text } = unwritten?.get(file) ?? readSource(file);
      const lines = text.split(LINE_BREAK);
      const [project, ofFile] = [guardsOf(nearest), withDefaults(request.options)];
      const sites = sitesOf(text, request).map((site) => assess(site, project, ofFile, lines));
      result.files.push({ file, sites });
    } catch (error) {
      onError(file, error);
    }
  }
  return result;
}

/** The project's own settings, before any override. */
export function guardsOf(config: Config): Guards {
  const { loops, lookups } = withDefaults(config.options);
  return { loops, lookups };
}

function assess(site: Site, project: Guards, ofFile: Settings, lines: string[]): SurveyedSite {
  const { construct, line, column, isBuiltinCall } = site;
  const option = optionFor(construct);
  const value = site.policy[option];
  const status =
    site.status === "guarded" && ofFile.mode === "report" ? "report-only" : site.status;
  const assessed: SurveyedSite = { construct, line, column, status, isBuiltinCall, option, value };
  if (status !== "proven" && isLooser(value, project[option])) {
    assessed.loosenedBy = value === ofFile[option] ? "config" : "comment";
  }
  if (assessed.loosenedBy || status === "report-only")
    assessed.hash = hashAt(lines[line - 1], column);
  return assessed;
}

function hashAt(line: string, column: number): string {
  const before = line.slice(Math.max(column - 1 - HASHED_REACH, 0), column - 1);
  const after = line.slice(column - 1, column - 1 + HASHED_REACH);
  return shortHash(`${before}\0${after}`.replace(/\s+/g, ""));
}
