/** The common options as flags, and the config that they make with ownkey.config.json. */
import { type Command, Option } from "commander";
import {
  causeOf,
  CHOICES,
  COMPILERS,
  type Config,
  loadConfig,
  type ProjectOptions,
  warnOfIdleOptions,
} from "../../core/src";
import { UsageError } from "./failure";

export interface CommonFlags extends Omit<ProjectOptions, "overrides" | "include" | "exclude"> {
  config?: string;
  include?: string[];
  exclude?: string[];
}

const choice = (name: keyof typeof CHOICES, meaning: string) => (): Option =>
  new Option(`--${name} <value>`, meaning).choices(CHOICES[name]);

const repeatable = (flag: string, meaning: string) => (): Option =>
  new Option(flag, `${meaning}; may be repeated`).argParser(
    (value: string, earlier: string[] = []) => [...earlier, value],
  );

const list = (flag: string, meaning: string): Option =>
  new Option(flag, `${meaning}, with commas between`).argParser(
    (names: string, earlier: string[] = []) => [...earlier, ...names.split(/,(?![^{]*\})/)],
  );

const FLAGS = {
  loops: choice("loops", "the keys that for...in visits"),
  lookups: choice("lookups", "the keys that obj[key] sees"),
  order: choice("order", "the order of a loop's own keys"),
  mode: choice("mode", "enforce the rules, or only report"),
  helpers: choice("helpers", "where the helpers come from"),
  compiler: () => new Option("--compiler <name>", "the compiler to use").choices(COMPILERS),
  parserPlugins: () =>
    list("--parser-plugins <names>", "plugins of Babel's parser, for more syntax"),
  include: repeatable("--include <glob>", "take only files that match"),
  exclude: repeatable("--exclude <glob>", "leave alone files that match"),
  packages: () =>
    list("--packages <names>", 'take these dependencies too: names, or patterns such as "*"'),
};

/** Those that say which files are taken, and how they are read. */
export const FILE_FLAGS = ["parserPlugins", "include", "exclude", "packages"] as const;

export function addCommonFlags(command: Command, names: (keyof typeof FLAGS)[]): Command {
  command.optionsGroup("Options that replace those of ownkey.config.json:");
  for (const name of names) command.addOption(FLAGS[name]());
  return command.option("--config <file>", "read this file, not the nearest ownkey.config.json");
}

export function optionsFrom(flags: CommonFlags): ProjectOptions {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(FLAGS, name)));
}

export function configFrom(flags: CommonFlags): Config {
  if (flags.config !== undefined) process.env.OWNKEY_CONFIG = flags.config;
  try {
    return warnOfIdleOptions(loadConfig(process.cwd(), optionsFrom(flags)));
  } catch (error) {
    throw new UsageError(causeOf(error));
  }
}
