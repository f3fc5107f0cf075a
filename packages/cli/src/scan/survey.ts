/** Classifies every site under some paths. `scan` prints the result and `check` compares it. */
import { resolveOptions } from "../../../babel-plugin/src/options";
import { isComponent } from "../../../bundlers/src/components";
import { type Config, optionsFor } from "../../../bundlers/src/config";
import { isDeclarations } from "../../../bundlers/src/syntax";
import { problemIn, UsageError } from "../failure";
import { type Input, isScript, withNamedPackages } from "../inputs";
import { shortHash } from "../report/fingerprint";
import { type Guards, isLooser, optionFor, type Setting } from "../setting";
import { type Site, sitesOf } from "../sites";
import { readSource } from "../source";
import { complain, shown, withProgress } from "../terminal";
import { LINE_BREAK } from "../../../bundlers/src/text";
import { findScripts } from "./find";

export interface SurveyedSite extends Pick<
  Site,
  "construct" | "line" | "column" | "status" | "isBuiltinCall"
> {
  /** The option that governs the site, and its value there. */
  option: keyof Guards;
  value: Guards[keyof Guards];
  /** What made it looser than the project's own setting, if anything did. */
  loosenedBy?: "comment" | "config";
  /** Of the code at a loosened site. It does not depend on the site's line or file. */
  hash?: string;
}

export interface Survey {
  files: { file: string; sites: SurveyedSite[] }[];
  problems: { file: string; message: string }[];
}

/** How much of a line a site's hash covers, so that a minified file costs no more than another. */
const HASHED_REACH = 80;

export function survey(inputs: readonly Input[], projectConfig: Config): Survey {
  const stranger = inputs.find(
    ({ path, isFolder }) =>
      !isFolder && !isScript(path) && !isDeclarations(path) && !isComponent(path),
  );
  if (stranger) {
    throw new UsageError(`${shown(stranger.path)}: not a JavaScript or TypeScript file.`);
  }
  const config = withNamedPackages(projectConfig, inputs);
  const result: Survey = { files: [], problems: [] };
  const onError = (file: string, error: unknown): void => {
    const message = problemIn(file, error);
    complain(message);
    result.problems.push({ file, message });
  };

  const scripts = findScripts(inputs, { ...config, packages: projectConfig.packages }, onError);
  for (const file of withProgress("Scanning", scripts)) {
    const options = optionsFor(config, file);
    if (!options) continue;
    try {
      const { text } = readSource(file);
      const lines = text.split(LINE_BREAK);
      const [project, ofFile] = [guardsOf(config), resolveOptions(options)];
      const sites = sitesOf(text, file, options).map((site) =>
        assess(site, project, ofFile, lines),
      );
      result.files.push({ file, sites });
    } catch (error) {
      onError(file, error);
    }
  }
  return result;
}

/** The project's own settings, before any override. */
export function guardsOf(config: Config): Guards {
  const { loops, lookups } = resolveOptions(config.options);
  return { loops, lookups };
}

export function settingOf({ option, value }: SurveyedSite): Setting {
  return { option, value: value as Setting["value"] };
}

function assess(site: Site, project: Guards, ofFile: Guards, lines: string[]): SurveyedSite {
  const { construct, line, column, status, isBuiltinCall } = site;
  const option = optionFor(construct);
  const value = site.policy[option];
  const assessed = { construct, line, column, status, isBuiltinCall, option, value };
  if (status === "proven" || !isLooser(value, project[option])) return assessed;

  const text = lines[line - 1];
  const before = text.slice(Math.max(column - 1 - HASHED_REACH, 0), column - 1);
  const after = text.slice(column - 1, column - 1 + HASHED_REACH);
  return {
    ...assessed,
    loosenedBy: value === ofFile[option] ? "config" : "comment",
    hash: shortHash(`${before}\0${after}`.replace(/\s+/g, "")),
  };
}
