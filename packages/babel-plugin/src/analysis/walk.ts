/**
 * One walk that ties each use of a name to its variable, and collects what each variable is given.
 *
 * It is not the host's scope analysis, so that both twins decide alike, and because no host says
 * whether a variable has been assigned by the time it is read.
 */
import type * as t from "@babel/types";
import { generatedPrefix, isGenerated, isV1Helper, ALIAS_PREFIX } from "../names";
import {
  boundNames,
  hasDirective,
  isMember,
  isNamed,
  literalName,
  mapChildren,
  propertyName,
  unwrap,
  type Call,
  type ChildKeys,
  type Loop,
  type Member,
} from "../syntax";
import { declareLexical, declareVars } from "./hoisting";
import { constructorTestKey } from "./defences";
import { References } from "./references";
import {
  resolve,
  Scope,
  type Binding,
  type Reference,
  type Callable,
  type Table,
  type Value,
} from "./scopes";
import { GUARDED_METHODS } from "./sites";
import { isHook } from "./tools";
import { classValue, partOf, table, takeFrom, UNKNOWN, valueOf } from "./values";

/** Sees each call, declarator, object literal, class, function, template and sum, once its parts have been walked. */
export type Observer = (references: References, node: t.Node) => void;

const CALLERS = ["apply", "bind", "call"];
const UMD_NAMES = ["define", "exports", "module"];

export class Walk extends References {
  private argumentsUses = 0;
  /** Counts JSX elements and calls of hooks. */
  private renderings = 0;
  /** Counts what makes a statement `notable`. */
  private notes = 0;
  /** The depth of the outermost scope whose variable has been the key or the object of a lookup. */
  private outermost = Infinity;

  private scope = this.top;
  private clock = 0;
  private hoistedSince = 0;
  private readonly trail: [Binding, number][] = [];

  /** Unless the file is certainly a module, other scripts can write its top-level variables. */
  constructor(
    program: t.Program,
    isModule: boolean,
    private readonly keys: ChildKeys,
    private readonly observe: Observer,
  ) {
    super();
    this.hasNewSyntax = isModule;
    this.isWorkletFile = hasDirective(program, "worklet");
    this.body(program.body, !isModule);
  }

  private readonly visit = (node: t.Node): t.Node => {
    switch (node.type) {
      case "Identifier":
        this.use(node);
        break;
      case "StringLiteral":
      case "NumericLiteral":
      case "ThisExpression":
        break;
      case "MemberExpression":
      case "OptionalMemberExpression":
        this.visit(node.object);
        if (node.computed) this.lookup(node.object, this.visit(node.property));
        else this.named(propertyName(node) ?? "");
        break;
      case "BinaryExpression":
        this.visit(node.left);
        this.visit(node.right);
        if (node.operator === "in") this.lookup(node.left, node.right);
        else if (node.operator === "+") this.observe(this, node);
        break;
      case "LogicalExpression": {
        this.visit(node.left);
        this.visit(node.right);
        const key = constructorTestKey(node);
        const reference = key && this.of.get(key);
        if (reference) reference.isSpeltOut = true;
        break;
      }
      case "ImportDeclaration":
        this.imports.push(node.source.value);
        mapChildren(node, this.keys, this.visit);
        break;
      case "UnaryExpression":
        this.deletes ||= node.operator === "delete";
        this.visit(node.argument);
        this.isUmd ||=
          node.operator === "typeof" &&
          UMD_NAMES.some((name) => this.isGlobal(node.argument, name));
        break;
      case "JSXElement":
      case "JSXFragment":
        this.hasNewSyntax = true;
        this.renderings++;
        mapChildren(node, this.keys, this.visit);
        break;
      case "ObjectExpression":
      case "NewExpression":
      case "TemplateLiteral":
        mapChildren(node, this.keys, this.visit);
        this.observe(this, node);
        break;
      case "TaggedTemplateExpression":
        // Its tag gets the values as they are.
        for (const each of [node.tag, ...node.quasi.expressions]) this.visit(each);
        break;
      case "ReturnStatement":
        if (node.argument) this.returned(node.argument);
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
      case "OptionalCallExpression":
        this.call(node);
        break;
      case "AssignmentExpression":
        this.visit(node.right);
        this.target(node.left, node, node.operator === "=" ? valueOf(this, node.right) : UNKNOWN);
        if (node.operator === "+=") this.observe(this, node);
        break;
      case "UpdateExpression":
        this.target(node.argument, node);
        break;
      case "VariableDeclaration":
        // After `if (a) var i = 0`, `i` may still be unassigned.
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
      case "ClassDeclaration":
        this.class(node);
        break;
      case "ClassExpression":
      case "CatchClause":
        this.binder(node);
        break;
      case "BlockStatement":
        this.within(node, () => {
          declareLexical(this.scope, node.body);
          this.statements(node.body);
        });
        break;
      case "StaticBlock":
      case "TSModuleBlock":
        this.within(node, () => this.body(node.body, node.type === "TSModuleBlock"));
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
        this.within(node, () => this.visit(node.body), true);
        break;
      case "TSEnumDeclaration":
        this.within(node, () => mapChildren(node, this.keys, this.visit), true);
        break;
      default:
        mapChildren(node, this.keys, this.visit);
    }
    return node;
  };

  private use(node: t.Identifier): Reference {
    const reference = resolve(this.scope, node, this.hoistedSince);
    if (node.name[0] === "_") this.noteReserved(node.name);
    if (node.name === "arguments") this.argumentsUses++;
    if (node.name === "Proxy") this.notes++;
    if (reference.binding) reference.binding.uses.push(reference);
    else this.globals.add(node.name);
    this.of.set(node, reference);
    return reference;
  }

  private named(property: string): void {
    this.deletes ||= property === "deleteProperty";
    if (GUARDED_METHODS.includes(property)) this.notes++;
  }

  private noteReserved(name: string): void {
    const prefix = generatedPrefix(name);
    if (prefix) this.prefixes.add(prefix);
    if (prefix) this.isV1Output ||= isV1Helper(name.slice(prefix.length));
    this.hasAliasName ||= name.startsWith(ALIAS_PREFIX);
  }

  /** Notes the operands of a lookup or a loop. Only those that hold data count: an import may be a type. */
  private lookup(...operands: t.Node[]): void {
    this.notes++;
    for (const each of operands) {
      const binding = this.of.get(unwrap(each))?.binding;
      if (binding) binding.lookups++;
      const holdsData = binding?.kind === "const" || binding?.kind === "param" || !binding?.opaque;
      if (binding && holdsData) this.outermost = Math.min(this.outermost, binding.scope.depth);
    }
  }

  /** Walks something that is written to. Without `value`, what it gets is unknown. */
  private target(wrapped: t.Node, value?: t.Expression, summary: Value = UNKNOWN): void {
    const node = unwrap(wrapped);
    if ("decorators" in node) node.decorators?.forEach(this.visit);
    switch (node.type) {
      case "Identifier": {
        const reference = this.use(node);
        const { binding } = reference;
        reference.isWrite = true;
        binding?.values.push(summary);
        if (!binding) this.writtenGlobals.add(node.name);
        else if (!value) binding.opaque = true;
        else if (binding.writes.push(value) === 1) this.written.push(binding);
        break;
      }
      case "ObjectPattern":
        return node.properties.forEach((property) => this.target(property));
      case "ObjectProperty":
        this.header(node);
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
      case "MemberExpression":
        this.visit(node);
        return this.addProperty(node, summary);
      default:
        this.visit(node);
    }
  }

  /** Notes `a.name = value`. `A.prototype.name = value` counts for `A`, as a class's methods do. */
  private addProperty(member: Member, value: Value): void {
    const name = literalName(member);
    this.assignedProperties.add(name);
    let owner = unwrap(member.object);
    const isClass = propertyName(owner) === "prototype";
    if (isMember(owner) && isClass) owner = unwrap(owner.object);
    if (name === undefined || value === UNKNOWN) return;
    const { additions } =
      (owner.type === "ThisExpression" ? this.instance : this.of.get(owner)?.binding) ?? {};
    additions?.push(name === "prototype" ? value : { ...table([[name, value]]), isClass });
  }

  private call(node: Call): void {
    let callee = unwrap(node.callee);
    if (node.type === "CallExpression" && isNamed(callee, "eval")) this.scope.markEval();
    if (isHook(callee)) this.renderings++;
    this.visit(node.callee);
    node.arguments.forEach(this.visit);
    this.observe(this, node);

    if (node.optional) return;
    if (isMember(callee) && CALLERS.includes(propertyName(callee) ?? "")) {
      if (callee.optional) return;
      callee = unwrap(callee.object);
    }
    const key = isMember(callee) && callee.computed && this.of.get(unwrap(callee.property));
    if (key) key.isCalled = true;
  }

  private returned(node: t.Expression): void {
    this.visit(node);
    this.callable?.returns.push(valueOf(this, node));
  }

  /** Gives the name of a function or class its summary. */
  private define(node: t.Node, summary: Callable | Table): void {
    this.definitions.set(node, summary);
    if ((node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") && node.id) {
      this.scope.lookUp(node.id.name)?.values.push(summary);
    }
    this.observe(this, node);
  }

  private class(node: t.Class): void {
    const outer = this.instance;
    const instance = (this.instance = new Scope(undefined).declare("this", true));
    mapChildren(node, this.keys, this.visit);
    const summary = classValue(this, node, instance.additions.splice(0));
    this.instance = outer;
    instance.values.push(summary);
    this.define(node, summary);
  }

  private within(node: t.Node, walk: () => void, intercepts = false): void {
    const outer = this.scope;
    this.scopes.set(node, (this.scope = new Scope(outer, node, intercepts)));
    walk();
    this.scope = outer;
  }

  private body(statements: readonly t.Node[], exposed = false, params: string[] = []): void {
    declareVars(this.scope, statements, exposed);
    declareLexical(this.scope, statements, exposed);
    // A `var` of a parameter's name starts with the parameter's value.
    for (const name of params) if (this.scope.bindings.has(name)) this.scope.declare(name, true);
    this.statements(statements);
  }

  /** What a statement assigns holds until the end of its list: nothing can jump into the middle. */
  private statements(list: readonly (t.Node | null | undefined)[], then?: () => void): void {
    const start = this.trail.length;
    for (const statement of list) {
      const before = this.notes;
      if (statement) this.step(statement);
      if (statement && this.notes > before) this.notable.add(statement);
    }
    then?.();
    if (this.trail.length === start) return;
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
      this.hasNewSyntax ||= node.kind !== "var" && !node.declare;
      for (const declarator of node.declare ? [] : node.declarations) {
        const { id, init } = declarator;
        this.visit(init ?? id);
        if (!init) continue;
        const value = valueOf(this, init);
        this.target(id, init, value);
        if (id.type !== "Identifier") takeFrom(this.scope, id, value);
        this.assigned(id);
        this.observe(this, declarator);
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
    if (!("key" in node && "computed" in node && node.computed)) return;
    this.notes++;
    this.visit(node.key);
  }

  private function(node: t.Function): void {
    // An inline helper says nothing about the user's code.
    if (node.type === "FunctionDeclaration" && node.id && isGenerated(node.id))
      return void this.use(node.id);
    this.header(node);
    const { hoistedSince, callable: outer, argumentsUses, renderings, outermost } = this;
    this.outermost = Infinity;
    const callable: Callable = (this.callable = {
      kind: "function",
      node,
      params: [],
      inputs: [],
      returns: [],
      renders: false,
      looksOutside: false,
    });
    if (node.type === "FunctionDeclaration") this.hoistedSince = this.clock;
    this.within(node, () => {
      // TypeScript's `this` stands among the parameters, but is no argument.
      const given = (node.params as t.Node[]).filter((param): boolean => !isNamed(param, "this"));
      const params = given.flatMap(boundNames);
      const bindings = params.map((name) => this.scope.declare(name, true));
      callable.params = given.map((param) =>
        param.type === "Identifier" ? this.scope.bindings.get(param.name) : undefined,
      );
      callable.inputs = given.map((param, index) => callable.params[index] ?? this.inputOf(param));
      for (const binding of bindings) binding.kind = "param";
      if (node.type !== "ArrowFunctionExpression") this.scope.declare("arguments", true);
      if (node.type === "FunctionExpression" && node.id && !params.includes(node.id.name))
        this.scope.declare(node.id.name, true).values.push(callable);
      if ("id" in node && node.id) this.use(node.id);
      for (const param of given) this.target(param);
      const { body } = node;
      if (body.type === "BlockStatement")
        this.within(body, () => this.body(body.body, false, params));
      else this.returned(body);
      if (this.argumentsUses > argumentsUses) for (const each of bindings) each.exposed = true;
    });
    this.hoistedSince = hoistedSince;
    this.callable = outer;
    callable.renders = this.renderings > renderings;
    // A declared component makes none of the function around it.
    if (node.type === "FunctionDeclaration") this.renderings = renderings;
    callable.looksOutside = this.outermost <= this.scope.depth;
    this.outermost = Math.min(this.outermost, outermost);
    this.define(node, callable);
  }

  /** A variable that stands for the argument of a parameter which is no plain name. */
  private inputOf(param: t.Node): Binding {
    const binding = new Scope(undefined).declare("", true);
    const reference = { binding, intercepted: false, assigned: false };
    takeFrom(this.scope, param, { kind: "variable", reference });
    return binding;
  }

  private binder(node: t.ClassExpression | t.CatchClause): void {
    const bound = node.type === "CatchClause" ? node.param : node.id;
    this.within(node, () => {
      for (const name of boundNames(bound)) this.scope.declare(name, true);
      if (node.type === "CatchClause") mapChildren(node, this.keys, this.visit);
      else this.class(node);
    });
  }

  private switch(node: t.SwitchStatement): void {
    this.visit(node.discriminant);
    this.within(node, () => {
      for (const { consequent } of node.cases) declareLexical(this.scope, consequent);
      for (const { test, consequent } of node.cases) {
        if (test) this.visit(test);
        this.statements(consequent);
      }
    });
  }

  private for(node: t.ForStatement): void {
    this.within(node, () => {
      if (node.init?.type === "VariableDeclaration") declareLexical(this.scope, [node.init]);
      this.statements([node.init], () => {
        for (const part of [node.test, node.update, node.body]) if (part) this.visit(part);
      });
    });
  }

  private loop(node: Loop): void {
    this.within(node, () => {
      if (node.left.type === "VariableDeclaration") {
        this.hasNewSyntax ||= node.left.kind !== "var";
        declareLexical(this.scope, [node.left]);
        for (const { init } of node.left.declarations) if (init) this.visit(init);
      }
      this.visit(node.right);
      const { evals, bindings } = this.scope;
      if ([...bindings.values()].some(({ uses }) => evals || uses.length > 0))
        this.selfReferring.add(node);
      if (node.type === "ForInStatement") this.lookup(node.right);
      else takeFrom(this.scope, node.left, partOf(valueOf(this, node.right)));
      this.target(node.left);
      this.visit(node.body);
    });
  }
}
