/** Where a node stands in its file. */
import type * as t from "@babel/types";

export interface Path {
  readonly node: t.Node;
  readonly parent: Path | undefined;
  /** It is a statement, class member or object property: a comment or a pin can stand before it. */
  readonly isHolder: boolean;
}

/** By parent, the keys under which holders stand. */
const HOLDERS = new Map<string, readonly string[]>(
  Object.entries({
    Program: ["directives", "body"],
    BlockStatement: ["directives", "body"],
    StaticBlock: ["body"],
    TSModuleBlock: ["body"],
    IfStatement: ["consequent", "alternate"],
    ForStatement: ["body"],
    ForInStatement: ["body"],
    ForOfStatement: ["body"],
    WhileStatement: ["body"],
    DoWhileStatement: ["body"],
    WithStatement: ["body"],
    LabeledStatement: ["body"],
    SwitchCase: ["consequent"],
    ClassBody: ["body"],
    ObjectExpression: ["properties"],
    ObjectPattern: ["properties"],
  }),
);

export function holderKeys(parent: t.Node): readonly string[] | undefined {
  return HOLDERS.get(parent.type);
}

/** The innermost holder around `path`, or else the program. */
export function holderOf(path: Path): t.Node {
  let each = path;
  while (!each.isHolder && each.parent) each = each.parent;
  return each.node;
}

/** The holders around `path`, itself included, from the inside out. */
export function holdersAround(path: Path | undefined): t.Node[] {
  const holders: t.Node[] = [];
  for (let each = path; each; each = each.parent) if (each.isHolder) holders.push(each.node);
  return holders;
}
