/** `ownkey verify <paths>`: judges the files that a build wrote. */
import { statSync } from "node:fs";
import { basename, join } from "node:path";
import {
  type Config,
  exists,
  filesUnder,
  readSource,
  type Site,
  splitMapComment,
} from "../../../../core/src";
import { problemIn, UsageError } from "../../failure";
import { type Input, isScript, SKIPPED_NAMES } from "../../inputs";
import { shown, withProgress } from "../../terminal";
import { mayOfferHelpers } from "../judge/helpers";
import { ADDED_CODE } from "../judge/hearing";
import { Judge } from "../judge/judge";
import { combined, doubting, fails, type Verdict } from "../verdict";
import { Originals } from "./copies";
import { isGlueChunk } from "./glue";
import { DamagedMap, findMap } from "./maps";
import { fileBehind } from "./paths";
import { Rechainer } from "./rechain";

/** What Next.js keeps beside its output, and never runs in production. */
const NOT_SHIPPED_BY_NEXT = ["build", "cache", "dev", "types"];

const WHY = {
  noMap:
    'There is no source map, so its sites cannot be traced. Turn maps on: "sourcemap" in Vite, Rollup, Rolldown and esbuild, devtool: "source-map" in webpack and Rspack, --source-maps in Babel and SWC. Hidden maps will do.',
  noNextMap:
    "There is no source map, so its sites cannot be traced. Turn on productionBrowserSourceMaps and experimental.serverSourceMaps in the config of Next.js.",
  lostMap: "The source map that it names is not there. Verify before the maps are removed.",
  appended:
    "Code follows its sourceMappingURL comment, so it was changed after the build. Build again.",
  noGuard:
    "It has no guard at all, and some of its lookups have no source in the maps, so they may be the project's. Put ownkey in the build, and have every plugin give a source map.",
  nothing:
    "None of this code comes from a file that the config selects. Run this in the project's folder, on output with source maps.",
};

export function verifyOutput(inputs: readonly Input[], config: Config): Verdict {
  const files = [...new Set(inputs.flatMap(scriptsIn))];
  const output = new Output(config, inputs);
  // A chunk's guards may call helpers in another. The largest is read last and judged first.
  files.sort((a, b) => statSync(a).size - statSync(b).size);
  for (const file of files) output.learnFrom(file);
  const each = withProgress("Verifying", files.reverse());
  const verdict = combined(Array.from(each, (file) => output.verdictOn(file)));
  const why = verdict.doubts.length === 0 && output.whyNothingIsShown(verdict);
  return why ? combined([verdict, ...inputs.map(({ path }) => doubting(path, why))]) : verdict;
}

function scriptsIn({ path, isFolder }: Input): string[] {
  const isNext = isFolder && exists(join(path, "BUILD_ID"));
  const skipped = isNext ? NOT_SHIPPED_BY_NEXT.map((name) => join(path, name, "/")) : [];
  const files = isFolder ? filesUnder(path, (name) => !SKIPPED_NAMES.has(name)) : [path];
  const scripts = files.filter(
    (file) => isScript(file) && !skipped.some((each) => file.startsWith(each)),
  );
  if (scripts.length > 0) return scripts;
  throw new UsageError(
    `${shown(path)}: ${isFolder ? "has no" : "is no"} JavaScript or TypeScript file.`,
  );
}

export class Output {
  private readonly originals: Originals;
  private readonly rechainer: Rechainer;
  private readonly paths = new Map<string, string>();

  constructor(
    private readonly config: Config,
    inputs: readonly Input[],
    private readonly judge = new Judge(config),
  ) {
    this.rechainer = new Rechainer(config);
    this.originals = new Originals(judge.sources, inputs);
  }

  /** To be called for each chunk before any is judged. */
  learnFrom(file: string): void {
    try {
      const { text: code } = readSource(file);
      if (mayOfferHelpers(code)) this.judge.read({ file, code });
    } catch {
      // Its verdict will give the cause.
    }
  }

  verdictOn(file: string): Verdict {
    try {
      const { text: code } = readSource(file);
      if (hasCodeAfterComment(file, code)) return doubting(file, WHY.appended);
      const found = findMap(file, code);
      if (!found) return this.withoutMap(file, code);
      const sources = found.sources.map((name) => {
        const key = `${join(found.file, "..")}\0${name}`;
        if (!this.paths.has(key)) this.paths.set(key, fileBehind(name, found, this.config.root));
        return this.paths.get(key) as string;
      });
      this.rechainer.leadOn(found, sources);
      return this.judge.script({ file, code, map: { ...found, sources } });
    } catch (error) {
      return doubting(file, error instanceof DamagedMap ? error.message : problemIn(file, error));
    }
  }

  /** Output with no guard passes only if it is clear that it needs none. */
  whyNothingIsShown({ files, unselected }: Verdict): string | undefined {
    if (files.length === 0) return WHY.nothing;
    const statuses = new Set(files.flatMap(({ sites }) => sites.map(({ status }) => status)));
    const isSettled = [...statuses].some((status) => status === "guarded" || fails(status));
    if (isSettled || !unselected.includes(ADDED_CODE)) return undefined;
    const seen = new Set(files.flatMap(({ file, sites }) => (sites.length ? file : [])));
    const unseen = this.originals.own.filter((file) => !seen.has(file));
    const sitesOf = (file: string): Site[] =>
      this.judge.sources.get(file, undefined).inspectIfValid()?.sites ?? [];
    return unseen.some((file) => sitesOf(file).some(({ status }) => status === "guarded"))
      ? WHY.noGuard
      : undefined;
  }

  private withoutMap(file: string, code: string): Verdict {
    const original = this.originals.of(file);
    if (original !== undefined && this.originals.isTools(original)) {
      return combined([{ unselected: [ADDED_CODE] }]);
    }
    if (original !== undefined) {
      const verdict = this.judge.script({ file: original, code });
      return { ...verdict, files: verdict.files.map((each) => ({ ...each, outputs: [file] })) };
    }
    if (splitMapComment(code).url !== undefined) return doubting(file, WHY.lostMap);
    // webpack's "eval" keeps each module in a string.
    const verdict = !/\beval\(.*sourceURL=/.test(code) && this.judge.withoutMap({ file, code });
    if (verdict) return verdict;
    if (isGlueChunk(code, file)) return combined([{ unselected: [ADDED_CODE] }]);
    return doubting(file, /[\\/]\.next[\\/]/.test(file) ? WHY.noNextMap : WHY.noMap);
  }
}

/** Bundlers keep some comments of their modules, so only the file's own counts. */
function hasCodeAfterComment(file: string, code: string): boolean {
  const at = code.lastIndexOf(`//# sourceMappingURL=${basename(file)}.map`);
  return at >= 0 && /\n\s*[^\s/]/.test(code.slice(at));
}
