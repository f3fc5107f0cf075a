/** What one package's folder shows of its build and its tests. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { exists, folderOfPackage, manifestOf } from "../../../../core/src";
import { textOf } from "../../trial/roles";

/** A command line, with its name if it is one of the package's scripts. */
export interface CommandLine {
  script?: string;
  text: string;
  /** It is the build, the tests, or a script that the test command names. */
  isMain: boolean;
}

const CONFIG_EXTENSION = String.raw`(\.([cm]?[jt]s|json))?`;

/** Matches a program where a shell line runs it, and not where it is part of another word. */
export const asWord = (program: string): RegExp =>
  new RegExp(String.raw`(?<=^|[\s"'&|;(/])${program}(?:\.js)?(?=$|[\s"';)])`);

export class Package {
  readonly manifest: Record<string, unknown>;
  readonly lines: CommandLine[];

  /** `command` is the test command, if it ran in this folder. */
  constructor(
    readonly folder: string,
    readonly command?: string,
  ) {
    this.manifest = manifestOf(folder);
    const ranks = ["build", "test", ...(command?.split(" ") ?? [])];
    const scripts = Object.entries(Object(this.manifest.scripts))
      .map(([script, text]) => ({ script, text: String(text), isMain: ranks.includes(script) }))
      .sort((a, b) => ranks.lastIndexOf(b.script) - ranks.lastIndexOf(a.script));
    this.lines = [...scripts, ...(command ? [{ text: command, isMain: true }] : [])];
  }

  dependsOn(name: string): boolean {
    const { dependencies, devDependencies } = this.manifest;
    return [dependencies, devDependencies].some((each) => Object.hasOwn(Object(each), name));
  }

  versionOf(name: string): string {
    const folder = folderOfPackage(name, this.folder);
    return String((folder && manifestOf(folder).version) ?? "");
  }

  /** `program` is a pattern. */
  lineWith(program: string): CommandLine | undefined {
    return this.lines.find(({ text }) => asWord(program).test(text));
  }

  /**
   * The file that the main build or test gives the program with `--config`, or else the first that
   * fits one of `stems`, or else one that another script gives it.
   */
  config(stems: readonly string[], program?: string): string | undefined {
    const flag = new RegExp(String.raw`${program}\s[^&|;]*?(?<!\S)(?:-c|--config)[ =](\S+)`);
    const namedBy = (lines: CommandLine[]): (string | undefined)[] =>
      program ? lines.map(({ text }) => flag.exec(text)?.[1]) : [];
    const main = this.lines.filter(({ isMain }) => isMain);
    const usual = stems.flatMap((stem) => {
      const pattern = new RegExp(
        `^${stem.replaceAll(".", "\\.").replace("*", ".+(?=\\.[cm]?[jt]s$)")}${CONFIG_EXTENSION}$`,
      );
      return this.#filesIn(".").filter((name) => pattern.test(name));
    });
    return [...namedBy(main), ...usual, ...namedBy(this.lines)].find(
      (file) => file && this.has(file),
    );
  }

  /** The script that builds with a bundler's API. */
  buildScript(sign: RegExp): string | undefined {
    return [".", "scripts", "tools", "build"]
      .flatMap((folder) => this.#filesIn(folder))
      .find((file) => /\.[cm]?[jt]s$/.test(file) && sign.test(this.read(file)));
  }

  has(file: string): boolean {
    return exists(join(this.folder, file));
  }

  read(file: string | undefined): string {
    return file === undefined ? "" : textOf(join(this.folder, file));
  }

  #filesIn(folder: string): string[] {
    try {
      return readdirSync(join(this.folder, folder))
        .map((name) => join(folder, name))
        .sort();
    } catch {
      return [];
    }
  }
}
