/** Classifies every site under some paths. `scan` prints the result and `check` compares it. */
import { join } from "node:path";
import {
  type CompileRequest,
  type Config,
  endOfSite,
  lightened,
  inspect,
  type InspectedSite as Site,
  LINE_BREAK,
  configFor,
  placeInPackage,
  type Position,
  readSource,
  requestFor,
  type Settings,
  mayHaveOverrides,
  withDefaults,
  shortHash,
} from "../../../core/src";
import type { Change } from "../edit/edits";
import { problemIn } from "../failure";
import { type Input, isScript, withNamedPackages } from "../inputs";
import { type Guards, isLooser, optionFor } from "../setting";
import { complain, withProgress } from "../terminal";
import { findScripts, requireCode } from "./find";
import { isOtherLanguage, type NotSeen, unseenPartOf } from "./unseen";

export interface SurveyedSite extends Pick<Site, "construct" | "isBuiltinCall">, Position {
  /** The position after its key, or after a loop's subject. */
  end: Position;
  /** "report-only" is a site that would be guarded if its file were not in report mode. */
  status: Site["status"] | "report-only";
  /** The option that governs the site, and its value there. */
  option: keyof Guards;
  value: Guards[keyof Guards];
  /** What made it looser than the setting of its file's config, if anything did. */
  loosenedBy?: Site["setBy"];
  /** Of the code at a loosened or report-only site. It does not depend on the line or the file. */
  hash?: string;
}

export interface Survey {
  /** `plainPath` is where npm would have put a dependency's file, and is the same on any machine. */
  files: { file: string; plainPath: string; sites: SurveyedSite[] }[];
  problems: { file: string; message: string }[];
  /** Files that a build leaves as they are, with a warning. */
  unguarded: { file: string; message: string }[];
  /** Code that only a bundler sees. */
  notSeen: NotSeen[];
  /** The configs of workspaces that some script follows, excluded scripts too. */
  workspaces: Set<Config>;
}

/** What `scan` and `check` end with. Neither knows whether a build has ownkey in it. */
export const ONLY_THE_CONFIG =
  "This describes the config. To see what a build or a process really guards, run ownkey verify.";

/** How much of a line a site's hash covers, so that a minified file costs no more than another. */
const HASHED_REACH = 80;

interface Scope {
  /** Texts that count in place of those on disk. */
  unwritten?: readonly Change[];
  /** Leaves out the files that a pattern selects, unless they may have an opt-out. They can be very many. */
  onlyOptOuts?: boolean;
}

export function survey(
  inputs: readonly Input[],
  projectConfig: Config,
  { unwritten = [], onlyOptOuts }: Scope = {},
): Survey {
  requireCode(inputs);
  const config = withNamedPackages(projectConfig, inputs);
  const result: Survey = {
    files: [],
    problems: [],
    unguarded: [],
    notSeen: [],
    workspaces: new Set(),
  };
  const onError = (file: string, error: unknown): void => {
    const message = problemIn(file, error);
    complain(message);
    result.problems.push({ file, message });
  };

  const edited = new Map(unwritten.map(({ filename, after }) => [filename, after]));
  const scripts = findScripts(inputs, { ...config, packages: projectConfig.packages }, onError);
  for (const file of withProgress("Scanning", scripts)) {
    const nearest = configFor(config, file);
    if (nearest !== config) result.workspaces.add(nearest);
    const request = requestFor(config, file);
    if (!request) continue;
    const isByPattern = request.dependency?.isByPattern;
    try {
      const { text } = edited.get(file) ?? readSource(file);
      const part = isScript(file) ? undefined : unseenPartOf(file, text);
      if (part && !isByPattern) result.notSeen.push({ file, part });
      if (isOtherLanguage(file)) continue;
      const usual = withDefaults(isByPattern ? lightened(nearest.options) : nearest.options);
      if (onlyOptOuts && isByPattern && !mayOptOut(text, request, usual)) continue;
      const place = placeInPackage(file, nearest.root);
      const plainPath = place ? join(config.root, "node_modules", place.name, place.path) : file;
      result.files.push({ file, plainPath, sites: assess(text, request, usual) });
    } catch (error) {
      if (isByPattern) result.unguarded.push({ file, message: problemIn(file, error) });
      else onError(file, error);
    }
  }
  return result;
}

function mayOptOut(
  text: string,
  { options, dependency }: CompileRequest,
  usual: Settings,
): boolean {
  const { loops, lookups, mode } = withDefaults(options);
  const isUsual = loops === usual.loops && lookups === usual.lookups && mode === "enforce";
  return !isUsual || Boolean(dependency?.pins.length) || mayHaveOverrides(text);
}

/** `usual` is what the file would get without an override. */
function assess(text: string, request: CompileRequest, usual: Guards): SurveyedSite[] {
  const lines = text.split(LINE_BREAK);
  const ofFile = withDefaults(request.options);
  return inspect(text, request).sites.map((site) => {
    const { construct, line, column, isBuiltinCall } = site;
    const option = optionFor(construct);
    const value = site.policy[option];
    const isReported = site.status === "guarded" && ofFile.mode === "report";
    const status = isReported ? "report-only" : site.status;
    // A comment that repeats what the config says loosens nothing.
    const setBy = site.setBy === "comment" && value === ofFile[option] ? "config" : site.setBy;
    const loosenedBy = status !== "proven" && isLooser(value, usual[option]) ? setBy : undefined;
    const hash = loosenedBy || isReported ? hashAt(lines[line - 1], column) : undefined;
    const end = endOfSite(site);
    return { construct, line, column, end, isBuiltinCall, status, option, value, loosenedBy, hash };
  });
}

function hashAt(line: string, column: number): string {
  const before = line.slice(Math.max(column - 1 - HASHED_REACH, 0), column - 1);
  const after = line.slice(column - 1, column - 1 + HASHED_REACH);
  return shortHash(`${before}\0${after}`.replace(/\s+/g, ""));
}
