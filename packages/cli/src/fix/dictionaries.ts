/** Mends a dictionary where it is made, if no other code can get hold of it. */
import * as t from "@babel/types";
import type { Draft } from "./draft";
import {
  bare,
  contains,
  endOf,
  isCall,
  isMember,
  type Member,
  pathOf,
  someIn,
  startOf,
  type Tree,
} from "./tree";

export interface Dictionary {
  /** What it is made from. Those that have no prototype already are left out. */
  literals: t.ObjectExpression[];
  /** The expressions that stand for it. */
  uses: t.Node[];
}

/** These only read their first argument's own keys. */
const READERS =
  /^(Object\.(keys|values|entries|hasOwn|getOwnPropertyNames)|.*\bhasOwnProperty\.call)$/;

/**
 * The dictionary that `object` names, if each use of it gives the same without a prototype. It is a
 * variable, or a property of an object literal in one. `isPrivate` says that the top level is not global.
 */
export function dictionaryOf(
  tree: Tree,
  object: t.Node,
  isPrivate: boolean,
): Dictionary | undefined {
  const [name, ...properties] = pathOf(object) ?? [];
  const scope = name === undefined ? undefined : scopeOf(tree, object, name);
  if (!scope || (t.isProgram(scope) && !isPrivate)) return undefined;
  if (tree.mentionsOf("eval", scope).length > 0 || someIn(scope, t.isWithStatement))
    return undefined;

  let found = follow(tree, tree.mentionsOf(name, scope), []);
  for (const property of properties) found &&= stepInto(tree, found, property);
  if (!found?.uses.every((use) => isHarmless(tree, use, found.values))) return undefined;
  const values = found.values.map(bare);
  const isBare = (value: t.Node): boolean =>
    /^(Object\.create\(null\)|\{__proto__:null)/.test(tree.likenessOf(value));
  const literals = values.filter((value) => !isBare(value));
  return values.length > 0 && literals.every(isPlainLiteral)
    ? { literals, uses: found.uses }
    : undefined;
}

/** False in TypeScript, where the literal's own type would be lost. */
export function removePrototype(draft: Draft, { literals }: Dictionary): boolean {
  const { tree, style } = draft;
  const hasType = (literal: t.Node): boolean => {
    const user = tree.userOf(literal);
    return (
      t.isTSAsExpression(tree.parentOf(literal)) ||
      (t.isVariableDeclarator(user) && !!(user.id as t.Identifier).typeAnnotation)
    );
  };
  if (
    style.hidesObject ||
    (style.isTyped && !literals.every((each) => each.properties.length === 0 && hasType(each)))
  )
    return false;

  for (const literal of literals.filter((each) => !draft.done.has(each))) {
    draft.done.add(literal);
    const [first] = literal.properties;
    if (first) {
      const lead = /[ \t]*(\r\n|[\r\n])[ \t]*|[ \t]*/y;
      lead.lastIndex = startOf(literal) + 1;
      const space = lead.exec(tree.text)?.[0] ?? "";
      draft.replace(startOf(literal) + 1, 0, `${space}__proto__: null,${space ? "" : " "}`);
    } else {
      const inside = tree.textOf(literal).slice(1, -1);
      draft.replace(
        startOf(literal),
        endOf(literal) - startOf(literal),
        `Object.create(null${inside.trim() && inside})`,
      );
    }
  }
  return true;
}

/** Whether `object` is a variable that only ever holds an object literal, and so inherits only what all objects do. */
export function holdsOnlyLiterals(tree: Tree, object: t.Node): boolean {
  const node = bare(object);
  const scope = t.isIdentifier(node) ? scopeOf(tree, node, node.name) : undefined;
  if (!scope) return isPlainLiteral(node);
  const mentions = tree.mentionsOf((node as t.Identifier).name, scope);
  const values =
    follow(
      tree,
      mentions.filter((each) => tree.isTarget(each)),
      [],
    )?.values ?? [];
  const isRelinked = /setPrototypeOf|\.__proto__\s*=[^=]/.test(tree.text);
  return !isRelinked && values.length > 0 && values.every((each) => isPlainLiteral(bare(each)));
}

function isPlainLiteral(node: t.Node): node is t.ObjectExpression {
  return (
    t.isObjectExpression(node) &&
    !node.properties.some((each) => nameOf(each) === "__proto__") &&
    !someIn(node, t.isSuper)
  );
}

function nameOf(property: t.ObjectExpression["properties"][number]): string | undefined {
  if (t.isSpreadElement(property) || property.computed) return undefined;
  return t.isIdentifier(property.key)
    ? property.key.name
    : String((property.key as t.StringLiteral).value);
}

/** The block or function that declares the variable with `var`, `let` or `const`. Nothing for a parameter. */
function scopeOf(tree: Tree, from: t.Node, name: string): t.Node | undefined {
  const scopes = tree.mentionsOf(name).flatMap((node) => {
    const [parent, declaration, block] = tree.ancestorsOf(node);
    if (
      !t.isBinding(node, parent, declaration) ||
      t.isAssignmentExpression(parent) ||
      t.isUpdateExpression(parent) ||
      t.isUnaryExpression(parent)
    )
      return [];
    const isVariable =
      t.isVariableDeclarator(parent) &&
      t.isVariableDeclaration(declaration) &&
      !t.isExportDeclaration(block) &&
      !t.isForXStatement(block);
    const scope = isVariable && declaration.kind !== "var" ? block : tree.functionOf(node);
    return contains(scope, from) ? { scope, isVariable } : [];
  });
  const size = (node: t.Node): number => endOf(node) - startOf(node);
  const [nearest] = scopes.sort(
    (a, b) => size(a.scope) - size(b.scope) || Number(a.isVariable) - Number(b.isVariable),
  );
  return nearest?.isVariable ? nearest.scope : undefined;
}

interface Followed {
  /** All that it is given. */
  values: t.Node[];
  uses: t.Node[];
}

/** Sorts the mentions of one place into writes and reads. Nothing if it gets a value that is not in sight. */
function follow(tree: Tree, mentions: readonly t.Node[], values: t.Node[]): Followed | undefined {
  const uses = mentions.filter((node) => !tree.isTarget(node));
  for (const node of mentions.filter((each) => tree.isTarget(each))) {
    const user = tree.userOf(node);
    const isStatement =
      t.isAssignmentExpression(user, { operator: "=" }) &&
      t.isExpressionStatement(tree.parentOf(user));
    if (t.isVariableDeclarator(user)) values.push(...(user.init ? [user.init] : []));
    else if (isStatement) values.push((user as t.AssignmentExpression).right);
    else return undefined;
  }
  return { values, uses };
}

/** From an object literal that is only used as `holder.name`, to one of its properties. */
function stepInto(tree: Tree, holder: Followed, name: string): Followed | undefined {
  const members = holder.uses.map((use) => tree.userOf(use));
  const literals = holder.values.map(bare);
  const isNamed = (member: t.Node | undefined): member is Member =>
    isMember(member) && !member.computed;
  // A method of the holder's could hand the property on.
  const viaThis = tree.nodes.some((node) => pathOf(node)?.join(".") === `this.${name}`);
  if (viaThis || !members.every(isNamed) || !literals.every(isPlainLiteral)) return undefined;
  if (literals.some((literal) => someIn(literal, t.isThisExpression))) return undefined;
  const all = literals.flatMap((literal) => literal.properties);
  if (
    all.some(
      (each) => nameOf(each) === undefined || (nameOf(each) === name && !t.isObjectProperty(each)),
    )
  )
    return undefined;
  const values = all.flatMap((each) =>
    t.isObjectProperty(each) && nameOf(each) === name ? each.value : [],
  );
  return follow(
    tree,
    members.filter((member) => tree.textOf(member.property) === name),
    values,
  );
}

function isHarmless(tree: Tree, use: t.Node, values: readonly t.Node[]): boolean {
  const [whole, user] = [tree.wrapped(use), tree.userOf(use)];
  if (isMember(user) && user.object === whole) {
    const key = bare(user.property);
    const name = t.isStringLiteral(key) ? key.value : !user.computed && tree.textOf(key);
    const call = tree.userOf(user);
    const isCalled =
      (isCall(call) && call.callee === tree.wrapped(user)) || t.isTaggedTemplateExpression(call);
    // A method gets the dictionary as its `this`.
    return (
      !(name && name in Object.prototype) && (!isCalled || hasOnlyKnownMethods(tree, use, values))
    );
  }
  if (isCall(user) && user.arguments[0] === whole) {
    const callee = tree.likenessOf(user.callee);
    return (
      READERS.test(callee) || (callee === "JSON.stringify" && !t.isFunction(user.arguments[1]))
    );
  }
  const isListed =
    (t.isForInStatement(user) || t.isBinaryExpression(user, { operator: "in" })) &&
    (user as t.ForInStatement).right === whole;
  return isListed || (t.isSpreadElement(user) && t.isObjectExpression(tree.parentOf(user)));
}

/** Each function is written in the literal, none uses `this`, and none is added later. */
function hasOnlyKnownMethods(tree: Tree, use: t.Node, values: readonly t.Node[]): boolean {
  const isKnown = (each: t.Node): boolean =>
    t.isObjectMethod(each) || (t.isObjectProperty(each) && t.isFunction(bare(each.value)));
  const isAdded = (node: t.Node): boolean =>
    isMember(node) && tree.likenessOf(node.object) === tree.likenessOf(use) && tree.isTarget(node);
  return (
    values
      .map(bare)
      .every(
        (value) =>
          t.isObjectExpression(value) &&
          value.properties.every((each) => isKnown(each) || nameOf(each) === "__proto__") &&
          !someIn(value, t.isThisExpression),
      ) && !tree.nodes.some(isAdded)
  );
}
