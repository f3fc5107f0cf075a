/** Recognises an own-key test by what it calls, however that is named. */
import type * as t from "@babel/types";
import type { Binding } from "../analysis/scopes";
import { isCall, isMember, keyName, literalName, unwrap } from "../syntax";
import { exportsOf, WHOLE_MODULE } from "./exports";
import { operandsOf, returnedBy } from "./expressions";
import { loopVariable } from "./loops";
import { memoized } from "./memo";
import type { Variables } from "./variables";

/** Which arguments of a function that is an own-key test are the object and the key. */
export type Positions = number[];

/** Asks the same of what another module exports. */
export type ImportedTests = (specifier: string, name: string) => Positions | undefined;

type Operands = [object: t.Node, key: t.Node];

const OWN_METHOD = /^Object(\.prototype)?\.(hasOwnProperty|propertyIsEnumerable)$/;
const BIND_CALL = /^Function(\.prototype)?\.call\.bind$/;
const IMPORTED = /^<(.*)>(?:\.([\w$]+))?$/;
/** How many variables and functions a search follows. This also ends cycles. */
const MAX_DEPTH = 8;

export class OwnTests {
  private exports: ReturnType<typeof exportsOf> | undefined;

  constructor(
    private readonly variables: Variables,
    private readonly importedTests: ImportedTests | undefined,
  ) {}

  /** Answers another module's `ImportedTests`. */
  exportedAs(name: string): Positions | undefined {
    const values = (this.exports ??= exportsOf(this.variables));
    const value = values.get(name === "default" && !values.has(name) ? WHOLE_MODULE : name);
    return value && this.positionsIn(value, 0);
  }

  /** Whether the body starts by testing that the subject owns the key, and does nothing if not. */
  isFiltered(loop: t.ForInStatement): boolean {
    const { variables } = this;
    const [condition, key] = [leadingCondition(loop.body), loopVariable(loop)];
    const tested = condition && this.testedBy(condition);
    if (!tested || !key) return false;
    const subject = unwrap(loop.right);
    const isBoxed = isCall(subject) && variables.references.isGlobal(subject.callee, "Object");
    const same = (a: t.Node, b: t.Node): boolean =>
      variables.identityOf(a) === variables.identityOf(b);
    return same(tested[0], (isBoxed && subject.arguments[0]) || subject) && same(tested[1], key);
  }

  /** Whether `callee` is `Object.prototype.hasOwnProperty.call`, in any spelling. */
  callsOwnMethod(callee: t.Node): boolean {
    return (
      isMember(callee) &&
      literalName(callee) === "call" &&
      OWN_METHOD.test(this.pathOf(callee.object, 0))
    );
  }

  /** The object and the key, if `wrapped` is only true where the one owns the other. */
  testedBy(wrapped: t.Node, depth = 0): Operands | undefined {
    const call = unwrap(wrapped);
    if (!isCall(call) || call.arguments.some(({ type }) => type === "SpreadElement"))
      return undefined;
    const [callee, args] = [unwrap(call.callee), call.arguments];
    if (args.length === 1 && isMember(callee) && literalName(callee) === "hasOwnProperty")
      return [callee.object, args[0]];
    const [object, key] = this.callsOwnMethod(callee)
      ? [0, 1]
      : (this.positionsIn(callee, depth) ?? []);
    return object !== undefined && key !== undefined && args[object] && args[key]
      ? [args[object], args[key]]
      : undefined;
  }

  private positionsIn(wrapped: t.Node, depth: number): Positions | undefined {
    const { variables } = this;
    const node = unwrap(wrapped);
    if (depth > MAX_DEPTH) return undefined;
    const isUncurried =
      isCall(node) &&
      node.arguments.length === 1 &&
      BIND_CALL.test(this.pathOf(node.callee, depth)) &&
      OWN_METHOD.test(this.pathOf(node.arguments[0], depth));
    const path = this.pathOf(node, depth);
    if (isUncurried || path === "Object.hasOwn") return [0, 1];
    const [, specifier, name = WHOLE_MODULE] = IMPORTED.exec(path) ?? [];
    if (specifier !== undefined) return this.importedTests?.(specifier, name);
    if (node.type === "LogicalExpression") {
      const [left, right] = [node.left, node.right].map((it) => this.positionsIn(it, depth + 1));
      return left?.join() === right?.join() ? left : undefined;
    }
    const value = variables.onlyValueOf(node);
    if (value) return this.positionsIn(value, depth + 1);

    const result = returnedBy(node);
    const tests = result ? operandsOf(result, "&&") : [];
    const tested = tests.map((each) => this.testedBy(each, depth + 1)).find(Boolean);
    const positions = tested?.map((each) => variables.positionAmongParams(node, each));
    return positions?.includes(-1) ? undefined : positions;
  }

  /** What the node stands for, such as `Object.prototype` or `<./utils>.has`. Empty if not known. */
  private pathOf(wrapped: t.Node, depth: number): string {
    const { references, tree } = this.variables;
    const node = unwrap(wrapped);
    if (depth > MAX_DEPTH) return "";
    if (node.type === "ObjectExpression") return node.properties.length ? "" : "Object.prototype";
    if (isMember(node)) return `${this.pathOf(node.object, depth)}.${literalName(node)}`;
    if (isCall(node) && references.isGlobal(node.callee, "require"))
      return node.arguments[0]?.type === "StringLiteral" ? `<${node.arguments[0].value}>` : "";
    if (node.type !== "Identifier") return "";
    const binding = this.variables.bindingOf(node);
    if (binding?.source !== undefined) return `<${binding.source}>${this.importedPart(binding)}`;
    if (references.isGlobal(node, node.name))
      return references.writtenGlobals.has(node.name) ? "" : node.name;
    const value = this.variables.onlyValueOf(node);
    if (value?.type !== "ObjectProperty") return value ? this.pathOf(value, depth + 1) : "";
    // const { hasOwn } = Object;
    const [, , declarator] = tree.upFrom(value);
    const whole = declarator.type === "VariableDeclarator" && declarator.init;
    return whole ? `${this.pathOf(whole, depth + 1)}.${keyName(value)}` : "";
  }

  private readonly importedPart = memoized(({ uses }: Binding): string => {
    const parents = uses.map(({ node }) => this.variables.tree.parentOf(node));
    const specifier = parents.find((each) => each?.type.startsWith("Import"));
    if (specifier?.type === "ImportSpecifier")
      return `.${(specifier.imported as t.Identifier).name}`;
    return specifier?.type === "ImportDefaultSpecifier" ? ".default" : "";
  });
}

/** The `test` of `if (test && ...) { all of the body }`, or of `if (!test || ...) continue`. */
function leadingCondition(body: t.Statement): t.Node | undefined {
  const statements = body.type === "BlockStatement" ? body.body : [body];
  const [first] = statements;
  if (first?.type !== "IfStatement") return undefined;
  if (skips(first.consequent)) {
    const [test] = operandsOf(first.test, "||");
    return test.type === "UnaryExpression" && test.operator === "!" ? test.argument : undefined;
  }
  const skipsOtherwise = first.alternate ? skips(first.alternate) : statements.length === 1;
  return skipsOtherwise ? operandsOf(first.test, "&&")[0] : undefined;
}

function skips(statement: t.Statement): boolean {
  const [action] = statement.type === "BlockStatement" ? statement.body : [statement];
  return action?.type === "ContinueStatement" && !action.label;
}
