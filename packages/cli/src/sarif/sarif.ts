/** Writes SARIF 2.1.0, with all that GitHub's code scanning requires of it. */
import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { asUrl, isInside, portablePath, printable, type Span } from "../../../core/src";
import { repositoryFor } from "../project/repository";
import { complain, toJson } from "../terminal";
import { version } from "../version";
import { lineHasher } from "./line-hashes";

export interface SarifRule {
  level: "error" | "warning" | "note";
  summary: string;
  description: string;
  /** What to do about a result. */
  help: string;
  properties?: object;
}

type Place = Omit<Span, "start" | "end">;

export interface SarifResult {
  rule: string;
  message: string;
  span: Place;
  /** It reports that all is well. */
  passes?: boolean;
  /** The steps that lead to it, in order. */
  flow?: readonly (Place & { note: string })[];
  /** The reason with which a comment accepts it. */
  accepted?: string;
}

export interface SarifRun {
  /** GitHub replaces the results of an earlier upload only with those of the same category. */
  category?: string;
  rules: Record<string, SarifRule>;
  results: readonly SarifResult[];
  /** Of files that were not read in full. With an error among them, the run has failed. */
  notices: readonly { level: "error" | "note"; file: string; message: string }[];
}

/** GitHub refuses a run with more. */
const MOST_RESULTS = 25_000;

export function toSarif({ category, rules, results, notices }: SarifRun): string {
  if (results.length > MOST_RESULTS) {
    complain(`GitHub takes ${MOST_RESULTS} results, and this has ${results.length}.`);
  }
  const root = repositoryFor(results[0]?.span.file);
  const hashers = new Map<string, (line: number) => string>();

  function artifactOf(file: string): object {
    if (!isInside(root, file)) return { uri: pathToFileURL(file).href };
    return { uri: asUrl(portablePath(root, file)), uriBaseId: "SRCROOT" };
  }

  function locationOf({ file, line, column, endLine, endColumn }: Place): object {
    const region = { startLine: line, startColumn: column, endLine, endColumn };
    return { physicalLocation: { artifactLocation: artifactOf(file), region } };
  }

  function hashOf({ file, line }: Place): string {
    const hasher = hashers.get(file) ?? lineHasher(textOf(file));
    hashers.set(file, hasher);
    return hasher(line);
  }

  function resultOf({ rule, message, span, passes, flow = [], accepted }: SarifResult): object {
    const locations = flow.map((step) => ({
      location: { ...locationOf(step), message: plain(step.note) },
    }));
    return {
      ruleId: rule,
      kind: passes ? "pass" : "fail",
      level: passes ? "none" : rules[rule].level,
      message: plain(message),
      locations: [locationOf(span)],
      partialFingerprints: { primaryLocationLineHash: hashOf(span) },
      codeFlows: flow.length > 0 ? [{ threadFlows: [{ locations }] }] : undefined,
      suppressions: accepted && [{ kind: "inSource", justification: accepted }],
    };
  }

  const invocation = {
    executionSuccessful: notices.every(({ level }) => level !== "error"),
    toolExecutionNotifications: notices.map(({ level, file, message }) => ({
      level,
      message: plain(message),
      locations: [{ physicalLocation: { artifactLocation: artifactOf(file) } }],
    })),
  };
  return toJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "ownkey", version, rules: Object.entries(rules).map(ruleOf) } },
        automationDetails: category && { id: `${category}/` },
        invocations: [invocation],
        originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(join(root, sep)).href } },
        columnKind: "utf16CodeUnits",
        newlineSequences: ["\r\n", "\n", "\r", "\u2028", "\u2029"],
        results: results.map(resultOf),
      },
    ],
  });
}

function ruleOf([id, rule]: [string, SarifRule]): object {
  return {
    id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.description },
    help: { text: rule.help },
    defaultConfiguration: { level: rule.level },
    properties: rule.properties,
  };
}

/** In a message, `[a](b)` would be a link and `{0}` a placeholder. */
function plain(text: string): { text: string } {
  return {
    text: printable(text)
      .replace(/[\\[\]]/g, "\\$&")
      .replace(/[{}]/g, "$&$&"),
  };
}

/** A result may be that its file cannot be read. */
function textOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
