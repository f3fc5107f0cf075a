/** Decides whether a run in report mode has seen enough for a verdict on the guarded code. */
import { packageOf } from "../../../core/src";
import { plural, shown } from "../terminal";
import { filesReached, listOf } from "../trial/coverage";
import type { Project } from "./inventory";
import type { Sources } from "./outputs";

const PLAIN_NAME = /^[\w@][\w@/.-]*(?<!\.\.\.)$/;
const NO_SITE =
  "no site ran, and the project has none that needs a guard. For a dependency, add --packages.";

/** Why no site of what is being migrated has run, if none has. `wanted` is the value of `--packages`. */
export function whyNothingRan(
  sources: Sources,
  { config, roleOf, own }: Project,
  wanted: readonly string[] = [],
): string | undefined {
  const ran = filesReached(sources).map((file) => sources.unmapped.get(file) ?? file);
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
    // It may be the launcher's, and then it runs whether or not the tests do.
    return subject.length === 0 || [...sources.files.keys()].some(isOwn);
  }
  if (ran.some(counts)) return undefined;
  if (subject.length === 0) {
    // A script that starts processes may be the whole program, and a pin may have turned the only guard off.
    const isSettled = own.some(({ file, hasOptOuts }) => hasOptOuts && sources.files.has(file));
    return ran.length > 0 || isSettled ? undefined : NO_SITE;
  }

  const count = subject.flatMap(({ sites }) => sites).length;
  const seen = ran.length > 0 ? ` Sites ran only in ${listOf(ran.map(shown))}.` : "";
  return (
    `no site of what is being migrated ran: it has ${plural(count, "site")}, in ` +
    `${listOf(subject.map(({ file }) => shown(file)))}.${seen} Name tests that run that code, or narrow it with --include.`
  );
}
