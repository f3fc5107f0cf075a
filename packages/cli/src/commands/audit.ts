import { Command, Option } from "commander";
import { AUDIT_RULES } from "../../../core/src";
import { asAnnotations } from "../audit/github";
import { asJson } from "../audit/json";
import { asSarif } from "../audit/sarif";
import { asText } from "../audit/text";
import { type ViewFlags, viewOf } from "../audit/view";
import { EXIT, UsageError } from "../failure";
import { auditOf } from "../findings/collect";
import { addCommonFlags, type CommonFlags, configFrom, FILE_FLAGS } from "../flags";
import { resolveInputs } from "../inputs";
import { complain, print } from "../terminal";

const FORMATS = { text: asText, json: asJson, sarif: asSarif, github: asAnnotations };

interface AuditFlags extends CommonFlags, ViewFlags {
  format: keyof typeof FORMATS;
}

const HELP = `
Rules, the gravest first:
  pollution    a key from outside leads to an object that is then written
  dictionary   a plain object is used as a table, and a miss is relied on
  loop         a for...in has no own-key test

Nothing is run or changed. --include, --exclude and --packages choose what is read. Whether a
site would be guarded is judged by the config without them. To accept a finding, write above it:
  // ownkey-accept pollution: a reason

Examples:
  ownkey audit src
  ownkey audit node_modules/qs
  ownkey audit --packages "*" --only-open`;

export function auditCommand(): Command {
  const command = new Command("audit")
    .description("find the sites that can pollute a prototype, without running anything")
    .argument("[paths...]", "files and folders", ["."])
    .addOption(
      new Option("--format <name>", "how to print").choices(Object.keys(FORMATS)).default("text"),
    )
    .addOption(
      new Option("--fail-on <rule>", "exit with 1 for a finding of this rule or a graver one")
        .choices([...AUDIT_RULES, "none"])
        .default("pollution"),
    )
    .option("--all", "show every finding in full, accepted ones too")
    .option("--only-open", "leave out the findings that a build with ownkey would guard")
    .addHelpText("after", HELP)
    .action((paths: string[], flags: AuditFlags) => {
      const inputs = resolveInputs(paths);
      const view = viewOf(auditOf(inputs, configFrom(flags), flags), flags);
      const { files, problems, skipped, notSeen, idle, failing } = view;
      // A commit hook may name only a file without code, such as a .d.ts.
      const isEmpty = files + problems.length + skipped.length + notSeen.length === 0;
      if (isEmpty && inputs.some(({ isFolder }) => isFolder)) {
        throw new UsageError("there is no file to audit. See the paths, --include and --exclude.");
      }
      for (const { message } of [...problems, ...idle]) complain(message);
      print(FORMATS[flags.format](view));
      process.exitCode = failing.length + problems.length > 0 ? EXIT.failed : EXIT.ok;
    });
  return addCommonFlags(command, [...FILE_FLAGS]);
}
