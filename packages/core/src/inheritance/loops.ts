/** Finds the loops that may be meant to see inherited keys, though no test need show it. */
import type * as t from "@babel/types";
import { isCall, loopVariable, type Site, startOf, unwrap } from "../../../babel-plugin/src";
import { commentsIn, type Inspection } from "../compile/inspect";
import { Layout } from "../mend/layout";
import { guardForInSwitches } from "../mend/lint-comments";
import { type Script, scriptsOf } from "../mend/script";
import { Callers } from "./callers";

export interface InheritingLoop {
  site: Site;
  /** A comment turns ESLint's `guard-for-in` off for it, or its object comes from outside the file. */
  sign: "marked" | "caller";
}

/** A loop that starts with an own-key test is never among them. */
export function inheritingLoops(
  text: string,
  inspection: Inspection,
  filename: string,
): InheritingLoop[] {
  const isMarked = marksIn(text, inspection);
  return scriptsOf(text, inspection, { filename }).flatMap((script) => {
    const callers = new Callers(script.variables);
    return script.sites.flatMap((site): InheritingLoop[] => {
      const { node } = site;
      if (node.type !== "ForInStatement" || script.ownTests.isFiltered(node)) return [];
      if (isMarked(startOf(node))) return [{ site, sign: "marked" }];
      const isOpen = !seemsFiltered(node, script) && callers.supply(node.right);
      return isOpen ? [{ site, sign: "caller" }] : [];
    });
  });
}

/** A comment that turns every rule off says nothing about loops. */
function marksIn(text: string, { scripts }: Inspection): (offset: number) => boolean {
  const files = scripts.map(({ ast }) => ast);
  const comments = commentsIn(files).filter(({ value }) => /guard-for-in|lint-enable/.test(value));
  return guardForInSwitches(new Layout(text, { ...files[0], comments }));
}

/** It starts with a test such as `_has(key, object)`, whose code lies in another file. */
function seemsFiltered(loop: t.ForInStatement, { tree, layout }: Script): boolean {
  const [first] = loop.body.type === "BlockStatement" ? loop.body.body : [loop.body];
  const operands = [loopVariable(loop), unwrap(loop.right)].map((it) => it && layout.textOf(it));
  const isTest = (node: t.Node): boolean =>
    isCall(node) &&
    /has|own/i.test(layout.textOf(node.callee)) &&
    operands.every((text) => node.arguments.some((each) => layout.textOf(each) === text));
  return first?.type === "IfStatement" && tree.inside(first.test).some(isTest);
}
