/** A survey in SARIF, for code-scanning tools. */
import { type SarifResult, type SarifRule, toSarif } from "../sarif/sarif";
import { ONLY_THE_CONFIG, type Survey, type SurveyedSite } from "../survey/survey";
import { unseenNotice } from "../survey/unseen";

/** For each rule, what it says of a site, why, and what to do. */
const RULES = {
  "opted-out": {
    level: "warning",
    text: "is to get no guard",
    cause: "A comment, a pin or the config turns its guard off, so it sees inherited keys.",
    advice: "Remove the opt-out, or make sure that no key from outside reaches the site.",
  },
  "report-only": {
    level: "warning",
    text: "is to get no guard, as it is in report mode",
    cause: 'Under "mode": "report" a site tells of inherited keys, and still sees them.',
    advice: 'Pin the sites that must inherit, and then remove "mode": "report".',
  },
  relaxed: {
    level: "note",
    text: "is to get a looser guard than the project's setting",
    cause: "A comment, a pin or an override lets it see some inherited keys.",
    advice: "Remove the looser setting if the code no longer counts on those keys.",
  },
  "unguarded-file": {
    level: "warning",
    text: "is in a file that is left unguarded",
    cause: "Only a pattern selects the file, and ownkey cannot read or parse it.",
    advice: 'Name the syntax that it uses in "parserPlugins", or exclude the file.',
  },
  guarded: {
    level: "note",
    text: "is to get a guard",
    cause: "The config selects its file, and nothing loosens its setting.",
    advice: "There is nothing to change.",
  },
  proven: {
    level: "note",
    text: "is proven safe without a guard",
    cause: "Its key cannot be one that a guard would hide, or its context settles it.",
    advice: "There is nothing to change.",
  },
} as const;

const START = { line: 1, column: 1, endLine: 1, endColumn: 1 };

/** Code-scanning services limit the number of results, so sites that pass are listed only with `all`. */
export function asSarif(
  { files, problems, unguarded, notSeen }: Survey,
  { all }: { all?: boolean },
): string {
  const rules = Object.entries(RULES).map(([id, rule]): [string, SarifRule] => {
    const summary = `A loop or lookup that ${rule.text}.`;
    const [description, help] = [`${summary} ${rule.cause}`, `${rule.advice} ${ONLY_THE_CONFIG}`];
    return [id, { level: rule.level, summary, description, help }];
  });
  return toSarif({
    rules: Object.fromEntries(rules),
    results: [
      ...files
        .flatMap(({ file, sites }) => sites.map((site) => resultOf(file, site)))
        .filter(({ passes }) => all || !passes),
      ...unguarded.map(({ file, message }) => ({
        rule: "unguarded-file",
        message,
        span: { file, ...START },
      })),
    ],
    notices: [
      ...problems.map((each) => ({ level: "error", ...each }) as const),
      ...notSeen.map(unseenNotice),
    ],
  });
}

function resultOf(file: string, site: SurveyedSite): SarifResult {
  const { status, line, column, end } = site;
  const rule = status === "guarded" && site.loosenedBy ? "relaxed" : status;
  const subject = site.construct === "loop" ? "loop" : "lookup";
  return {
    rule,
    passes: rule === "guarded" || rule === "proven",
    message: `This ${subject} ${RULES[rule].text} (${site.option}=${site.value}).`,
    span: { file, line, column, endLine: end.line, endColumn: end.column },
  };
}
