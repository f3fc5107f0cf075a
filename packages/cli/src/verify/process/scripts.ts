/** Judges the text that V8 was given for each file. */
import { readFileSync } from "node:fs";
import {
  type Config,
  configFor,
  embeddedMap,
  exists,
  optionsFor,
  packageOf,
  splitMapComment,
  withoutBom,
} from "../../../../core/src";
import { groupBy } from "../../group";
import { withProgress } from "../../terminal";
import { mayOfferHelpers } from "../judge/helpers";
import { Judge } from "../judge/judge";
import { Output } from "../output/output";
import type { Verdict } from "../verdict";
import type { RanScript, Thread } from "./logs";

const WHY = {
  noHook:
    "These ran where the hook was not loaded. Start Node with --import ownkey/register. A child needs it in NODE_OPTIONS.",
  early: "These were loaded before the hook. Make --import ownkey/register Node's first flag.",
  passedBy:
    "The hook was loaded, and did not guard these. See its warnings, and whether it found this config.",
};

interface Run extends RanScript {
  /** What explains a miss. */
  why: string;
}

export function judgeScripts(threads: readonly Thread[], config: Config): Partial<Verdict>[] {
  const judge = new Judge(config, {
    hasGlobalHelpers: threads.some(({ hasHelpers }) => hasHelpers),
  });
  const output = new Output(config, [], judge);
  const runs = threads.flatMap(({ scripts, hasHelpers }) =>
    scripts.map((script) => ({
      ...script,
      why: script.isHooked ? WHY.passedBy : hasHelpers ? WHY.early : WHY.noHook,
    })),
  );
  const distinct = [...groupBy(runs, ({ file }) => file).values()].flatMap((ofFile) =>
    [...groupBy(ofFile, ({ text }) => text).values()].map(([first]) => first),
  );
  // A chunk's guards may call helpers in another.
  for (const { file, text } of distinct) if (mayOfferHelpers(text)) output.learnFrom(file);

  function verdictOn(run: Run): Partial<Verdict> {
    const { file, isHooked } = run;
    const isSelected = optionsFor(config, file) !== undefined;
    const isOwn = packageOf(file, config.root) === undefined;
    if (isOwn && !(isSelected && isHooked) && isBuilt(run)) {
      const verdict = output.verdictOn(file);
      // `include` may name the output of tsc for the hook, and not its sources.
      const isNamed = isSelected && configFor(config, file).include !== undefined;
      if (!isNamed || verdict.files.length > 0) return verdict;
    }
    return isSelected ? explained(judge.script(asCompiled(run)), run) : { unselected: [file] };
  }
  return Array.from(withProgress("Verifying", distinct), verdictOn);
}

/** Whether it is the very text of a file that has a source map. */
function isBuilt({ file, text }: Run): boolean {
  if (splitMapComment(text).url === undefined && !exists(`${file}.map`)) return false;
  return exists(file) && withoutBom(readFileSync(file, "utf8")) === withoutBom(text);
}

/** The hook keeps each line. A compiler such as tsx does not, and leaves a map that leads back to the file. */
function asCompiled({ file, text }: Run): Parameters<Judge["script"]>[0] {
  const map = embeddedMap(text, file);
  return { file, code: text, map: map?.sources.includes(file) ? map : undefined };
}

function explained(verdict: Verdict, { why }: Run): Verdict {
  const files = verdict.files.map((each) =>
    each.sites.some(({ status }) => status === "missed") ? { ...each, notes: [why] } : each,
  );
  return { ...verdict, files };
}
