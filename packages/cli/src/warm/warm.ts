/** `ownkey warm`: fills the Node hook's cache ahead of time. */
import {
  cacheFolder,
  filesUnder,
  isTypeScript,
  leftUnguarded,
  optionsFor,
} from "../../../core/src";
import { cacheLimit, fillCache, type Filled, missingFromCache } from "../../../hosts/src";
import { EXIT, problemIn } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { isScript, resolveInputs, SKIPPED_NAMES } from "../inputs";
import { dependencyFiles } from "../survey/find";
import { complain, plural, print, shown, withProgress } from "../terminal";

export async function warm(paths: string[], flags: CommonFlags): Promise<number> {
  const config = configFrom(flags);
  const [folder, limit] = [cacheFolder(config.root), cacheLimit()];
  // What git ignores counts, since that is where a build puts the code that runs.
  const own = resolveInputs(paths).flatMap(({ path, isFolder }) =>
    isFolder ? filesUnder(path, (name) => !SKIPPED_NAMES.has(name)) : path,
  );
  // Node runs no TypeScript from node_modules.
  const installed = dependencyFiles(config).filter((file) => !isTypeScript(file));
  const files = [...new Set([...own, ...installed])].filter(
    (file) => isScript(file) && optionsFor(config, file),
  );

  const counts: Record<Filled["state"], number> = {
    compiled: 0,
    cached: 0,
    skipped: 0,
    failed: 0,
    unwritten: 0,
  };
  const entries: string[] = [];
  await fillCache(config, withProgress("Compiling", files), (file, { state, message, entry }) => {
    counts[state]++;
    if (entry !== undefined) entries.push(entry);
    if (message === undefined) return;
    if (state === "failed") complain(problemIn(file, new Error(message)));
    else if (state !== "unwritten") complain(leftUnguarded(problemIn(file, new Error(message))));
    else if (counts.unwritten === 1) complain(`cannot write to ${shown(folder)}: ${message}.`);
  });

  const lost = missingFromCache(folder, entries);
  if (lost > 0) {
    complain(
      `${plural(lost, "file")} did not fit in ${limit / 2 ** 20} MB. Raise OWNKEY_CACHE_MB.`,
    );
  }
  print(
    `Compiled ${plural(counts.compiled, "file")} into ${shown(folder)}.` +
      (counts.cached ? ` It had ${counts.cached} already.` : "") +
      (counts.failed ? ` ${plural(counts.failed, "file")} failed.` : ""),
  );
  return counts.failed + counts.unwritten + lost > 0 ? EXIT.failed : EXIT.ok;
}
