/** The options, their defaults and their validation. */

/** The valid values of each option. The first is the default. */
export const CHOICES = {
  loops: ["own", "inherited", "off"],
  lookups: ["inherited", "own", "off"],
  order: ["standard", "sorted"],
  mode: ["enforce", "report"],
  helpers: ["inline", "import"],
} as const;

const LIST_OPTIONS = ["senders", "include", "exclude"] as const;

/** What `senders` must be, in the words of an error. */
export const SENDERS_EXPECTED = 'an array of function names, such as ["runInBrowser"]';

type Choices = { -readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

/** The options that a comment can override. */
export type Policy = Pick<Choices, "loops" | "lookups" | "order">;

/** The options as users write them. */
export interface Options extends Partial<Choices> {
  /** More functions that turn the function they are given into text, as `page.evaluate` does. */
  senders?: readonly string[];
  /** Globs. When given, only files that match one are transformed. */
  include?: string | readonly string[];
  /** Globs. Files that match one are left alone. */
  exclude?: string | readonly string[];
}

export interface Settings extends Choices {
  senders: readonly string[];
  include: readonly string[] | undefined;
  exclude: readonly string[] | undefined;
}

/** Checks users' options and fills in the defaults. */
export function resolveOptions(options: unknown = {}): Settings {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new Error("ownkey: the options must be an object.");
  }
  const given = new Map<string, unknown>(Object.entries(options));
  const names: string[] = [...Object.keys(CHOICES), ...LIST_OPTIONS];
  for (const name of given.keys()) {
    if (!names.includes(name)) throw new Error(`ownkey: ${unknownOption(name, names)}`);
  }

  function choice<Name extends keyof Choices>(name: Name): Choices[Name] {
    const value = given.get(name) === undefined ? CHOICES[name][0] : given.get(name);
    const problem = invalidValue(name, value);
    if (problem) throw new Error(`ownkey: ${problem}`);
    return value as Choices[Name];
  }

  function globs(name: string): string[] | undefined {
    if (given.get(name) === undefined) return undefined;
    const list: unknown[] = [given.get(name)].flat();
    if (list.every((glob): glob is string => typeof glob === "string" && glob !== "")) return list;
    throw new Error(`ownkey: "${name}" must be a glob or an array of globs.`);
  }

  function senders(): readonly string[] {
    const value = given.get("senders") === undefined ? [] : given.get("senders");
    if (isNameList(value)) return value;
    throw new Error(`ownkey: "senders" must be ${SENDERS_EXPECTED}.`);
  }

  return {
    loops: choice("loops"),
    lookups: choice("lookups"),
    order: choice("order"),
    mode: choice("mode"),
    helpers: choice("helpers"),
    senders: senders(),
    include: globs("include"),
    exclude: globs("exclude"),
  };
}

/** Whether `value` lists names as they stand before a call's parentheses: `send`, or `bridge.send`. */
export function isNameList(value: unknown): value is string[] {
  const NAME = /^[\w$\P{ASCII}]+(\.[\w$\P{ASCII}]+)*$/u;
  return Array.isArray(value) && value.every((name) => typeof name === "string" && NAME.test(name));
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
