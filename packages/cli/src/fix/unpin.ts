/** `ownkey fix --remove-pins`: takes the override comments out of the source, for leaving ownkey. */
import {
  commentsIn,
  type Config,
  configFor,
  isOverride,
  mayHaveOverrides,
  parseScripts,
  readSource,
  type Syntax,
} from "../../../core/src";
import { diffOf } from "../edit/diff";
import { applyEdits, type Change, type Edit } from "../edit/edits";
import { writeChange } from "../edit/write";
import { EXIT, problemIn } from "../failure";
import type { Project } from "../project/project";
import { complain, note, plural, print, withProgress } from "../terminal";

/** Returns the exit code. A file that fails stops no other. */
export async function removePins(
  { filenames, unread }: { filenames: string[]; unread: string[] },
  config: Config,
  project: Project,
  { dryRun }: { dryRun?: boolean },
): Promise<number> {
  const problems = [...unread];
  let [pins, files] = [0, 0];
  for (const filename of withProgress("Reading", filenames)) {
    try {
      const { parserPlugins } = configFor(config, filename);
      const change = withoutPins({ filename, parserPlugins });
      if (!change) continue;
      if (!project.holds(filename)) throw new Error("not changed: it lies outside this project.");
      if (dryRun) print(diffOf(change));
      else await writeChange(change);
      [pins, files] = [pins + change.count, files + 1];
    } catch (error) {
      problems.push(problemIn(filename, error));
    }
  }
  problems.forEach(complain);
  const counts = `${plural(pins, "pin")} from ${plural(files, "file")}`;
  if (dryRun) note(`Would remove ${counts}.`);
  else print(`Removed ${counts}.`);
  return problems.length > 0 ? EXIT.failed : EXIT.ok;
}

/** Nothing if the file has none. */
function withoutPins(syntax: Syntax): (Change & { count: number }) | undefined {
  const { filename } = syntax;
  const before = readSource(filename);
  if (!mayHaveOverrides(before.text)) return undefined;
  const comments = commentsIn(parseScripts(before.text, syntax)).filter(isOverride);
  if (comments.length === 0) return undefined;
  let done = 0;
  const edits = comments.map(({ start = 0, end = 0 }) => {
    const edit = removalOf(before.text, start, end);
    [edit.start, done] = [Math.max(edit.start, done), edit.end];
    return edit;
  });
  return { filename, before, after: applyEdits(before, edits), count: edits.length };
}

/** A reason stays, as a plain comment. It tells the next reader that the code means to inherit. */
function removalOf(text: string, start: number, end: number): Edit {
  const comment = text.slice(start, end);
  const settings = /ownkey[^]*?\s--\s+(?!\*\/)(?=\S)/.exec(comment);
  if (settings) {
    const from = start + settings.index;
    return { start: from, end: from + settings[0].length, text: "" };
  }
  let from = start;
  while (/[ \t]/.test(text[from - 1] ?? "")) from--;
  const rest = /[ \t]*(\r\n|[\r\n]|$)?/y;
  rest.lastIndex = end;
  const [gap, lineEnd] = rest.exec(text) as RegExpExecArray;
  const startsLine = /^[\r\n]?$/.test(text.charAt(from - 1));
  if (lineEnd !== undefined)
    return { start: from, end: startsLine ? end + gap.length : end, text: "" };
  // A comment can be all that parts two words, or that ends a statement.
  const [between = from < start || startsLine ? "" : " "] = /\r\n|[\r\n]/.exec(comment) ?? [];
  return { start, end: end + gap.length, text: between };
}
