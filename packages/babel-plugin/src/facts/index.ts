/**
 * What a mend or an audit must know, beyond what a guard does. Each fact is proven from an
 * inspection, or not given. The SWC twin has no such folder, since it mends nothing.
 */
import type * as t from "@babel/types";
import type { Site } from "../analysis/sites";
import type { ChildKeys } from "../syntax";
import { Dictionaries } from "./dictionaries";
import { LoopFacts } from "./loops";
import { type ImportedTests, OwnTests } from "./own-tests";
import { ProtoChecks } from "./proto-checks";
import { Tree } from "./tree";
import { type Loading, Variables } from "./variables";

export { type Dictionary, hasNoPrototype, isPlainLiteral } from "./dictionaries";
export { exportsIn, WHOLE_MODULE } from "./exports";
export { loopVariable } from "./loops";
export { memoized } from "./memo";
export { type ImportedTests, OwnTests, type Positions } from "./own-tests";
export { contains, endOf, startOf, Tree } from "./tree";
export { Variables } from "./variables";
export { positionOf } from "../source";
export { type Call, calleeName, keyName, literalName, type Member, rootOf } from "../syntax";

export interface Facts {
  tree: Tree;
  variables: Variables;
  loops: LoopFacts;
  ownTests: OwnTests;
  dictionaries: Dictionaries;
  protoChecks: ProtoChecks;
}

export function factsOf(
  script: Loading & { ast: t.File; sites: readonly Site[]; importedTests?: ImportedTests },
  keys: ChildKeys,
): Facts {
  const tree = new Tree(script.ast.program, keys);
  const variables = new Variables(tree, script);
  const ownTests = new OwnTests(variables, script.importedTests);
  return {
    tree,
    variables,
    ownTests,
    loops: new LoopFacts(variables),
    dictionaries: new Dictionaries(variables, ownTests, script.sites),
    protoChecks: new ProtoChecks(variables),
  };
}
