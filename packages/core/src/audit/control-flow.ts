/** The order in which one function's tests, assignments and checks can run. */
import type * as t from "@babel/types";
import { type Binding, isCall, isMember, type Tree, unwrap } from "../../../babel-plugin/src";
import { isFunction } from "./nodes";

export interface Point {
  /**
   * `true` and `false`: the test `node` came out so. `assign`: the name or member `node` is written.
   * `check`: a call or a whole loop has ended, and might have refused instead.
   */
  kind: "start" | "join" | "true" | "false" | "assign" | "check";
  node: t.Node;
  /** The whole condition, of which a test is one operand. */
  condition?: t.Node;
  before: Point[];
  after: Point[];
  /** What reach.ts has found here: the variables that matter, and a verdict for each supposition. */
  mentions?: ReadonlySet<Binding | undefined> | "throws";
  verdicts?: Map<string, Verdict>;
}

/** A way that is `refused` is closed by a test that singles the key out. */
export type Verdict = "open" | "closed" | "refused";

interface Jumps {
  labels: string[];
  /** Missing for a labelled block, which only a `break` with its label leaves. */
  isBreakable: boolean;
  exit: Point;
  again?: Point;
}

/** Deeper code is not told apart, so that no nesting overflows the stack. */
const MAX_DEPTH = 300;
/** Where a call may be there to throw. In a test, it is judged by its result. */
const MAY_CHECK =
  /^(ExpressionStatement|VariableDeclarator|(Assignment|Await|Conditional|Logical|Sequence)Expression)$/;

export class ControlFlow {
  readonly start: Point;
  /** The last point of each way that returns. */
  readonly ends: Point[] = [];
  private readonly points = new Map<t.Node, Point>();
  private readonly jumps: Jumps[] = [];
  private labels: string[] = [];
  private current: Point;
  private depth = 0;

  constructor(
    private readonly tree: Tree,
    private readonly owner: t.Node,
  ) {
    this.current = this.start = this.add("start", owner);
    if (isFunction(owner)) this.visit(owner.body);
    else this.children(owner);
    this.ends.push(this.current);
  }

  /** The last point before the node is evaluated. Nothing for one that is nested too deeply. */
  pointOf(node: t.Node): Point | undefined {
    return this.points.get(node);
  }

  private add(kind: Point["kind"], node: t.Node, ...before: Point[]): Point {
    const point: Point = {
      kind,
      node,
      before: [],
      after: [],
      condition: undefined,
      mentions: undefined,
      verdicts: undefined,
    };
    for (const each of before) link(each, point);
    return point;
  }

  private join(...before: Point[]): Point {
    return this.add("join", this.owner, ...before);
  }

  private children(node: t.Node): void {
    for (const child of this.tree.childrenOf(node)) this.visit(child);
  }

  private visit(node: t.Node | null | undefined): void {
    if (!node || this.depth > MAX_DEPTH) return;
    this.depth++;
    this.step(node);
    this.depth--;
  }

  private step(node: t.Node): void {
    switch (node.type) {
      case "IfStatement":
      case "ConditionalExpression": {
        const [yes, no] = this.test(node.test);
        this.current = this.join(this.from(yes, node.consequent), this.from(no, node.alternate));
        return;
      }
      case "LogicalExpression": {
        const [yes, no] = this.test(node.left);
        const [on, off] = node.operator === "&&" ? [yes, no] : [no, yes];
        this.current = this.join(off, this.from(on, node.right));
        return;
      }
      case "VariableDeclarator":
        this.visit(node.init);
        return node.init ? this.assign(node.id) : undefined;
      case "AssignmentExpression":
        this.visit(node.left);
        this.visit(node.right);
        return this.assign(node.left);
      case "UpdateExpression":
        this.visit(node.argument);
        return this.assign(node.argument);
      case "ReturnStatement":
      case "ThrowStatement":
        this.visit(node.argument);
        if (node.type === "ReturnStatement") this.ends.push(this.current);
        this.current = this.join();
        return;
      case "BreakStatement":
      case "ContinueStatement":
        return this.jump(node);
      case "LabeledStatement":
        return this.labelled(node);
      case "DoWhileStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "ForStatement":
      case "WhileStatement":
        return this.loop(node);
      case "SwitchStatement":
        return this.switch(node);
      case "TryStatement": {
        const before = this.current;
        const tried = this.from(before, node.block);
        const caught = node.handler ? [this.from(this.join(before, tried), node.handler.body)] : [];
        this.current = this.from(this.join(tried, ...caught), node.finalizer);
        return;
      }
      default:
        if (!isFunction(node) && node.type !== "ClassBody") this.children(node);
        this.points.set(node, this.current);
        if (isCall(node) && MAY_CHECK.test(this.tree.userOf(node).type))
          this.current = this.add("check", node, this.current);
    }
  }

  private from(point: Point, node: t.Node | null | undefined): Point {
    this.current = point;
    this.visit(node);
    return this.current;
  }

  private test(wrapped: t.Node, condition = wrapped, depth = 0): [yes: Point, no: Point] {
    const node = unwrap(wrapped);
    const inner = (part: t.Node): [Point, Point] => this.test(part, condition, depth + 1);
    const canSplit = this.depth + depth < MAX_DEPTH;
    if (canSplit && node.type === "UnaryExpression" && node.operator === "!") {
      const [yes, no] = inner(node.argument);
      return [no, yes];
    }
    if (canSplit && node.type === "LogicalExpression" && node.operator !== "??") {
      const [yes, no] = inner(node.left);
      this.current = node.operator === "&&" ? yes : no;
      const right = inner(node.right);
      return node.operator === "&&"
        ? [right[0], this.join(no, right[1])]
        : [this.join(yes, right[0]), right[1]];
    }
    this.visit(node);
    return this.outcomes(node, condition);
  }

  private outcomes(node: t.Node, condition: t.Node): [yes: Point, no: Point] {
    const [yes, no] = [this.add("true", node, this.current), this.add("false", node, this.current)];
    yes.condition = no.condition = condition;
    return [yes, no];
  }

  private assign(wrapped: t.Node): void {
    const target = unwrap(wrapped);
    const isPlain = target.type === "Identifier" || isMember(target);
    for (const node of isPlain ? [target] : this.tree.inside(target)) {
      if (!this.points.has(node)) this.points.set(node, this.current);
      if (isPlain || (node.type === "Identifier" && this.isBound(node)))
        this.current = this.add("assign", node, this.current);
    }
  }

  private isBound(name: t.Node): boolean {
    return this.tree.isAssigned(name) || this.tree.userOf(name).type === "VariableDeclarator";
  }

  private within(jumps: Omit<Jumps, "labels">, walk: () => void): void {
    this.jumps.push({ ...jumps, labels: this.labels });
    this.labels = [];
    walk();
    this.jumps.pop();
    this.current = jumps.exit;
  }

  private jump({ type, label }: t.BreakStatement | t.ContinueStatement): void {
    const isBreak = type === "BreakStatement";
    const target = this.jumps.findLast(({ labels, isBreakable, again }) =>
      label ? labels.includes(label.name) : isBreak ? isBreakable : again,
    );
    const to = isBreak ? target?.exit : target?.again;
    if (to) link(this.current, to);
    this.current = this.join();
  }

  private labelled({ label, body }: t.LabeledStatement): void {
    this.labels.push(label.name);
    if (/^(For|While|DoWhile|Labeled)/.test(body.type)) return this.visit(body);
    const exit = this.join();
    this.within({ isBreakable: false, exit }, () => link(this.from(this.current, body), exit));
  }

  private loop(node: t.Loop): void {
    const [again, exit] = [this.join(), this.join()];
    this.within({ isBreakable: true, again, exit }, () => {
      this.visit("right" in node ? node.right : "init" in node ? node.init : undefined);
      const top = (this.current = this.join(this.current));
      if (node.type === "DoWhileStatement") {
        link(this.from(top, node.body), again);
        this.current = again;
      }
      const [yes, no] = "right" in node ? [top, top] : node.test ? this.test(node.test) : [top];
      if (no) link(this.add("check", node, no), exit);
      if (node.type === "DoWhileStatement") return link(yes, top);
      this.current = yes;
      if ("left" in node) this.assign(node.left);
      link(this.from(this.current, node.body), again);
      link(this.from(again, "update" in node ? node.update : undefined), top);
    });
  }

  private switch({ discriminant, cases }: t.SwitchStatement): void {
    this.visit(discriminant);
    const exit = this.join();
    this.within({ isBreakable: true, exit }, () => {
      const entries = cases.map((each) => {
        if (!each.test) return undefined;
        const [yes, no] = this.outcomes(each, each);
        this.current = no;
        return yes;
      });
      const unmatched = this.current;
      if (!entries.includes(undefined)) link(unmatched, exit);
      this.current = this.join();
      cases.forEach(({ consequent }, index) => {
        this.current = this.join(this.current, entries[index] ?? unmatched);
        for (const statement of consequent) this.visit(statement);
      });
      link(this.current, exit);
    });
  }
}

function link(from: Point, to: Point): void {
  from.after.push(to);
  to.before.push(from);
}
