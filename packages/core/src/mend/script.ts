/** All that mends ask of one script. It is worked out once, and serves any number of plans. */
import type * as t from "@babel/types";
import {
  contains,
  type Facts,
  factsOf,
  type ImportedTests,
  type Site,
  startOf,
} from "../../../babel-plugin/src";
import type { Inspection } from "../compile/inspect";
import { loadTypes } from "../compile/syntax";
import { checksumOf } from "../hash";
import { Layout } from "./layout";
import { guardForInSwitches } from "./lint-comments";
import { type Style, styleOf } from "./style";

/** What the text alone does not show. */
export interface Circumstances {
  filename: string;
  /** Node or a bundler has been seen to load the file, so it is not only a classic script. */
  ranAsModule?: boolean;
  /** Whether all of the project's engines have `Object.hasOwn`, if it names any. */
  engineHasOwn?: boolean;
  /** Without it, no imported function counts as an own-key test. */
  importedTests?: ImportedTests;
}

export interface Script extends Facts {
  filename: string;
  sites: Site[];
  layout: Layout;
  style: Style;
  /** Of all its variables, in any scope. */
  names: ReadonlySet<string>;
  /** A direct `eval` or a `with` could bring any name into sight. */
  hasDynamicScope: boolean;
  /** Ends a new name that must not meet another script's. */
  tag: string;
  /** Whether a comment turns ESLint's `guard-for-in` off for this loop. */
  isExempt(loop: t.Node): boolean;
}

export function scriptsOf(text: string, inspection: Inspection, given: Circumstances): Script[] {
  const { filename, ranAsModule = false, engineHasOwn, importedTests } = given;
  const tag = `_${checksumOf(filename.replace(/.*[\\/]/, ""), text).slice(0, 6)}`;
  return inspection.scripts.map((script, index, all) => {
    const { ast, references } = script;
    // A component's script is parsed with all before it blanked, so it seems to start at 0.
    const earlier = all[index - 1]?.ast;
    const sites = inspection.sites.filter(
      ({ node }) => contains(ast, node) && !(earlier && contains(earlier, node)),
    );
    const facts = factsOf(
      { ...script, filename, ranAsModule, importedTests, sites },
      loadTypes().VISITOR_KEYS,
    );
    const layout = new Layout(text, ast);
    const isOffAt = guardForInSwitches(layout);
    return {
      ...facts,
      filename,
      sites,
      layout,
      style: styleOf(layout, facts, filename, engineHasOwn),
      names: namesIn(facts),
      hasDynamicScope:
        references.top.evals || facts.tree.nodes.some(({ type }) => type === "WithStatement"),
      tag,
      isExempt: (loop) => isOffAt(startOf(loop)),
    };
  });
}

function namesIn({ tree }: Facts): Set<string> {
  const names = new Set<string>();
  for (const node of tree.nodes) {
    if (node.type !== "Identifier") continue;
    const { key, property, computed } = tree.parentOf(node) as Record<string, unknown> & t.Node;
    if (computed || (key !== node && property !== node)) names.add(node.name);
  }
  return names;
}
