/** Mends one lookup that writes, so that `__proto__` is a key like any other. */
import * as t from "@babel/types";
import { type Draft, Unmendable } from "./draft";
import { homeOf } from "./helpers";
import { asArguments } from "./reads";
import {
  bare,
  contains,
  endOf,
  isCall,
  type Member,
  pathOf,
  someIn,
  startOf,
  type Tree,
} from "./tree";

/** `onlyProto` is false where a frozen prototype or a planted setter has caught the write of another key. */
export function mendWrite(draft: Draft, member: Member, onlyProto = true): string {
  const { tree } = draft;
  const user = tree.userOf(member);
  if (isCall(member.object) && /^withOwnKey\d*$/.test(tree.textOf(member.object.callee))) {
    throw new Unmendable("its object takes no new key");
  }
  // Whether a write that fails also throws is decided where it is written.
  const canMove = isStrict(tree, member) === isStrict(tree, homeOf(tree, member));
  if (
    t.isAssignmentExpression(user, { operator: "=" }) &&
    user.left === member &&
    canMove &&
    onlyProto
  ) {
    const start = draft.call("setOwn", member);
    const sign = tree.find("=", endOf(member));
    const gap = /^[ \t]*$/.test(tree.text.slice(endOf(member), sign)) ? endOf(member) : sign;
    asArguments(draft, member);
    draft.replace(gap, sign + 1 - gap, ",");
    draft.around(user, start, ")");
    return `writes it with ${start})`;
  }

  // The key is made before the rest runs, so the rest must not be able to tell.
  const [name] = pathOf(member.object) ?? [];
  const rest = t.isAssignmentExpression(user) ? user.right : undefined;
  if (!rest && !t.isUpdateExpression(user))
    throw new Unmendable("it is the target of a pattern or a loop");
  if (pathOf(member.property) === undefined) {
    throw new Unmendable("its key would be evaluated twice. Put it into a variable");
  }
  if (
    t.isAssignmentExpression(user, { operator: "&&=" }) ||
    (rest && name && tree.mentionsOf(name, rest).length > 0)
  ) {
    throw new Unmendable("it may not write at all, or its right side uses the same object");
  }
  const start = draft.call("withOwnKey", member);
  draft.around(member.object, start, `, ${tree.textOf(member.property)})`);
  return `writes it through ${start})`;
}

function isStrict(tree: Tree, node: t.Node): boolean {
  return [node, ...tree.ancestorsOf(node)].some(
    (each) =>
      t.isClass(each) ||
      t.isProgram(each, { sourceType: "module" }) ||
      ("directives" in each && each.directives.some(({ value }) => value.value === "use strict")),
  );
}

/** Whether an earlier statement leaves when the key is `__proto__`, as in `if (key === "__proto__") return`. */
export function refusesProto(tree: Tree, member: Member): boolean {
  const key = bare(member.property);
  if (!t.isIdentifier(key)) return false;
  const home = tree.functionOf(member);
  const blocks = tree.ancestorsOf(member).filter((each) => t.isBlock(each) && contains(home, each));
  return blocks
    .flatMap((block) => (block as t.BlockStatement).body)
    .some(
      (statement) =>
        t.isIfStatement(statement) &&
        endOf(statement) <= startOf(member) &&
        leaves(statement.consequent) &&
        holdsForProto(tree, statement.test, key.name, true) &&
        !tree
          .mentionsOf(key.name, home)
          .some(
            (each) =>
              tree.isTarget(each) &&
              startOf(each) > startOf(statement) &&
              startOf(each) < startOf(member),
          ),
    );
}

function leaves(statement: t.Statement): boolean {
  const last = t.isBlockStatement(statement) ? statement.body.at(-1) : statement;
  return t.isCompletionStatement(last);
}

/** Whether the test is true whenever the variable `name` is `"__proto__"`. It follows one call in the file. */
function holdsForProto(tree: Tree, wrapped: t.Node, name: string, followsCalls: boolean): boolean {
  const test = bare(wrapped);
  if (t.isLogicalExpression(test, { operator: "||" })) {
    return [test.left, test.right].some((each) => holdsForProto(tree, each, name, followsCalls));
  }
  if (t.isBinaryExpression(test) && /^===?$/.test(test.operator)) {
    const sides = [test.left, test.right].map(bare);
    return (
      sides.some((each) => t.isIdentifier(each, { name })) &&
      sides.some((each) => t.isStringLiteral(each, { value: "__proto__" }))
    );
  }
  if (!followsCalls || !isCall(test) || !t.isIdentifier(test.callee)) return false;
  const index = test.arguments.findIndex((each) => t.isIdentifier(each, { name }));
  const declared = tree
    .mentionsOf(test.callee.name)
    .map((each) => tree.parentOf(each))
    .filter((each) => t.isFunctionDeclaration(each));
  const [{ params, body } = { params: [], body: undefined }] = declared;
  const [only] = body?.body ?? [];
  const param = params[index];
  return (
    declared.length === 1 &&
    t.isIdentifier(param) &&
    t.isReturnStatement(only) &&
    !!only.argument &&
    !someIn(only, t.isAssignmentExpression) &&
    holdsForProto(tree, only.argument, param.name, false)
  );
}
