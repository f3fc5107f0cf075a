/** A survey in SARIF 2.1.0, for code-scanning tools. */
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import { asUrl, portablePath } from "../../../core/src";
import { toJson } from "../terminal";
import { version } from "../version";
import type { Survey, SurveyedSite } from "../survey/survey";

/** SARIF allows a level only on a result whose kind is "fail". */
const RULES = {
  "opted-out": { kind: "fail", level: "warning", text: "has no guard" },
  "report-only": { kind: "fail", level: "warning", text: "has no guard, as it is in report mode" },
  relaxed: { kind: "fail", level: "note", text: "has a looser guard than the project's setting" },
  "unguarded-file": { kind: "fail", level: "warning", text: "is in a file that is left unguarded" },
  guarded: { kind: "pass", level: "none", text: "is guarded" },
  proven: { kind: "pass", level: "none", text: "is proven safe without a guard" },
} as const;

/** Code-scanning services limit the number of results, so sites that pass are listed only with `all`. */
export function asSarif(
  { files, problems, unguarded, notSeen }: Survey,
  { all }: { all?: boolean },
): string {
  const rules = Object.entries(RULES).map(([id, { level, text }]) => ({
    id,
    shortDescription: { text: `A loop or lookup that ${text}.` },
    defaultConfiguration: { level },
  }));
  const notification = (level: string, file: string, text: string): object => ({
    level,
    message: { text },
    locations: [locationOf(file)],
  });
  const toolExecutionNotifications = [
    ...problems.map(({ file, message }) => notification("error", file, message)),
    ...notSeen.map(({ file, part }) =>
      notification("note", file, `The code in this ${part} was not seen.`),
    ),
  ];
  const isWanted = (site: SurveyedSite): boolean => all || RULES[ruleOf(site)].kind === "fail";
  return toJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "ownkey", version, rules } },
        invocations: [{ executionSuccessful: problems.length === 0, toolExecutionNotifications }],
        originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(process.cwd() + sep).href } },
        columnKind: "utf16CodeUnits",
        results: [
          ...files.flatMap(({ file, sites }) =>
            sites.filter(isWanted).map((site) => resultOf(file, site)),
          ),
          ...unguarded.map(({ file, message }) => ({
            ruleId: "unguarded-file",
            kind: "fail",
            level: "warning",
            message: { text: message },
            locations: [locationOf(file)],
          })),
        ],
      },
    ],
  });
}

function ruleOf({ status, loosenedBy }: SurveyedSite): keyof typeof RULES {
  return status === "guarded" && loosenedBy ? "relaxed" : status;
}

function resultOf(file: string, site: SurveyedSite): object {
  const ruleId = ruleOf(site);
  const { kind, level, text } = RULES[ruleId];
  const subject = site.construct === "loop" ? "loop" : "lookup";
  return {
    ruleId,
    kind,
    level,
    message: { text: `This ${subject} ${text} (${site.option}=${site.value}).` },
    locations: [locationOf(file, { startLine: site.line, startColumn: site.column })],
  };
}

function locationOf(file: string, region?: object): object {
  const uri = asUrl(portablePath(process.cwd(), file));
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: "SRCROOT" }, region } };
}
