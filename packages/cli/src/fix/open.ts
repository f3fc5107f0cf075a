/** Reads a file for `fix`, with what its project says about it. */
import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  type Config,
  configFor,
  findUp,
  manifestOf,
  readSource,
  requestFor,
  splitMapComment,
} from "../../../core/src";
import { withNamedPackages } from "../inputs";
import type { Project } from "../project/project";
import { guardsOf, isLooser, optionFor } from "../setting";
import { FileToMend } from "./file";

const SUFFIXES = [".js", ".ts", "/index.js", "/index.ts"];

/** Gives nothing for a file that the config leaves alone. Throws for one that must not be edited. */
export type Open = (filename: string) => FileToMend | undefined;

/** `ranAsModule` says that the files come from a report, and so have been loaded as modules. */
export function opener(base: Config, project: Project, ranAsModule: boolean): Open {
  const imported = new Map<string, FileToMend | undefined>();

  /** A module that cannot be found or read proves nothing. */
  function openImported(from: string, specifier: string): FileToMend | undefined {
    const path = resolve(dirname(from), specifier);
    const filename = [path, path.replace(/js$/, "ts"), ...SUFFIXES.map((it) => path + it)].find(
      isFile,
    );
    if (!filename || !specifier.startsWith(".")) return undefined;
    try {
      if (!imported.has(filename))
        imported.set(filename, undefined).set(filename, open(filename, false));
    } catch {
      return undefined;
    }
    return imported.get(filename);
  }

  /** Imports are followed one step, so that no cycle of them is. */
  function open(filename: string, followsImports: boolean): FileToMend | undefined {
    const config = withNamedPackages(base, [{ path: filename }]);
    const request = requestFor(config, filename);
    if (!request) return undefined;
    if (!project.holds(filename)) throw new Error("not mended: it lies outside this project.");
    const source = readSource(filename);
    if (splitMapComment(source.text).url !== undefined)
      throw new Error("not mended: it is generated. Mend its source.");
    const usual = guardsOf(configFor(config, filename));
    return new FileToMend(source, {
      ...request,
      ranAsModule,
      engineHasOwn: engineHasOwn(filename),
      importedTests: (specifier, name) =>
        followsImports ? openImported(filename, specifier)?.mender.exportedTest(name) : undefined,
      isLoosened: ({ policy, construct }) =>
        isLooser(policy[optionFor(construct)], usual[optionFor(construct)]),
    });
  }

  return (filename) => open(filename, true);
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** `Object.hasOwn` came with Node 16.9. */
function engineHasOwn(filename: string): boolean | undefined {
  const manifest = findUp("package.json", dirname(filename));
  const { engines, browserslist, browser } = manifestOf(dirname(manifest ?? filename));
  if (browserslist || browser) return false;
  const range: unknown = Object(engines).node;
  if (typeof range !== "string") return undefined;
  return range.split("||").every((each) => {
    const [, major = 0, minor = 0] = /^\s*(?:>=?|\^|~|=)?\s*v?(\d+)(?:\.(\d+))?/.exec(each) ?? [];
    return Number(major) * 1000 + Number(minor) >= 16_009;
  });
}
