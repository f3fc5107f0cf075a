/** The files that are being migrated, as they are before any pin is written. */
import {
  type Config,
  inspect,
  type InspectedSite,
  loadInheritance,
  type Position,
  readSource,
  requestFor,
} from "../../../core/src";
import { resolveInputs } from "../inputs";
import { findScripts } from "../survey/find";
import { isOtherLanguage } from "../survey/unseen";
import { withProgress } from "../terminal";
import type { Role } from "../trial/roles";

/** Without its tree, since a project can be large. */
export interface Listed {
  file: string;
  role: Role;
  /** Those that get a guard. */
  sites: Position[];
  hasOptOuts: boolean;
  /** The first word of each site's key. A compiler leaves most of them in its output. */
  keys: string[];
  /** The loops that will lose inherited keys, though a comment turns `guard-for-in` off for them. */
  marked: Position[];
  /** Those that will lose them from an object that another file supplies. */
  overArguments: Position[];
}

export interface Project {
  config: Config;
  roleOf(file: string): Role;
  own: readonly Listed[];
}

export function takeInventory(config: Config, roleOf: Project["roleOf"]): Project {
  // The survey at the end names the files that cannot be read.
  const scripts = findScripts(resolveInputs([config.root]), { ...config, packages: [] }, () => {});
  const own = scripts.filter((file) => !isOtherLanguage(file) && roleOf(file) !== "dependency");
  const listed = Array.from(withProgress("Scanning", own), (file) =>
    list(file, roleOf(file), config),
  );
  return { config, roleOf, own: listed.filter((each) => each !== undefined) };
}

/** Nothing for a file that the config leaves alone, or that cannot be read. */
export function list(file: string, role: Role, config: Config): Listed | undefined {
  const request = requestFor(config, file);
  const found =
    request &&
    attempt(() => {
      const { text } = readSource(file);
      return { text, inspection: inspect(text, request) };
    });
  if (!found) return undefined;

  const { text, inspection } = found;
  const guarded = inspection.sites.filter(({ status }) => status === "guarded");
  // A comment that says `loops=own` has settled the question.
  const strict = new Set<unknown>(
    guarded.filter((site) => isStrictLoop(site) && site.setBy === "config"),
  );
  const loops = strict.size ? loadInheritance().inheritingLoops(text, inspection, file) : [];
  const withSign = (wanted: string): Position[] =>
    loops
      .filter(({ site, sign }) => sign === wanted && strict.has(site))
      .map(({ site }) => positionOf(site));
  return {
    file,
    role,
    sites: guarded.map(positionOf),
    hasOptOuts: inspection.sites.some(({ status }) => status === "opted-out"),
    keys: guarded.map(({ offset }) => /^[\w$]*/.exec(text.slice(offset, offset + 40))?.[0] ?? ""),
    marked: withSign("marked"),
    overArguments: withSign("caller"),
  };
}

const isStrictLoop = ({ construct, policy }: InspectedSite): boolean =>
  construct === "loop" && policy.loops === "own";

const positionOf = ({ line, column }: Position): Position => ({ line, column });

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
