/** Gives a `for...in` an own-key test as its first line. */
import * as t from "@babel/types";
import { loadBabelTwin } from "../../../core/src";
import { type Draft, Unmendable } from "./draft";
import { indentAt, startsLine } from "./style";
import { contains, endOf, isCall, pathOf, someIn, startOf, type Tree } from "./tree";

/** Whether the body starts with such a test, also through a function such as `has(object, key)`. */
export function isFiltered(tree: Tree, loop: t.ForInStatement): boolean {
  const filter = loadBabelTwin().filterOf(loop);
  const [first] = t.isBlockStatement(loop.body) ? loop.body.body : [loop.body];
  // The twin knows only a subject that is a variable.
  const test =
    t.isIfStatement(first) && !first.alternate ? tree.textOf(first.test).replace(/\s+/g, "") : "";
  const [object, key] = [tree.textOf(loop.right).replace(/\s+/g, ""), keyOf(loop)?.name];
  const forms = [
    `hasOwnProperty.call(${object},${key})`,
    `hasOwn(${object},${key})`,
    `${object}.hasOwnProperty(${key})`,
  ];
  const isWhole = !t.isBlockStatement(loop.body) || loop.body.body.length === 1;
  const fits = test.startsWith("!")
    ? !test.includes("&&") && someIn(first, t.isContinueStatement)
    : isWhole && !test.includes("||");
  if (filter?.isOwnTest || (fits && forms.some((form) => test.includes(form)))) return true;
  const name = filter && pathOf(filter.test)?.at(-1);
  if (name === undefined) return false;
  const definitions = tree.mentionsOf(name).map((node) => tree.parentOf(node));
  return (
    /^_*(has|hop|(is|has)?_?own)/i.test(name) ||
    definitions.some(
      (each) =>
        (t.isFunctionDeclaration(each) || t.isVariableDeclarator(each)) &&
        tree.textOf(each).includes("hasOwn"),
    )
  );
}

export function mendLoop(draft: Draft, loop: t.ForInStatement): string {
  const { tree, style } = draft;
  const key = keyOf(loop);
  if (!key) throw new Unmendable("its key does not go into a plain variable");
  if (declares(loop.body, key.name)) throw new Unmendable(`its body declares ${key.name} again`);
  if (isReadAfter(tree, loop, key.name)) {
    throw new Unmendable(`${key.name} is used after the loop, and would still hold a skipped key`);
  }
  const object = staysTheSame(tree, loop) ? tree.textOf(loop.right) : hoistSubject(draft, loop);
  const skip = style.hasBraces ? `{ continue${style.semicolon} }` : `continue${style.semicolon}`;
  const test = `if (!${draft.ownTest(object, key.name)}) ${skip}`;
  addFirstLine(draft, loop, test);
  return "added an own-key test";
}

function keyOf({ left }: t.ForInStatement): t.Identifier | undefined {
  const head = t.isVariableDeclaration(left) ? left.declarations[0].id : left;
  return t.isIdentifier(head) ? head : undefined;
}

/** Whether the block has a name of its own, which a test at its top would find uninitialised. */
function declares(body: t.Statement, name: string): boolean {
  const own = t.isBlockStatement(body) ? body.body : [];
  return own.some(
    (each) =>
      t.isDeclaration(each) &&
      !t.isVariableDeclaration(each, { kind: "var" }) &&
      Object.hasOwn(t.getOuterBindingIdentifiers(each), name),
  );
}

function isReadAfter(tree: Tree, loop: t.ForInStatement, name: string): boolean {
  if (t.isVariableDeclaration(loop.left) && loop.left.kind !== "var") return false;
  const home = tree.functionOf(loop);
  const isShadowed = (node: t.Node): boolean =>
    tree
      .ancestorsOf(node)
      .some(
        (each) =>
          t.isFunction(each) &&
          each !== home &&
          contains(home, each) &&
          tree
            .mentionsOf(name, each)
            .some(
              (mention) =>
                each.params.includes(mention as t.Identifier) ||
                t.isVariableDeclarator(tree.parentOf(mention), { id: mention }),
            ),
      );
  const next = tree
    .mentionsOf(name, home)
    .find((node) => startOf(node) >= endOf(loop) && !isShadowed(node));
  const isInClosure = tree
    .mentionsOf(name, loop.body)
    .some(
      (node) => tree.functionOf(node) !== home && !isShadowed(node) && !isCalledAtOnce(tree, node),
    );
  return isInClosure || (next !== undefined && !tree.isTarget(next));
}

/** In a function that is given to `forEach` or its kind. */
function isCalledAtOnce(tree: Tree, node: t.Node): boolean {
  const call = tree.userOf(tree.functionOf(node));
  const method =
    isCall(call) && t.isMemberExpression(call.callee) ? tree.textOf(call.callee.property) : "";
  return /^(forEach|map|filter|some|every|find|findIndex|reduce|sort|replace)$/.test(method);
}

/** Whether the subject can be read again at each turn. */
function staysTheSame(tree: Tree, { right, body, left }: t.ForInStatement): boolean {
  const path = pathOf(right);
  if (!path || declares(body, path[0]) || tree.mentionsOf(path[0], left).length > 0) return false;
  if (tree.ancestorsOf(body).some((each) => t.isWithStatement(each))) return false;
  const home = tree.functionOf(right);
  const runsOthers = someIn(
    body,
    (node) => isCall(node) || t.isAwaitExpression(node) || t.isYieldExpression(node),
  );
  const [root, ...names] = path;
  const isGetter = (node: t.Node): boolean =>
    t.isMethod(node) && node.kind === "get" && names.includes(tree.textOf(node.key));
  const uses = [
    ...tree
      .mentionsOf(root)
      .filter((node) => !t.isVariableDeclarator(tree.parentOf(node)) || contains(body, node)),
    ...tree.nodes.filter(
      (node) =>
        t.isMemberExpression(node) && !node.computed && names.includes(tree.textOf(node.property)),
    ),
  ];
  const mayRunMeanwhile = (node: t.Node): boolean => {
    const writer = tree.functionOf(node);
    const isConstructor =
      t.isClassMethod(writer, { kind: "constructor" }) ||
      (t.isFunctionDeclaration(writer) && /^[A-Z]/.test(writer.id?.name ?? ""));
    // Only a function inside this one can reach its own variables.
    const isLocal =
      t.isIdentifier(node) &&
      t.isFunction(home) &&
      home.params.some((each) => tree.mentionsOf(root, each).length > 0);
    return (
      contains(body, node) ||
      (runsOthers &&
        !contains(writer, home) &&
        !isConstructor &&
        (!isLocal || contains(home, node)))
    );
  };
  return (
    !(names.length > 0 && tree.nodes.some(isGetter)) &&
    !uses.some((node) => tree.isTarget(node) && mayRunMeanwhile(node))
  );
}

/** Puts the subject into a variable before the loop, and returns its name. */
function hoistSubject(draft: Draft, loop: t.ForInStatement): string {
  const { tree, style } = draft;
  let statement: t.Node = loop;
  while (t.isLabeledStatement(tree.parentOf(statement)))
    statement = tree.parentOf(statement) as t.Node;
  const isSpecial = someIn(
    loop.right,
    (node) => t.isForInStatement(node) || t.isSequenceExpression(node),
  );
  if (isSpecial || (t.isVariableDeclaration(loop.left) && loop.left.declarations[0].init)) {
    throw new Unmendable("its subject cannot be read twice, and there is no place for a variable");
  }
  let name = "source";
  for (
    let count = 2;
    tree.mentionsOf(name).length > 0 || draft.edits.some(({ text }) => text === name);
    count++
  )
    name = `source${count}`;
  const start = startOf(statement);
  const kind = style.isModern && !t.isSwitchCase(tree.parentOf(statement)) ? "const" : "var";
  const lacksBlock = !draft.isInList(statement) && !draft.braced.has(statement);
  if (lacksBlock) draft.around(statement, "{ ", " }");
  const end =
    startsLine(tree.text, start) && !lacksBlock
      ? style.semicolon + style.lineEnd + indentAt(tree.text, start)
      : "; ";
  draft.before(statement, `${kind} ${name} = ${tree.textOf(loop.right)}${end}`);
  draft.replace(startOf(loop.right), endOf(loop.right) - startOf(loop.right), name);
  // Its text has moved, so a site inside it waits for the next run.
  draft.moved.push(loop.right);
  return name;
}

function addFirstLine(draft: Draft, loop: t.ForInStatement, line: string): void {
  const { tree, style } = draft;
  const { text } = tree;
  const { body } = loop;
  const inline = line.endsWith(";") || line.endsWith("}") ? line : `${line};`;
  const [outer, lineEnd] = [indentAt(text, startOf(loop)), style.lineEnd];
  const restOfLine = (from: number): number =>
    from +
    (/^[ \t]*(\/\/[^\r\n]*)?(?=[\r\n]|$)/.exec(text.slice(from, from + 1000))?.[0].length ?? 0);

  if (t.isBlockStatement(body)) {
    const [first] = body.body;
    const open = startOf(body) + 1;
    if (!/^[\r\n]/.test(text.slice(restOfLine(open), restOfLine(open) + 1))) {
      return draft.replace(open, 0, ` ${inline}${/\s/.test(text[open]) ? "" : " "}`);
    }
    const indent =
      first && startsLine(text, startOf(first))
        ? indentAt(text, startOf(first))
        : outer + style.indent;
    return draft.replace(restOfLine(open), 0, lineEnd + indent + line);
  }

  draft.braced.add(body);
  const close = tree.find(")", endOf(loop.right)) + 1;
  const end = restOfLine(endOf(body));
  const isLast = /^([\r\n]|$)/.test(text.slice(end, end + 1));
  if (isLast && startsLine(text, startOf(body))) {
    draft.replace(close, 0, " {");
    draft.replace(restOfLine(close), 0, lineEnd + indentAt(text, startOf(body)) + line);
    return draft.close(end, `${lineEnd}${outer}}`);
  }
  const gap = text.slice(close, startOf(body));
  if (
    isLast &&
    startsLine(text, startOf(loop)) &&
    /^[ \t]*$/.test(gap) &&
    !/[\r\n]/.test(tree.textOf(loop)) &&
    !t.isFor(body) &&
    !someIn(body, t.isForInStatement)
  ) {
    const indent = lineEnd + outer + style.indent;
    draft.replace(close, gap.length, ` {${indent}${line}${indent}`);
    return draft.close(end, `${lineEnd}${outer}}`);
  }
  draft.around(body, `{ ${inline} `, " }");
}
