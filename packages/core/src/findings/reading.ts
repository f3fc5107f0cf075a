/** Prepares one file for an audit. */
import { mayHaveSites, messageOf } from "../../../common/src";
import type { AuditedFile } from "../audit/finding";
import { isOverride } from "../compile/babel";
import { isolate } from "../compile/components";
import { codeInHtml } from "../compile/html";
import {
  commentsIn,
  inspect,
  type Inspection,
  type InspectRequest,
  parseScripts,
} from "../compile/inspect";
import type { Config } from "../config/config";
import { configFor, requestFor } from "../config/nearest";
import { type Acceptance, acceptancesIn, type CommentProblem, problemAt } from "./accept";

export interface Reading extends AuditedFile {
  request: InspectRequest;
  /** The config that the file follows, and whether that selects it. */
  config: Config | undefined;
  isSelected: boolean;
  acceptances: Acceptance[];
  commentProblems: CommentProblem[];
  /** It is a page, and some of its code could not be read. */
  isPartial: boolean;
}

export const isPage = (filename: string): boolean => /\.html?$/i.test(filename);

/** With an `extension`, the text is one script in that language. Throws if the text does not parse. */
export function readingOf(
  filename: string,
  text: string,
  main: Config | undefined,
  extension = "",
): Reading {
  const config = main && configFor(main, filename);
  const selected = main && requestFor(main, filename);
  const bare = { filename, options: {}, parserPlugins: config?.parserPlugins };
  const request = { ...(selected ?? bare), filename: filename + extension };
  const commentProblems: CommentProblem[] = [];
  const { inspection, isPartial } = isPage(request.filename)
    ? inspectPage(text, request, commentProblems)
    : { inspection: inspectPastComments(text, request, commentProblems), isPartial: false };

  const comments = inspection.scripts.map(({ ast }) => acceptancesIn(text, ast));
  commentProblems.push(...comments.flatMap(({ problems }) => problems));
  return {
    filename,
    text,
    inspection,
    request,
    config,
    isSelected: selected !== undefined,
    acceptances: comments.flatMap(({ acceptances }) => acceptances),
    commentProblems: commentProblems.sort((a, b) => a.line - b.line || a.column - b.column),
    isPartial,
  };
}

/** `inspect` stops at the first bad override comment. Here each is noted, and the rest goes on. */
function inspectPastComments(
  original: string,
  request: InspectRequest,
  problems: CommentProblem[],
): Inspection {
  for (let text = original; ;) {
    try {
      return inspect(text, request);
    } catch (error) {
      const message = messageOf(error);
      const [culprit] = commentsIn(parseScripts(text, request))
        .filter(isOverride)
        .flatMap((comment) => {
          const { line, column } = problemAt(comment, "");
          const [, cause] = message.split(`:${line}:${column}: `);
          return cause ? { comment, cause } : [];
        });
      if (!culprit) throw error;
      const { start } = culprit.comment;
      problems.push(problemAt(culprit.comment, culprit.cause));
      text = text.slice(0, start) + text.slice(start).replace("ownkey", "------");
    }
  }
}

/** A page's scripts count as a component's do. One may be a server's template, and not parse. */
function inspectPage(
  page: string,
  request: InspectRequest,
  problems: CommentProblem[],
): Pick<Reading, "inspection" | "isPartial"> {
  const asScript = { ...request, extension: ".js" };
  const all = codeInHtml(page).filter(({ text }) => mayHaveSites(text));
  const read = all.flatMap(({ start, text, type, isEncoded }) => {
    try {
      const script = isolate(page, { start, end: start + text.length });
      return isEncoded
        ? []
        : inspectPastComments(script, { ...asScript, sourceType: type }, problems);
    } catch {
      return [];
    }
  });
  const inspection = {
    ...inspect("", asScript),
    sites: read.flatMap(({ sites }) => sites),
    scripts: read.flatMap(({ scripts }) => scripts),
  };
  return { inspection, isPartial: read.length < all.length };
}
