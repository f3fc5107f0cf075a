/** The baseline file: the opt-outs that a project has accepted. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { CHOICES, parseJson, isObject, type Config, realPathOf } from "../../../core/src";
import { replace } from "../edit/write";
import { problemIn, UsageError } from "../failure";
import { compareText, groupBy } from "../group";
import { GUARD_OPTIONS, type Guards, type Loosening, spell } from "../setting";
import { readStored, requireVersion } from "../stored";
import { shown, toJson } from "../terminal";

export const BASELINE_NAME = "ownkey-baseline.json";

/** Version 1 lists no workspaces, no sites in report mode and no calls of built-in methods. */
export const BASELINE_VERSION = 2;
const OPT_OUT = /^((?:loops|lookups)=(?:inherited|minimal|off)|mode=report) ([0-9a-f]{16})$/;

export type OptOut = Loosening & {
  /** From the baseline's folder, with forward slashes. */
  file: string;
  hash: string;
};

/** What can opt out a whole project, or whole files. */
export interface Reach extends Guards {
  /** Empty when all files are included. */
  include: string[];
  exclude: string[];
  packages: string[];
}

export interface Baseline {
  version: number;
  config: Reach;
  /** By the folder of each workspace that has its own config. */
  workspaces: Map<string, Reach>;
  optOuts: OptOut[];
}

export function baselinePath({ root }: Config, { baseline }: { baseline?: string }): string {
  return realPathOf(resolve(baseline ?? join(root, BASELINE_NAME)));
}

/** The file as it was read. It need not exist. */
export interface BaselineFile {
  path: string;
  bytes?: Buffer;
  baseline?: Baseline;
}

export function openBaseline(path: string): BaselineFile {
  if (!existsSync(path)) return { path };
  const { text, bytes } = readStored(path);
  return { path, bytes, baseline: parseBaseline(text, path) };
}

/** Throws a `Conflict` if the file has changed since it was opened. */
export function writeBaseline({ path, bytes }: BaselineFile, baseline: Baseline): Promise<void> {
  return replace(path, bytes, Buffer.from(formatBaseline(baseline)));
}

/** Sorted and without positions, so that it changes only when an opt-out does. */
function formatBaseline({ version, config, workspaces, optOuts }: Baseline): string {
  const files = [...groupBy(optOuts, ({ file }) => file)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([file, inside]) => [file, inside.map((one) => `${spell(one)} ${one.hash}`).sort()]);
  const others = Object.fromEntries([...workspaces].sort(([a], [b]) => compareText(a, b)));
  const head = { version, config, ...(workspaces.size > 0 && { workspaces: others }) };
  return `${toJson({ ...head, files: Object.fromEntries(files) })}\n`;
}

function parseBaseline(text: string, path: string): Baseline {
  let stored: unknown;
  try {
    stored = parseJson(text, path);
  } catch (error) {
    throw new UsageError(problemIn(path, error));
  }
  const invalid = (cause: string): UsageError =>
    new UsageError(`${shown(path)}: not a baseline: ${cause}.`);

  if (!isObject(stored)) throw invalid("it must be an object");
  const version = requireVersion(stored, BASELINE_VERSION, shown(path));
  const { config, files, workspaces = {} } = stored;
  if (!isReach(config)) {
    throw invalid(
      '"config" must have valid "loops", "lookups", "include", "exclude" and "packages"',
    );
  }
  if (!isObject(workspaces) || !Object.values(workspaces).every(isReach)) {
    throw invalid('"workspaces" must give each folder the same keys as "config"');
  }
  if (!isObject(files)) throw invalid('"files" must be an object');
  const optOuts = Object.entries(files).flatMap(([file, list]) => {
    if (!isTextList(list)) throw invalid(`${JSON.stringify(file)} must have an array of strings`);
    return list.map((item) => {
      const [, setting, hash] = OPT_OUT.exec(item) ?? [];
      if (!hash) throw invalid(`${JSON.stringify(item)} is not a setting and a hash`);
      const [option, value] = setting.split("=");
      return { file: file.replaceAll("\\", "/").normalize(), option, value, hash } as OptOut;
    });
  });
  return {
    version,
    config,
    workspaces: new Map(Object.entries(workspaces) as [string, Reach][]),
    optOuts,
  };
}

function isReach(value: unknown): value is Reach {
  return (
    isObject(value) &&
    GUARD_OPTIONS.every((name) => CHOICES[name].some((choice) => choice === value[name])) &&
    [value.include, value.exclude, value.packages].every(isTextList)
  );
}

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}
