/** Checks options, and says where the first mistake in them is. */
import { failure } from "./errors";
import { alternativesOf } from "./globs";
import { CHOICES, type Choices, type Compiler, COMPILERS } from "./options";
import { WITH_DEPENDENCIES } from "./packages";

/** The keys and indices that lead to a value. */
export type JsonPath = readonly (string | number)[];

export interface Problem {
  path: JsonPath;
  cause: string;
}

type Check = (value: unknown, path: JsonPath) => Problem | undefined;
type Shape = Record<string, Check>;

const PACKAGE_NAME = /^(@[^@/\\\s]+\/)?[^@/\\\s.][^@/\\\s]*$/;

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

/** An object of this shape that must have the key `required`. */
const objectWith =
  (required: string, shape: Shape): Check =>
  (value, path) =>
    checkObject(value, shape, path) ??
    shape[required]((value as Record<string, unknown>)[required], [...path, required]);

const globs = must((value) => [value].flat().every(isText), "a glob or an array of globs");

/** Whether `value` lists names as they stand before a call's parentheses: `send`, or `bridge.send`. */
function isNameList(value: unknown): boolean {
  const NAME = /^[\w$\P{ASCII}]+(\.[\w$\P{ASCII}]+)*$/u;
  return Array.isArray(value) && value.every((name) => typeof name === "string" && NAME.test(name));
}

function isParserPlugin(value: unknown): boolean {
  if (!Array.isArray(value)) return isText(value);
  return value.length === 2 && isText(value[0]) && isObject(value[1]);
}

const packageEntry = must(
  (value) =>
    typeof value === "string" &&
    alternativesOf(value.replace(/^!/, "")).every((each) => PACKAGE_NAME.test(each)),
  'the name of a package or a pattern, such as "minimist", "@scope/*" or "!core-js"',
);

/** A plugin cannot read what a package depends on. */
const withoutDependencies = must(
  (value) => !String(value).endsWith(WITH_DEPENDENCIES),
  'given through loadOptions() or the Babel plugin\'s "config", since it ends in "..."',
);

const packagesOf = (check: Check): Check => arrayOf(check, "an array of package names");

const CHOICE_OPTIONS: Shape = Object.fromEntries(
  (Object.keys(CHOICES) as (keyof Choices)[]).map((name): [string, Check] => [
    name,
    (value, path) => {
      const cause = invalidValue(name, value);
      return cause === undefined ? undefined : { path, cause };
    },
  ]),
);

const OPTIONS: Shape = {
  ...CHOICE_OPTIONS,
  senders: must(isNameList, 'an array of function names, such as ["runInBrowser"]'),
  include: globs,
  exclude: globs,
  overrides: arrayOf(
    objectWith("files", { files: globs, ...CHOICE_OPTIONS }),
    'an array of objects with "files"',
  ),
  packages: packagesOf(
    (value, path) => packageEntry(value, path) ?? withoutDependencies(value, path),
  ),
};

const count = must(
  (value) => Number.isSafeInteger(value) && (value as number) > 0,
  "a number from 1",
);

const absolutePath = must(
  (value) => typeof value === "string" && /^([A-Za-z]:)?[/\\]/.test(value),
  "an absolute path",
);

const { loops, lookups, order } = CHOICE_OPTIONS;

const PLUGIN_OPTIONS: Shape = {
  ...OPTIONS,
  root: absolutePath,
  workspaces: arrayOf(
    objectWith("root", { ...OPTIONS, root: absolutePath }),
    'an array of objects with "root"',
  ),
  sites: arrayOf(
    objectWith("line", { file: absolutePath, line: count, column: count, loops, lookups, order }),
    'an array of objects with "line"',
  ),
  folders: must(
    (value) => isObject(value) && Object.values(value).every(isText),
    "an object of paths",
  ),
  runtime: absolutePath,
  cacheKey: must(isText, "a string"),
};

const PROJECT_OPTIONS: Shape = {
  ...OPTIONS,
  packages: packagesOf(packageEntry),
  compiler: must(
    (value) => COMPILERS.includes(value as Compiler),
    `one of: ${COMPILERS.join(", ")}`,
  ),
  parserPlugins: arrayOf(
    must(isParserPlugin, 'a name such as "doExpressions", or an array of a name and its options'),
    "an array of plugins of Babel's parser",
  ),
};

const CONFIG_FILE: Shape = {
  $schema: must(isText, "a path or URL"),
  version: must((value) => value === 1, "1. A later version needs a later release of ownkey"),
  ...PROJECT_OPTIONS,
};

const SHAPES = { plugin: PLUGIN_OPTIONS, project: PROJECT_OPTIONS };

/** Returns `options`, or throws for the first mistake in them. `origin` starts the message. */
export function checked<Given>(options: Given, kind: keyof typeof SHAPES, origin = ""): Given {
  const problem = checkObject(options, SHAPES[kind], []);
  if (problem) throw failure(origin + problem.cause);
  return options;
}

export function checkConfigFile(value: unknown): Problem | undefined {
  // Another version may have other keys, so its number is the thing to complain about.
  const version = (value as { version?: unknown } | null)?.version ?? 1;
  return CONFIG_FILE.version(version, ["version"]) ?? checkObject(value, CONFIG_FILE, []);
}

export function unknownOption(name: string, valid: readonly string[]): string {
  return `unknown option ${JSON.stringify(name)}. Valid options: ${valid.join(", ")}.`;
}

/** Says why `value` is not one of the option's choices, if it is not. */
export function invalidValue(name: keyof Choices, value: unknown): string | undefined {
  const valid: readonly unknown[] = CHOICES[name];
  if (valid.includes(value)) return undefined;
  return `invalid value ${JSON.stringify(value)} for "${name}". Valid values: ${valid.join(", ")}.`;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function checkObject(value: unknown, shape: Shape, path: JsonPath): Problem | undefined {
  if (!isObject(value)) return { path, cause: `${label(path)} must be an object.` };
  const unknown = Object.keys(value).find((name) => !Object.hasOwn(shape, name));
  if (unknown !== undefined) {
    return { path: [...path, unknown], cause: unknownOption(unknown, Object.keys(shape)) };
  }
  return Object.keys(shape)
    .filter((name) => Object.hasOwn(value, name) && value[name] !== undefined)
    .map((name) => shape[name](value[name], [...path, name]))
    .find(Boolean);
}

function label(path: JsonPath): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
  return path.length === 0 ? "the options" : `"${steps.join("").slice(1)}"`;
}
