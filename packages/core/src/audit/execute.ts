/** Goes through a helper's statements. Where a test could come out either way, it takes both. */
import type * as t from "@babel/types";
import type { Binding } from "../../../babel-plugin/src";
import { HOLDER, UNKNOWN } from "./builtins";
import type { Unit } from "./unit";

type Locals = Map<Binding, unknown>;

/** What statements need of evaluate.ts. */
interface Evaluator {
  locals: Locals;
  mayRefuse: boolean;
  turn(): unknown;
  spend(): boolean;
  of(unit: Unit, node: t.Node): unknown;
  truthOf(unit: Unit, node: t.Node): boolean | undefined;
  assign(unit: Unit, target: t.Node, value: unknown): unknown;
}

export class Execution {
  /** What the `return` statements within reach give. */
  readonly results: unknown[] = [];
  /** The variables as they were at each `break` and `continue` of the innermost loop. */
  private breaks: Locals[] = [];
  private continues: Locals[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly unit: Unit,
  ) {}

  /** None if the function always throws. */
  resultsOf(body: t.Node): unknown[] {
    if (body.type !== "BlockStatement") return [this.evaluator.of(this.unit, body)];
    return this.run(body) ? [...this.results, undefined] : this.results;
  }

  /** Whether the statement after it may run. */
  run(node: t.Node | null | undefined): boolean {
    const { evaluator, unit } = this;
    if (!node) return true;
    if (!evaluator.spend()) return this.giveUp();
    switch (node.type) {
      case "BlockStatement":
        return node.body.every((each) => this.run(each));
      case "VariableDeclaration":
        for (const { id, init } of node.declarations)
          evaluator.assign(unit, id, init ? evaluator.of(unit, init) : undefined);
        return true;
      case "ReturnStatement":
        this.results.push(node.argument ? evaluator.of(unit, node.argument) : undefined);
        return false;
      case "ThrowStatement":
        evaluator.mayRefuse = true;
        return false;
      case "BreakStatement":
      case "ContinueStatement":
        if (node.label) return this.giveUp();
        (node.type === "BreakStatement" ? this.breaks : this.continues).push(evaluator.locals);
        return false;
      case "IfStatement": {
        const test = evaluator.truthOf(unit, node.test);
        if (test !== undefined) return this.run(test ? node.consequent : node.alternate);
        return this.merge([node.consequent, node.alternate].flatMap((each) => this.fork(each)));
      }
      case "SwitchStatement":
        return this.switch(node);
      case "TryStatement":
        return this.try(node);
      case "LabeledStatement":
        return this.run(node.body);
      case "DoWhileStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "ForStatement":
      case "WhileStatement":
        return this.loop(node);
      default:
        evaluator.of(unit, node.type === "ExpressionStatement" ? node.expression : node);
        return true;
    }
  }

  private giveUp(): boolean {
    this.results.push(UNKNOWN);
    return true;
  }

  /** Runs statements on a copy of the variables, and gives the copy if they may end. */
  private fork(...statements: (t.Node | null | undefined)[]): Locals[] {
    const { evaluator } = this;
    const before = evaluator.locals;
    evaluator.locals = new Map(before);
    const ends = statements.every((each) => this.run(each)) ? [evaluator.locals] : [];
    evaluator.locals = before;
    return ends;
  }

  /** Goes on from any of these states, if there is one. */
  private merge(states: Locals[]): boolean {
    const merged: Locals = new Map(states[0]);
    for (const state of states.slice(1))
      for (const [binding, value] of state)
        if (merged.get(binding) !== value) merged.set(binding, UNKNOWN);
    if (states.length > 0) this.evaluator.locals = merged;
    return states.length > 0;
  }

  private try({ block, handler }: t.TryStatement): boolean {
    const before = this.results.length;
    const ends = this.fork(block);
    // A lone `return` whose value has been worked out has not thrown.
    const isSure =
      block.body[0]?.type === "ReturnStatement" && typeof this.results[before] === "boolean";
    return this.merge(handler && !isSure ? [...ends, ...this.fork(handler.body)] : ends);
  }

  private switch({ cases }: t.SwitchStatement): boolean {
    const outer = this.breaks;
    const ends: Locals[] = (this.breaks = []);
    const tests = cases.map((each) => !!each.test && this.evaluator.truthOf(this.unit, each));
    const isMatched = tests.includes(true);
    cases.forEach(({ test }, index) => {
      const mayEnter = isMatched ? tests[index] : !test || tests[index] === undefined;
      if (!mayEnter) return;
      if (!this.evaluator.spend()) return void (this.giveUp() && ends.push(this.evaluator.locals));
      ends.push(...this.fork(...cases.slice(index, index + 50).flatMap((it) => it.consequent)));
    });
    if (!isMatched && cases.every(({ test }) => test)) ends.push(this.evaluator.locals);
    this.breaks = outer;
    return this.merge(ends);
  }

  private loop(node: t.Loop): boolean {
    const outer = [this.breaks, this.continues];
    const ends: Locals[] = (this.breaks = []);
    const goesOn = "right" in node ? this.forEach(node) : this.repeat(node);
    [this.breaks, this.continues] = outer;
    return this.merge(goesOn ? [this.evaluator.locals, ...ends] : ends);
  }

  private turn(body: t.Node): boolean {
    const continues: Locals[] = (this.continues = []);
    return this.merge([...this.fork(body), ...continues]);
  }

  /** One turn that stands for any number, none included. */
  private anyTurns(body: t.Node): boolean {
    const before = this.evaluator.locals;
    return this.merge(this.turn(body) ? [before, this.evaluator.locals] : [before]);
  }

  private forEach(node: t.ForXStatement): boolean {
    const { evaluator, unit } = this;
    const target =
      node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left;
    const list = evaluator.of(unit, node.right);
    if (Array.isArray(list) && node.type === "ForOfStatement")
      return list.every((item) => (evaluator.assign(unit, target, item), this.turn(node.body)));
    evaluator.assign(unit, target, list === HOLDER ? evaluator.turn() : UNKNOWN);
    return this.anyTurns(node.body);
  }

  private repeat(node: t.ForStatement | t.While): boolean {
    const { evaluator, unit } = this;
    const update = "update" in node ? node.update : undefined;
    if ("init" in node) this.run(node.init);
    if (node.type === "DoWhileStatement" && !this.turn(node.body)) return false;
    while (evaluator.spend()) {
      const test = node.test ? evaluator.truthOf(unit, node.test) : true;
      if (test === false) return true;
      if (test === undefined) {
        // The counter is unknown from here on.
        this.merge([evaluator.locals, ...this.fork(update)]);
        return this.anyTurns(node.body);
      }
      if (!this.turn(node.body)) return false;
      this.run(update);
    }
    return this.giveUp();
  }
}
