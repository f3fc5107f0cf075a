/** The rules. ESLint's tree only tells them whether a file needs a look. */
import { pathToFileURL } from "node:url";
import type { Rule } from "eslint";
import {
  type Assessed,
  type AuditRule,
  COVER_TEXTS,
  distFile,
  isOpen,
  paragraphOf,
  type Position,
  printable,
  RULE_TEXTS,
} from "../../../core/src";
import { lintedFile, type LintedFile } from "./linted";
import type { RuleName } from "./types";

/** Each mend is planned over the whole file, so a file with very many findings gets only some. */
const MOST_SUGGESTIONS = 50;

const docsOf = (name: RuleName, description: string): Rule.RuleMetaData["docs"] => ({
  description,
  recommended: name === "pollution" || name === "comment",
  url: `${pathToFileURL(distFile("../docs/eslint.md"))}#${name}`,
});

/** ESLint counts columns from 0. */
const at = ({ line, column }: Position): Position => ({ line, column: column - 1 });

export function findingRule(name: AuditRule): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: docsOf(name, RULE_TEXTS[name].summary),
      hasSuggestions: true,
      schema: [
        {
          type: "object",
          properties: {
            onlyOpen: {
              description: "Report only what a build with ownkey would leave unguarded.",
              type: "boolean",
            },
          },
          additionalProperties: false,
        },
      ],
      defaultOptions: [{ onlyOpen: false }],
      messages: {
        found: "{{paragraph}}",
        open: "{{paragraph}} {{cover}}",
        badConfig: "Cannot tell what ownkey guards: {{problem}}",
        mend: "Keep inherited keys out, as ownkey fix would.",
      },
    },
    create(context) {
      let hasSite = false;
      const onKey = (key: { type: string }): void => void (hasSite ||= key.type !== "Literal");
      const lookups: Rule.RuleListener = {
        MemberExpression: ({ computed, property }) => void (computed && onKey(property)),
        Property: ({ computed, key }) => void (computed && onKey(key)),
        BinaryExpression: ({ operator, left }) => void (operator === "in" && onKey(left)),
      };
      return {
        ...(name === "loop" ? { ForInStatement: onKey } : lookups),
        "Program:exit"(program) {
          if (hasSite) reportFindings(context, lintedFile(context, program), name);
        },
      };
    },
  };
}

function reportFindings(context: Rule.RuleContext, file: LintedFile, rule: AuditRule): void {
  const onlyOpen: boolean = context.options[0]?.onlyOpen ?? false;
  const findings = file.findingsOf(rule).filter(({ accepted }) => !accepted);
  for (const [index, finding] of findings.entries()) {
    const end = { line: finding.endLine, column: finding.endColumn };
    const loc = { start: at(finding), end: at(end) };
    if (onlyOpen && file.configProblem) {
      context.report({ loc, messageId: "badConfig", data: { problem: file.configProblem } });
    } else if (!onlyOpen || isOpen(finding.cover)) {
      context.report({
        loc,
        messageId: onlyOpen ? "open" : "found",
        data: { paragraph: printable(paragraphOf(finding)), cover: COVER_TEXTS[finding.cover] },
        suggest: index < MOST_SUGGESTIONS ? suggestionsFor(file, finding) : [],
      });
    }
  }
}

function suggestionsFor(file: LintedFile, finding: Assessed): Rule.SuggestionReportDescriptor[] {
  const edits = file.mendOf(finding);
  if (!edits) return [];
  const fix: Rule.ReportFixer = (fixer) =>
    edits.map(({ start, end, text }) => fixer.replaceTextRange([start, end], text));
  return [{ messageId: "mend", fix }];
}

export const commentRule: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: docsOf("comment", "An ownkey comment is malformed or misplaced"),
    schema: [],
    messages: { bad: "{{problem}}" },
  },
  create: (context) => ({
    Program(program) {
      if (!/\/[/*][\s*]*ownkey/.test(context.sourceCode.text)) return;
      for (const each of lintedFile(context, program).reading?.commentProblems ?? []) {
        const problem = printable(each.message.replace(/^./, (first) => first.toUpperCase()));
        const loc = { start: at(each), end: at(each.end) };
        context.report({ loc, messageId: "bad", data: { problem } });
      }
    },
  }),
};
