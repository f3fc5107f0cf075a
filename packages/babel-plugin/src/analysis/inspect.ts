/**
 * What is known of a file: its sites, the policy of each, and its variables. Nothing here changes
 * the tree. The rewrite works from the result, and so does every command.
 */
import type * as t from "@babel/types";
import type { Pin, Policy, Settings } from "../../../common/src";
import type { Origin } from "../source";
import type { ChildKeys } from "../syntax";
import { isCertainlyModule } from "./modules";
import type { Path } from "./places";
import { type AppliedComment, Policies } from "./policies";
import { Proofs } from "./proofs";
import type { References } from "./references";
import { Roles } from "./roles";
import { SiteFinder } from "./site-finder";
import type { Revision, Site } from "./sites";
import { type Observer, Walk } from "./walk";

export interface InspectInput {
  ast: t.File;
  source: string;
  filename: string | undefined;
  keys: ChildKeys;
  /** Apply as comments would, though they are not in the text. */
  pins?: readonly Pin[];
  /** The text of each function that another file turns into text. */
  sent?: readonly string[];
  /** Has the last word on each site. Its `status` is worked out afterwards. */
  revise?: (site: Omit<Site, "status">) => Revision | undefined;
}

export interface Inspection extends Origin {
  /** Every loop and dynamic lookup, guarded or not. An outer one comes before those inside it. */
  readonly sites: readonly Site[];
  /** The calls that make a Proxy whose traps may hand their key to a guarded lookup. */
  readonly proxies: readonly Path[];
  /** Every override comment that stands before a statement, class member or object property. */
  readonly comments: readonly AppliedComment[];
  /** The options, under the file's `ownkey-file` comments. */
  readonly filePolicy: Policy;
  readonly references: References;
  readonly roles: Roles;
  /** The file is certainly an ES module. */
  readonly isModule: boolean;
  /** The file has been through ownkey before. */
  readonly isOutput: boolean;
}

/** The functions that run away from a program. Each of `files` is a function that stands for a file. */
export function destinationsIn(
  program: t.Program,
  files: ReadonlySet<t.Node>,
  keys: ChildKeys,
): Roles["destinations"] {
  const roles = new Roles("", []);
  const observe: Observer = (references, node) =>
    files.has(node) ? roles.texts.endFile() : roles.observe(references, node);
  roles.resolve(new Walk(program, true, keys, observe));
  return roles.destinations;
}

/** Throws `ownkey: <file>:<line>:<column>: <cause>` for a malformed or misplaced comment. */
export function inspect(input: InspectInput, settings: Settings): Inspection {
  const { ast, source, filename = "<input>", keys, pins = [], revise } = input;
  const origin = { filename, source };
  const isModule = isCertainlyModule(ast.program, filename);
  const roles = new Roles(source, settings.senders, input.sent);
  const references = new Walk(ast.program, isModule, keys, roles.observe);
  roles.resolve(references);

  const isOutput = references.prefixes.size > 0;
  const policies = new Policies(ast, origin, settings, pins, isOutput);
  const proofs = new Proofs(references);
  const finder = new SiteFinder({ origin, keys, references, roles, proofs, policies, revise });
  // The positions of `sites` are those of the source, and the first run has followed them.
  const sites = isOutput && settings.sites.length > 0 ? [] : finder.find(ast.program);
  policies.rejectUnclaimed();

  const { comments, file } = policies;
  return {
    ...origin,
    sites,
    proxies: finder.proxies,
    comments,
    filePolicy: file.policy,
    references,
    roles,
    isModule,
    isOutput,
  };
}
