/** An audit as workflow commands, which GitHub Actions shows beside the code. */
import { portablePath, printable } from "../../../core/src";
import { repositoryFor } from "../project/repository";
import { countsOf, describeBriefly, type View } from "./view";

export function asAnnotations(view: View): string {
  const root = repositoryFor(view.findings[0]?.file);
  const failing = new Set(view.failing);
  return [
    ...view.listed.map((finding) => {
      const { file, line, column, endLine, endColumn, rule, accepted } = finding;
      const level = failing.has(finding) ? "error" : accepted ? "notice" : "warning";
      // The runner drops the columns of a range that has several lines.
      const columns = line === endLine ? { col: column, endColumn } : {};
      const place = { file: portablePath(root, file), line, endLine, ...columns };
      return command(level, { ...place, title: `ownkey ${rule}` }, describeBriefly(finding));
    }),
    ...view.problems.map(({ file, message }) =>
      command("error", { file: portablePath(root, file), title: "ownkey" }, message),
    ),
    countsOf(view),
  ].join("\n");
}

function command(level: string, properties: object, message: string): string {
  const list = Object.entries(properties).map(
    ([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${list.join(",")}::${escaped(message, /[%\r\n]/g)}`;
}

const escaped = (text: string, signs: RegExp): string =>
  printable(text.replace(signs, encodeURIComponent));
