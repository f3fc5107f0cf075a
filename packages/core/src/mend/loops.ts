/**
 * Gives a `for...in` an own-key test as its first line. Each of the two variables is only added
 * where the facts call for it.
 *
 *     for (var k in a.b) body
 *     ->  var source = a.b;
 *         for (var candidate in source) {
 *           if (!has(source, candidate)) continue;
 *           var k = candidate;
 *           body
 *         }
 */
import type * as t from "@babel/types";
import { endOf, loopVariable, type Site, startOf } from "../../../babel-plugin/src";
import { isComponent, LINE_BREAK } from "../../../common/src";
import { type Draft, Refusal } from "./draft";
import { coversStatement } from "./layout";
import { inStyle } from "./style";

/** Comments that a tool applies to the next line, and to their own. */
const FOR_NEXT_LINE = /-next-line\b|\bignore\b/;
const FOR_THIS_LINE = /-disable-line\b/;

/** Says what it did. */
export function mendLoop(draft: Draft, site: Site): string {
  const { layout, loops, variables } = draft.script;
  const loop = site.node as t.ForInStatement;
  const key = loopVariable(loop);
  if (!key) throw new Refusal("its key does not go into a plain variable");
  if (loops.redeclares(loop, key.name)) throw new Refusal(`its body declares ${key.name} again`);
  if (variables.references.selfReferring.has(loop))
    throw new Refusal(`its subject can see the loop's own ${key.name}`);
  if (loop.left.type === "VariableDeclaration" && loop.left.declarations[0].init)
    throw new Refusal(`its head gives ${key.name} a value`);
  const keepsSubject = loops.keepsSubject(loop);
  if (!keepsSubject && statementOf(draft, loop).leadingComments?.some(isForTypeScript))
    throw new Refusal("its subject needs a line of its own, which its @ts- comment would miss");

  const candidate = loops.leaksSkippedKey(loop, key) && newVariable(draft, loop, "candidate");
  const head = layout.textOf(loop.left);
  const newHead = candidate ? `${keywordOf(draft)} ${candidate}` : head;
  if (keepsSubject && candidate)
    draft.patches.replace(startOf(loop.left), endOf(loop.left), newHead);
  const object = keepsSubject ? layout.textOf(loop.right) : nameSubject(draft, loop, newHead);

  const hasObject = draft.isBuiltIn("Object", site) && !loops.redeclares(loop, "Object");
  const test = `if (!${draft.ownTest(hasObject)}${object}, ${candidate || key.name})) continue;`;
  const assignment = `${head.startsWith("(") ? key.name : head} = ${candidate};`;
  startBodyWith(draft, loop, candidate ? [test, assignment] : [test]);
  const [first] = loop.body.type === "BlockStatement" ? loop.body.body : [loop.body];
  if (candidate && first && !draft.script.style.semicolon) draft.leaveOpenBefore(first);
  return "added an own-key test";
}

const isForTypeScript = ({ value }: t.Comment): boolean => /@ts-(ignore|expect-error)/.test(value);

const keywordOf = ({ script }: Draft): string => (script.style.isModern ? "const" : "var");

/** A `const` can be kept in a block. A `var` at the top of a classic script is a global. */
function newVariable(draft: Draft, loop: t.Node, word: string): string {
  const { style, tree, variables } = draft.script;
  const fn = tree.functionOf(loop);
  const isGlobal = fn === tree.program && !variables.isTopPrivate && !style.isModern;
  return draft.freshName(word, isGlobal, fn);
}

/** The loop with its labels. Svelte's `$:` is none, and must stay around all that the loop reads. */
function statementOf({ script }: Draft, loop: t.Node): t.Node {
  const isLabel = (node: t.Node): boolean =>
    node.type === "LabeledStatement" && !(node.label.name === "$" && isComponent(script.filename));
  let statement = loop;
  for (const outer of script.tree.upFrom(loop)) {
    if (outer !== loop && !isLabel(outer)) break;
    statement = outer;
  }
  return statement;
}

/**
 * Puts the subject into a variable, and returns its name. The head moves and the subject stays,
 * so that a site inside it can be mended too.
 */
function nameSubject(draft: Draft, loop: t.ForInStatement, newHead: string): string {
  const { layout, style, tree, variables } = draft.script;
  const statement = statementOf(draft, loop);
  const isShared = tree.parentOf(statement) === tree.program && !variables.isTopPrivate;
  // An override comment must go on covering both the subject and the loop.
  const hasOverride = statement.leadingComments?.some(coversStatement);
  const needsBlock = !draft.isInList(statement) || (isShared && style.isModern) || hasOverride;
  const startsLine = needsBlock
    ? draft.putInBlock(statement)
    : layout.startsLine(startOf(statement));

  const above = needsBlock ? undefined : layout.commentsAbove(statement).at(-1);
  const start = startOf(above && FOR_NEXT_LINE.test(above.value) ? above : statement);
  const moved = (
    layout.text.slice(start, startOf(loop.left)) +
    newHead +
    layout.text.slice(endOf(loop.left), startOf(loop.right))
  ).replace(LINE_BREAK, (lineEnd) => lineEnd + draft.shiftOf(loop));

  const name = newVariable(draft, loop, "source");
  const [open, close] = loop.right.type === "SequenceExpression" ? "()" : ["", ""];
  const gap = startsLine ? style.semicolon + draft.newLineAt(statement) : "; ";
  draft.patches.replace(start, startOf(loop.right), `${keywordOf(draft)} ${name} = ${open}`);
  const rest = `${close}${gap}${moved.replace(/in$/, "in ")}${name}`;
  draft.patches.close(endOf(loop.right), rest, endOf(loop) - startOf(loop) - 1);
  return name;
}

function startBodyWith(draft: Draft, loop: t.ForInStatement, statements: string[]): void {
  const { patches } = draft;
  const { layout, style } = draft.script;
  const { body } = loop;
  const inline = statements.join(" ");
  const linesAt = (newLine: string): string =>
    inStyle(statements.join("\n"), style)
      .map((line) => newLine + line)
      .join("");
  const lineOfBody = (first: t.Node | undefined): string =>
    first && layout.startsLine(startOf(first))
      ? draft.newLineAt(first)
      : draft.newLineAt(loop) + style.indent;

  if (body.type === "BlockStatement") {
    const inside = startOf(body) + 1;
    const end = layout.endOfLine(inside);
    const space = /\s/.test(layout.text[inside]) ? "" : " ";
    if (end === undefined) return patches.close(inside, ` ${inline}${space}`);
    return patches.close(end, linesAt(lineOfBody(body.body[0])));
  }

  draft.inNewBlock.add(body);
  const afterHead = layout.nextToken(endOf(loop.right)) + 1;
  const [headEnd, bodyEnd] = [layout.endOfLine(afterHead), layout.endOfLine(endOf(body))];
  const newLine = lineOfBody(body);
  if (bodyEnd !== undefined && headEnd !== undefined) {
    patches.close(afterHead, " {");
    patches.close(headEnd, linesAt(newLine));
  } else if (bodyEnd !== undefined && canUnfold(draft, loop, afterHead, bodyEnd)) {
    patches.close(afterHead, ` {${linesAt(newLine)}${newLine}`);
    patches.replace(afterHead, startOf(body), "");
  } else {
    patches.open(startOf(body), `{ ${inline} `, endOf(loop) - startOf(loop) - 1);
    return patches.close(endOf(body), " }", endOf(loop) - startOf(loop) - 1);
  }
  patches.close(bodyEnd, `${draft.newLineAt(loop)}}`, endOf(loop) - startOf(loop) - 1);
}

/** Whether a loop of one line can be spread over several, with no comment losing its meaning. */
function canUnfold(draft: Draft, loop: t.ForInStatement, afterHead: number, end: number): boolean {
  const { layout, tree } = draft.script;
  return (
    layout.startsLine(startOf(loop)) &&
    layout.lineOf(startOf(loop)) === layout.lineOf(end) &&
    layout.text.slice(afterHead, startOf(loop.body)).trim() === "" &&
    !FOR_THIS_LINE.test(layout.text.slice(endOf(loop), end)) &&
    !loop.leadingComments?.some((it) => FOR_NEXT_LINE.test(it.value) || isForTypeScript(it)) &&
    !tree.inside(loop.body).some(({ type }) => type === "ForInStatement")
  );
}
