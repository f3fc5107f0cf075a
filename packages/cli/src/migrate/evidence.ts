/** Decides whether a run in report mode has seen enough for a verdict on the guarded code. */
import { type Config, packageOf, selectionOfFile } from "../../../core/src";
import { sumOf } from "../group";
import { plural, shown } from "../terminal";
import { type Coverage, filesReached, listOf } from "../trial/coverage";
import type { Role } from "../trial/roles";
import type { Listed } from "./inventory";

export interface Project {
  config: Config;
  roleOf(file: string): Role;
  own: readonly Listed[];
}

const PLAIN_NAME = /^[\w@][\w@/.-]*(?<!\.\.\.)$/;

/** Why no site of what is being migrated has run, if none has. `wanted` is the value of `--packages`. */
export function whyNothingRan(
  coverage: Coverage,
  { config, roleOf, own }: Project,
  wanted: readonly string[] = [],
): string | undefined {
  const [loaded, ran] = [[...coverage.files.keys()], filesReached(coverage)];
  const named = wanted.filter((name) => PLAIN_NAME.test(name));
  if (named.length > 0) {
    const hasRun = ran.some((file) => named.includes(packageOf(file, config.root) ?? ""));
    return hasRun ? undefined : `no site of ${listOf(named)} ran. Name tests that use it.`;
  }

  // Tests and examples are what is being migrated only where there is nothing else.
  const withSites = own.filter(({ role, sites }) => role !== "tooling" && sites.length > 0);
  const program = withSites.filter(({ role }) => role === "program");
  const subject = program.length > 0 ? program : withSites;
  const isOwn = (file: string): boolean => !["tooling", "dependency"].includes(roleOf(file));
  function counts(file: string): boolean {
    if (roleOf(file) !== "dependency")
      return program.length ? roleOf(file) === "program" : isOwn(file);
    // A pattern selects the launcher too, whose sites run whether or not the tests do.
    return selectionOfFile(config, file) === "byName" || !subject.length || loaded.some(isOwn);
  }
  if (ran.some(counts)) return undefined;
  if (subject.length === 0) return whyNoSubject(own, coverage, ran);

  const count = sumOf(
    subject.map(({ sites }) => ({ count: sites.length })),
    "count",
  );
  const seen = ran.length > 0 ? ` Sites ran only in ${listOf(ran.map(shown))}.` : "";
  return (
    `no site of what is being migrated ran: it has ${plural(count, "site")}, in ` +
    `${listOf(subject.map(({ file }) => shown(file)))}.${seen} Name tests that run that code, or narrow it with --include.`
  );
}

/** A script that starts processes may be the whole program, and a pin may have turned the only guard off. */
function whyNoSubject(
  own: readonly Listed[],
  { files }: Coverage,
  ran: string[],
): string | undefined {
  const isSettled = own.some(({ file, hasOptOuts }) => hasOptOuts && files.has(file));
  if (ran.length > 0 || isSettled) return undefined;
  return "no site ran, and the project has none that needs a guard. For a dependency, add --packages.";
}
