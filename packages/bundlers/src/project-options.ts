/** What ownkey.config.json and the bundler plugins accept, and its validation. */
import {
  CHOICES,
  invalidValue,
  isNameList,
  type Options,
  SENDERS_EXPECTED,
  unknownOption,
} from "../../babel-plugin/src/options";
import type { JsonPath } from "./json";

export const COMPILERS = ["auto", "babel", "swc"] as const;
export type Compiler = (typeof COMPILERS)[number];

/** The options that decide how one file is rewritten. */
export type FileOptions = Omit<Options, "include" | "exclude">;

export interface Override extends Omit<FileOptions, "senders"> {
  /** Globs. The override applies to the files that match one. */
  files: string | readonly string[];
}

export interface ProjectOptions extends Options {
  /** The twin to drive. `"auto"`, the default, is SWC if a supported one is installed. */
  compiler?: Compiler;
  /** Names of dependencies to transform. All others are left alone. */
  packages?: readonly string[];
  /** Options for some files. Later entries win. */
  overrides?: readonly Override[];
}

export interface Problem {
  path: JsonPath;
  cause: string;
}

type Check = (value: unknown, path: JsonPath) => Problem | undefined;
type Shape = Record<string, Check>;

export const PACKAGE_NAME = /^(@[^@/\\*\s]+\/)?[^@/\\*\s.][^@/\\*\s]*$/;

const isText = (value: unknown): boolean => typeof value === "string" && value !== "";

const must =
  (holds: (value: unknown) => boolean, expected: string): Check =>
  (value, path) =>
    holds(value) ? undefined : { path, cause: `${label(path)} must be ${expected}.` };

const arrayOf =
  (check: Check, expected: string): Check =>
  (value, path) =>
    Array.isArray(value)
      ? value.map((item, index) => check(item, [...path, index])).find(Boolean)
      : must(Array.isArray, expected)(value, path);

const globs = must((value) => [value].flat().every(isText), "a glob or an array of globs");

const FILE_OPTIONS: Shape = Object.fromEntries(
  (Object.keys(CHOICES) as (keyof typeof CHOICES)[]).map((name): [string, Check] => [
    name,
    (value, path) => {
      const cause = invalidValue(name, value);
      return cause === undefined ? undefined : { path, cause };
    },
  ]),
);

const PROJECT_OPTIONS: Shape = {
  ...FILE_OPTIONS,
  senders: must(isNameList, SENDERS_EXPECTED),
  include: globs,
  exclude: globs,
  compiler: must(
    (value) => COMPILERS.includes(value as Compiler),
    `one of: ${COMPILERS.join(", ")}`,
  ),
  packages: arrayOf(
    must(
      (value) => typeof value === "string" && PACKAGE_NAME.test(value),
      'the name of a package, such as "minimist" or "@scope/name"',
    ),
    "an array of package names",
  ),
  overrides: arrayOf(
    (value, path) =>
      checkObject(value, { files: globs, ...FILE_OPTIONS }, path) ??
      globs((value as Partial<Override>).files, [...path, "files"]),
    'an array of objects with "files"',
  ),
};

const CONFIG_FILE: Shape = {
  $schema: must(isText, "a path or URL"),
  version: must((value) => value === 1, "1. A later version needs a later release of ownkey"),
  ...PROJECT_OPTIONS,
};

export function checkOptions(value: unknown): Problem | undefined {
  return checkObject(value, PROJECT_OPTIONS, []);
}

export function checkConfigFile(value: unknown): Problem | undefined {
  // Another version may have other keys, so its number is the thing to complain about.
  const version = (value as { version?: unknown } | null)?.version ?? 1;
  return CONFIG_FILE.version(version, ["version"]) ?? checkObject(value, CONFIG_FILE, []);
}

function checkObject(value: unknown, shape: Shape, path: JsonPath): Problem | undefined {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return { path, cause: `${label(path)} must be an object.` };
  }
  for (const [name, given] of Object.entries(value)) {
    if (!Object.hasOwn(shape, name)) {
      return { path: [...path, name], cause: unknownOption(name, Object.keys(shape)) };
    }
    const problem = given === undefined ? undefined : shape[name](given, [...path, name]);
    if (problem) return problem;
  }
  return undefined;
}

function label(path: JsonPath): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
  return path.length === 0 ? "the options" : `"${steps.join("").slice(1)}"`;
}
