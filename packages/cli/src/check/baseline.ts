/** The baseline file: the opt-outs that a project has accepted. */
import { CHOICES } from "../../../babel-plugin/src/options";
import { parseJson } from "../../../bundlers/src/json";
import { problemIn, UsageError } from "../failure";
import { compareText, groupBy } from "../group";
import { GUARD_OPTIONS, type Guards, type Setting, spell } from "../setting";
import { isRecord, readStoredText, requireVersion } from "../stored";
import { shown, toJson } from "../terminal";

export const BASELINE_NAME = "ownkey-baseline.json";

/** Version 1 has the same fields, and does not list the calls of built-in methods. */
export const BASELINE_VERSION = 2;
const OPT_OUT = /^(loops|lookups)=(inherited|off) ([0-9a-f]{16})$/;

export interface OptOut extends Setting {
  /** From the baseline's folder, with forward slashes. */
  file: string;
  hash: string;
}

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
  optOuts: OptOut[];
}

/** Sorted and without positions, so that it changes only when an opt-out does. */
export function formatBaseline({ version, config, optOuts }: Baseline): string {
  const files = [...groupBy(optOuts, ({ file }) => file)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([file, inside]) => [file, inside.map((one) => `${spell(one)} ${one.hash}`).sort()]);
  return `${toJson({ version, config, files: Object.fromEntries(files) })}\n`;
}

export function readBaseline(path: string): Baseline {
  const text = readStoredText(path);
  let stored: unknown;
  try {
    stored = parseJson(text, path);
  } catch (error) {
    throw new UsageError(problemIn(path, error));
  }
  const invalid = (cause: string): UsageError =>
    new UsageError(`${shown(path)}: not a baseline: ${cause}.`);

  if (!isRecord(stored)) throw invalid("it must be an object");
  const version = requireVersion(stored, BASELINE_VERSION, shown(path));
  const { config, files } = stored;
  if (!isReach(config)) {
    throw invalid(
      '"config" must have valid "loops", "lookups", "include", "exclude" and "packages"',
    );
  }
  if (!isRecord(files)) throw invalid('"files" must be an object');
  const optOuts = Object.entries(files).flatMap(([file, list]) => {
    if (!isTextList(list)) throw invalid(`${JSON.stringify(file)} must have an array of strings`);
    return list.map((item) => {
      const [, option, value, hash] = OPT_OUT.exec(item) ?? [];
      if (!hash) throw invalid(`${JSON.stringify(item)} is not a setting and a hash`);
      return { file: file.replaceAll("\\", "/").normalize(), option, value, hash } as OptOut;
    });
  });
  return { version, config, optOuts };
}

function isReach(value: unknown): value is Reach {
  return (
    isRecord(value) &&
    GUARD_OPTIONS.every((name) => CHOICES[name].some((choice) => choice === value[name])) &&
    [value.include, value.exclude, value.packages].every(isTextList)
  );
}

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}
