/** Reads a file for `fix`, with what its project says about it. */
import {
  type Config,
  configFor,
  engineHasOwn,
  readSource,
  requestFor,
  resolveRelative,
  splitMapComment,
} from "../../../core/src";
import { withNamedPackages } from "../inputs";
import type { Project } from "../project/project";
import { guardsOf, isLooser, optionFor } from "../setting";
import { FileToMend } from "./file";

/** Gives nothing for a file that the config leaves alone. Throws for one that must not be edited. */
export type Open = (filename: string) => FileToMend | undefined;

/** `hasRun` says whether a file is known to have been loaded as a module. */
export function opener(base: Config, project: Project, hasRun: (file: string) => boolean): Open {
  const imported = new Map<string, FileToMend | undefined>();

  /** A module that cannot be found or read proves nothing. */
  function openImported(from: string, specifier: string): FileToMend | undefined {
    const filename = resolveRelative(from, specifier);
    if (!filename) return undefined;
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
      ranAsModule: hasRun(filename),
      engineHasOwn: engineHasOwn(filename),
      importedTests: (specifier, name) =>
        followsImports ? openImported(filename, specifier)?.mender.exportedTest(name) : undefined,
      isLoosened: ({ policy, construct }) =>
        isLooser(policy[optionFor(construct)], usual[optionFor(construct)]),
    });
  }

  return (filename) => open(filename, true);
}
