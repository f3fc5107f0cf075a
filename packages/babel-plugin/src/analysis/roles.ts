/**
 * Finds the functions that have a special role: the traps of a Proxy, those that run away from this
 * file, and React's components. A function may reach the first two through variables.
 */
import type * as t from "@babel/types";
import { calleeName, hasDirective, isCall, isMember, keyName, unwrap, type Call } from "../syntax";
import type { References } from "./references";
import type { Binding, Callable, Value } from "./scopes";
import { destinationOf, type Destination } from "./tools";
import { possibly, propertiesNamed, valueOf } from "./values";

/** The traps whose second parameter is a key. */
const KEYED_TRAPS = [
  "defineProperty",
  "deleteProperty",
  "get",
  "getOwnPropertyDescriptor",
  "has",
  "set",
];

/** Properties that make a worklet of each method beside them. */
const WORKLET_MARKERS = ["__workletClass", "__workletContextObject"];

export class Roles {
  /** Each trap, by its key parameter. */
  readonly traps = new Map<Binding, Callable>();
  readonly destinations = new Map<t.Node, Destination>();

  /** Functions that React Compiler may take for a component or a hook. */
  private readonly components = new Set<t.Node>();
  /** Functions whose body React Compiler moves into the component around them. */
  private readonly inlined = new Set<t.Node>();
  private readonly worklets: t.Node[] = [];
  private readonly noted: [Destination | "handler", Value][] = [];
  private readonly hasHandlerType: boolean;

  constructor(
    private readonly source: string,
    private readonly senders: readonly string[],
  ) {
    this.hasHandlerType = source.includes("ProxyHandler");
  }

  /** Notes what `node` gives a role to. Its variables may get their values later in the file. */
  readonly observe = (references: References, node: t.Node): void => {
    const note = (role: Destination | "handler", given: t.Node): void =>
      void this.noted.push([role, valueOf(references, given)]);

    if (isCall(node) || node.type === "NewExpression") {
      const [, handler] = node.arguments;
      this.noteCallbacks(references, node);
      if (handler && makesProxy(node)) note("handler", handler);
      const destination = destinationOf(references, node.callee, this.senders);
      if (destination) for (const argument of node.arguments) note(destination, argument);
    } else if (membersOf(node).some((each) => WORKLET_MARKERS.includes(keyName(each) ?? ""))) {
      note("worklet", node);
    } else if (mayBeComponent(references.definitions.get(node))) {
      this.components.add(node);
    }
    if (isWorklet(references, node)) this.worklets.push(node);
    if (this.hasHandlerType && this.isTypedAsHandler(node)) {
      const value = valueOf(references, (node.type === "VariableDeclarator" && node.init) || node);
      // As in `function make(): ProxyHandler<T>`, whose result is the handler.
      this.noted.push(["handler", { kind: "result", callee: value }]);
    }
  };

  /** Follows what was noted, once the whole file has been walked. */
  resolve(): void {
    for (const [role, value] of this.noted) {
      const found = possibly(value);
      const members = propertiesNamed(found, role === "handler" ? KEYED_TRAPS : undefined);
      const inside = members.flatMap((member) => possibly(member));
      for (const each of role === "handler" ? inside : [...found, ...inside]) {
        if (each.kind !== "function") continue;
        if (role !== "handler") this.destinations.set(each.node, role);
        else if (each.params[1]) this.traps.set(each.params[1], each);
      }
    }
    for (const node of this.worklets) this.destinations.set(node, "worklet");
  }

  /** Whether React Compiler may cache parts of this function's own body. */
  isMemoised(fn: t.Function, outerIsMemoised: boolean): boolean {
    return this.components.has(fn) || (outerIsMemoised && this.inlined.has(fn));
  }

  /** A callback is no component, unless it is the argument of `memo` or `forwardRef`. */
  private noteCallbacks({ definitions }: References, node: Call | t.NewExpression): void {
    const name = calleeName(node.callee);
    if (definitions.has(unwrap(node.callee))) this.inlined.add(unwrap(node.callee));
    for (const argument of node.arguments.map(unwrap).filter((each) => definitions.has(each))) {
      if (name === "useMemo") this.inlined.add(argument);
      if (name !== "memo" && name !== "forwardRef") this.components.delete(argument);
    }
  }

  /** This reads the text, because SWC strips types before a plugin sees the tree. */
  private isTypedAsHandler(node: t.Node): boolean {
    const upTo = (end: t.Node | null | undefined): string =>
      this.source.slice(node.start ?? 0, end?.start ?? 0);
    switch (node.type) {
      case "VariableDeclarator":
        return upTo(node.init).includes("ProxyHandler");
      case "ObjectExpression":
        return /^\s*(as|satisfies)\s+ProxyHandler/.test(this.source.slice(node.end ?? 0));
      case "ClassDeclaration":
      case "ClassExpression":
        return /implements[^]*ProxyHandler/.test(classHead(this.source.slice(node.start ?? 0)));
      default:
        return "params" in node && "body" in node && /\)\s*:\s*ProxyHandler/.test(upTo(node.body));
    }
  }
}

/** A directive makes a worklet of its function, or of each outermost function of its file. */
function isWorklet({ definitions, isWorkletFile, callable }: References, node: t.Node): boolean {
  const summary = definitions.get(node);
  if (summary?.kind !== "function") return false;
  return hasDirective(summary.node.body, "worklet") || (isWorkletFile && !callable);
}

function mayBeComponent(summary: Value | undefined): boolean {
  if (summary?.kind !== "function" || summary.node.type.endsWith("Method")) return false;
  return summary.renders || hasDirective(summary.node.body, "use memo");
}

/** `new Proxy(...)` or `Proxy.revocable(...)`, also by way of `globalThis`. */
function makesProxy(node: Call | t.NewExpression): boolean {
  const callee = unwrap(node.callee);
  if (node.type === "NewExpression") return calleeName(callee) === "Proxy";
  return (
    isMember(callee) && calleeName(callee) === "revocable" && calleeName(callee.object) === "Proxy"
  );
}

/** The text before the brace that opens a class's body. Type arguments may hold braces too. */
function classHead(text: string): string {
  let depth = 0;
  for (const { 0: sign, index } of text.matchAll(/=>|[<>{]/g)) {
    if (sign === "{" && depth <= 0) return text.slice(0, index);
    depth += sign === "<" ? 1 : sign === ">" ? -1 : 0;
  }
  return "";
}

function membersOf(node: t.Node): readonly t.Node[] {
  if (node.type === "ObjectExpression") return node.properties;
  return node.type === "ClassDeclaration" || node.type === "ClassExpression" ? node.body.body : [];
}
