/**
 * Joins files into one program, for the twin's analysis alone. Each file becomes a function, and
 * what it exports becomes a variable that all of them see.
 *
 *     import { at } from "./at";   ->  var at = #0.at;
 *     require("./at")              ->  #0
 *     export * from "./at";        ->  #1 = #0;
 *     module.exports = run;        ->  #1 = run;
 *
 * The analysis only collects what a variable may be given, so the result need not run.
 */
import type * as t from "@babel/types";
import { loadBabelTwin } from "../babel";
import { loadTypes } from "../syntax";

export interface Linked {
  program: t.Program;
  /** The index of the file that a specifier names, if it is among those linked. */
  resolve(specifier: string): number | undefined;
}

/** The functions that run away from their file, with where they go. */
export function destinationsAmong(files: readonly Linked[]): ReadonlyMap<t.Node, string> {
  const types = loadTypes();
  const variables = files.map((_, index) => types.variableDeclarator(moduleAt(index)));
  const functions = files.map((file, index) =>
    types.arrowFunctionExpression([], types.blockStatement(new Linker(file, index).statements())),
  );
  const program = types.program([
    types.variableDeclaration("var", variables),
    ...functions.map((each) => types.expressionStatement(each)),
  ]);
  return loadBabelTwin().destinationsIn(program, new Set(functions), types.VISITOR_KEYS);
}

/** No source can have this name, so the builder that would refuse it is passed by. */
const moduleAt = (index: number): t.Identifier => ({ type: "Identifier", name: `#${index}` });

const isModule = (node: t.Node | null | undefined): node is t.Identifier =>
  node?.type === "Identifier" && node.name.startsWith("#");

class Linker {
  private readonly types = loadTypes();
  private readonly twin = loadBabelTwin();

  constructor(
    private readonly file: Linked,
    private readonly index: number,
  ) {}

  statements(): t.Statement[] {
    const body = this.file.program.body.flatMap((statement) => this.unwrapped(statement));
    return body.map(this.replaced) as t.Statement[];
  }

  private unwrapped(node: t.Statement): t.Statement[] {
    const { types } = this;
    const from = "source" in node && node.source ? this.file.resolve(node.source.value) : undefined;
    const take = (name: t.Identifier | t.StringLiteral | undefined): t.Expression =>
      name ? this.exportOf(from as number, name) : moduleAt(from as number);
    if ("source" in node && node.source && from === undefined) return [node];
    switch (node.type) {
      case "ImportDeclaration":
        return node.specifiers.map((each) => {
          const value =
            each.type === "ImportSpecifier"
              ? take(each.imported)
              : this.withDefault(take(undefined));
          return types.variableDeclaration("var", [types.variableDeclarator(each.local, value)]);
        });
      case "ExportAllDeclaration":
        return [this.assign(moduleAt(this.index), take(undefined))];
      case "ExportDefaultDeclaration": {
        const { declaration } = node;
        const isNamed = types.isDeclaration(declaration) && "id" in declaration && declaration.id;
        const name = types.identifier("default");
        if (isNamed) return [declaration, this.exported(name, { ...isNamed })];
        return [this.exported(name, types.toExpression(declaration as t.Expression))];
      }
      case "ExportNamedDeclaration": {
        const { declaration, specifiers } = node;
        const declared = declaration ? types.getOuterBindingIdentifiers(declaration) : {};
        return [
          ...(declaration ? [declaration] : []),
          ...Object.values(declared).map((name) => this.exported(name, { ...name })),
          ...specifiers.map((each) => {
            const local = "local" in each ? each.local : undefined;
            return this.exported(each.exported, node.source || !local ? take(local) : local);
          }),
        ];
      }
      default:
        return [node];
    }
  }

  /** CommonJS, as people and compilers write it. */
  private readonly replaced = (node: t.Node): t.Node => {
    const { types } = this;
    const isModuleExports = types.matchesPattern(node, "module.exports");
    if (isModuleExports || types.isIdentifier(node, { name: "exports" }))
      return moduleAt(this.index);
    this.twin.mapChildren(node, types.VISITOR_KEYS, (child, key) =>
      "computed" in node && !node.computed && /^(key|property)$/.test(key)
        ? child
        : this.replaced(child),
    );
    // `(0, file.run)(work)`
    if (node.type === "SequenceExpression" && node.expressions[0].type === "NumericLiteral")
      return node.expressions.at(-1) as t.Node;
    // `exports = module.exports = run`
    if (node.type === "AssignmentExpression" && node.right.type === "AssignmentExpression")
      return types.sequenceExpression([node.right, { ...node, right: node.right.left as never }]);
    if (node.type === "VariableDeclaration")
      node.declarations = node.declarations.flatMap((each) => this.takenApart(each));
    return (node.type === "CallExpression" && this.replacedCall(node)) || node;
  };

  /** `{ run } = #0` becomes `run = #0.run`, since calls are not followed through a pattern. */
  private takenApart(declarator: t.VariableDeclarator): t.VariableDeclarator[] {
    const { types } = this;
    const { id, init } = declarator;
    if (id.type !== "ObjectPattern" || !isModule(init)) return [declarator];
    return id.properties.flatMap((each) =>
      each.type === "ObjectProperty" && each.key.type === "Identifier"
        ? types.variableDeclarator(
            each.value as t.Identifier,
            types.memberExpression({ ...init }, each.key),
          )
        : [],
    );
  }

  private replacedCall({
    callee,
    arguments: [first, second, third],
  }: t.CallExpression): t.Node | undefined {
    const { types } = this;
    const name = this.twin.calleeName(callee) ?? "";
    if (name === "require" && first?.type === "StringLiteral") {
      const index = this.file.resolve(first.value);
      return index === undefined ? undefined : moduleAt(index);
    }
    if (!isModule(first)) return undefined;
    if (/^_+(interopRequire|import(Default|Star)|toESM)/.test(name)) return this.withDefault(first);
    if (name === "__exportStar") return this.assign(moduleAt(this.index), first).expression;
    if (name !== "defineProperty" || second?.type !== "StringLiteral") return undefined;
    const getter = types.memberExpression(third as t.Expression, types.identifier("get"));
    return this.exported(second, types.callExpression(getter, [])).expression;
  }

  /** A module, or what an importer that goes by either convention takes for it. */
  private withDefault(module: t.Expression): t.Expression {
    const { types } = this;
    const name = types.identifier("default");
    const wrapped = types.objectExpression([types.objectProperty(name, { ...module })]);
    const either = types.logicalExpression("||", module, wrapped);
    return types.logicalExpression("||", either, types.memberExpression({ ...module }, name));
  }

  private exportOf(index: number, name: t.Identifier | t.StringLiteral): t.MemberExpression {
    return this.types.memberExpression(moduleAt(index), name, name.type === "StringLiteral");
  }

  private exported(
    name: t.Identifier | t.StringLiteral,
    value: t.Expression,
  ): t.ExpressionStatement {
    return this.assign(this.exportOf(this.index, name), value);
  }

  private assign(target: t.LVal, value: t.Expression): t.ExpressionStatement {
    return this.types.expressionStatement(this.types.assignmentExpression("=", target, value));
  }
}
