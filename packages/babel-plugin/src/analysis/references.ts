/**
 * One walk that ties each use of a name to its variable, and collects what each variable is given.
 *
 * It is not the host's scope analysis, so that both twins decide alike, and because no host says
 * whether a variable has been assigned by the time it is read.
 */
import type { types as t } from "@babel/core";
import { generatedPrefix } from "../names";
import { boundNames, isNamed, mapChildren, unwrap, type ChildKeys, type Loop } from "../syntax";
import { declareLexical, declareVars } from "./hoisting";
import { resolve, Scope, type Binding, type Reference } from "./scopes";

export class References {
  readonly of = new Map<t.Node, Reference>();
  readonly top = new Scope(undefined);
  /** Every variable that has a write. */
  readonly written: Binding[] = [];
  readonly globals = new Set<string>();
  readonly writtenGlobals = new Set<string>();
  /** Loops whose subject names the loop's own `let` or `const`. */
  readonly selfReferring = new Set<Loop>();
  /** The generated prefixes that the file already uses. */
  readonly prefixes = new Set<string>();
  hasImportMeta = false;

  private scope = this.top;
  private clock = 0;
  private hoistedSince = 0;
  private readonly trail: [Binding, number][] = [];

  /** Unless the file is certainly a module, other scripts can write its top-level variables. */
  constructor(
    program: t.Program,
    isModule: boolean,
    private readonly keys: ChildKeys,
  ) {
    this.body(program.body, !isModule);
  }

  private readonly visit = (node: t.Node): t.Node => {
    switch (node.type) {
      case "Identifier":
        this.use(node);
        break;
      case "MemberExpression":
      case "OptionalMemberExpression":
        this.visit(node.object);
        if (node.computed) this.visit(node.property);
        break;
      case "ObjectProperty":
      case "ClassProperty":
      case "ClassAccessorProperty":
        this.header(node);
        if (node.value) this.visit(node.value);
        break;
      case "MetaProperty":
        this.hasImportMeta ||= node.meta.name === "import";
        break;
      case "CallExpression":
        if (isNamed(unwrap(node.callee), "eval")) this.scope.markEval();
        mapChildren(node, this.keys, this.visit);
        break;
      case "AssignmentExpression":
        this.visit(node.right);
        this.target(node.left, node);
        break;
      case "UpdateExpression":
        this.target(node.argument, node);
        break;
      case "VariableDeclaration":
        // Not in a list, as in `if (a) var i = 0`: what it assigns ends with it.
        this.statements([node]);
        break;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
        this.function(node);
        break;
      case "ClassExpression":
      case "CatchClause":
        this.binder(node);
        break;
      case "BlockStatement":
        this.within(() => {
          declareLexical(this.scope, node.body);
          this.statements(node.body);
        });
        break;
      case "StaticBlock":
      case "TSModuleBlock":
        this.within(() => this.body(node.body, node.type === "TSModuleBlock"));
        break;
      case "SwitchStatement":
        this.switch(node);
        break;
      case "ForStatement":
        this.for(node);
        break;
      case "ForInStatement":
      case "ForOfStatement":
        this.loop(node);
        break;
      case "WithStatement":
        this.visit(node.object);
        this.within(() => this.visit(node.body), true);
        break;
      case "TSEnumDeclaration":
        this.within(() => mapChildren(node, this.keys, this.visit), true);
        break;
      default:
        mapChildren(node, this.keys, this.visit);
    }
    return node;
  };

  private use(node: t.Identifier): Reference {
    const reference = resolve(this.scope, node.name, this.hoistedSince);
    const prefix = generatedPrefix(node.name);
    if (prefix) this.prefixes.add(prefix);
    if (!reference.binding) this.globals.add(node.name);
    this.of.set(node, reference);
    return reference;
  }

  /** Walks something that is written to. Without `value`, what it gets is unknown. */
  private target(wrapped: t.Node, value?: t.Expression): void {
    const node = unwrap(wrapped);
    if ("decorators" in node) node.decorators?.forEach(this.visit);
    switch (node.type) {
      case "Identifier": {
        const { binding } = this.use(node);
        if (!binding) this.writtenGlobals.add(node.name);
        else if (!value) binding.opaque = true;
        else if (binding.writes.push(value) === 1) this.written.push(binding);
        break;
      }
      case "ObjectPattern":
        return node.properties.forEach((property) => this.target(property));
      case "ObjectProperty":
        if (node.computed) this.visit(node.key);
        return this.target(node.value);
      case "ArrayPattern":
        return node.elements.forEach((element) => element && this.target(element));
      case "AssignmentPattern":
        this.visit(node.right);
        return this.target(node.left);
      case "RestElement":
        return this.target(node.argument);
      case "TSParameterProperty":
        return this.target(node.parameter);
      case "VariableDeclaration":
        return node.declarations.forEach(({ id }) => this.target(id));
      default:
        this.visit(node);
    }
  }

  private within(walk: () => void, intercepts = false): void {
    const outer = this.scope;
    this.scope = new Scope(outer, intercepts);
    walk();
    this.scope = outer;
  }

  private body(statements: readonly t.Node[], exposed = false): void {
    declareVars(this.scope, statements, exposed);
    declareLexical(this.scope, statements, exposed);
    this.statements(statements);
  }

  /** What a statement assigns holds until the end of its list: nothing can jump into the middle. */
  private statements(list: readonly (t.Node | null | undefined)[], then?: () => void): void {
    const start = this.trail.length;
    for (const statement of list) if (statement) this.step(statement);
    then?.();
    for (const [binding, before] of this.trail.splice(start).reverse()) binding.assignedAt = before;
  }

  /** Walks something that certainly runs, and notes the variables that it certainly assigns. */
  private step(wrapped: t.Node): void {
    const node = unwrap(wrapped);
    if (node.type === "ExpressionStatement") {
      this.step(node.expression);
    } else if (node.type === "SequenceExpression") {
      node.expressions.forEach((expression) => this.step(expression));
    } else if (node.type === "ExportNamedDeclaration" && node.declaration) {
      this.step(node.declaration);
    } else if (node.type === "VariableDeclaration") {
      for (const { id, init } of node.declare ? [] : node.declarations) {
        this.visit(init ?? id);
        if (!init) continue;
        this.target(id, init);
        this.assigned(id);
      }
    } else {
      this.visit(node);
      if (node.type === "AssignmentExpression" && node.operator === "=") this.assigned(node.left);
    }
  }

  private assigned(target: t.Node): void {
    const reference = this.of.get(unwrap(target));
    if (!reference?.binding || reference.intercepted) return;
    this.trail.push([reference.binding, reference.binding.assignedAt]);
    reference.binding.assignedAt = ++this.clock;
  }

  /** The decorators and computed key of a member, which run in the scope around it. */
  private header(node: t.Node): void {
    if ("decorators" in node) node.decorators?.forEach(this.visit);
    if ("key" in node && "computed" in node && node.computed) this.visit(node.key);
  }

  private function(node: t.Function): void {
    this.header(node);
    const since = this.hoistedSince;
    if (node.type === "FunctionDeclaration") this.hoistedSince = this.clock;
    this.within(() => {
      const params = node.params.flatMap(boundNames);
      for (const name of params) this.scope.declare(name, true);
      if (node.type !== "ArrowFunctionExpression") this.scope.declare("arguments", true);
      if (node.type === "FunctionExpression" && node.id) this.scope.declare(node.id.name, true);
      if ("id" in node && node.id) this.use(node.id);
      node.params.forEach((param) => this.target(param));
      const { body } = node;
      if (body.type !== "BlockStatement") return void this.visit(body);
      this.within(() => {
        // A `var` of a parameter's name starts with the parameter's value.
        for (const name of params) this.scope.declare(name, true);
        this.body(body.body);
      });
    });
    this.hoistedSince = since;
  }

  private binder(node: t.ClassExpression | t.CatchClause): void {
    const bound = node.type === "CatchClause" ? node.param : node.id;
    this.within(() => {
      for (const name of boundNames(bound)) this.scope.declare(name, true);
      mapChildren(node, this.keys, this.visit);
    });
  }

  private switch(node: t.SwitchStatement): void {
    this.visit(node.discriminant);
    this.within(() => {
      for (const { consequent } of node.cases) declareLexical(this.scope, consequent);
      for (const { test, consequent } of node.cases) {
        if (test) this.visit(test);
        this.statements(consequent);
      }
    });
  }

  private for(node: t.ForStatement): void {
    this.within(() => {
      if (node.init?.type === "VariableDeclaration") declareLexical(this.scope, [node.init]);
      this.statements([node.init], () => {
        for (const part of [node.test, node.update, node.body]) if (part) this.visit(part);
      });
    });
  }

  private loop(node: Loop): void {
    this.within(() => {
      if (node.left.type === "VariableDeclaration") {
        declareLexical(this.scope, [node.left]);
        for (const { init } of node.left.declarations) if (init) this.visit(init);
      }
      this.visit(node.right);
      const { uses, evals, bindings } = this.scope;
      if (uses > 0 || (evals && bindings.size > 0)) this.selfReferring.add(node);
      this.target(node.left);
      this.visit(node.body);
    });
  }
}
