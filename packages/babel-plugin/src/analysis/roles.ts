/**
 * Finds the functions that have a special role: the traps of a Proxy, those that run away from this
 * file, and React's components. A function may reach the first two through variables.
 */
import type * as t from "@babel/types";
import { calleeName, hasDirective, isCall, keyName, unwrap, type Call } from "../syntax";
import type { References } from "./references";
import type { Callable, Value } from "./scopes";
import { Texts } from "./texts";
import { destinationOf, type Destination, lists } from "./tools";
import { Traps } from "./traps";
import { possibly, propertiesNamed, valueOf } from "./values";

export class Roles {
  readonly traps: Traps;
  readonly destinations = new Map<t.Node, Destination>();
  /** Functions that React Compiler may take for a component or a hook. */
  readonly components = new Set<t.Node>();

  readonly texts = new Texts();

  private readonly sent: [Destination | "perhaps text", Value][] = [];
  private readonly worklets: t.Node[] = [];

  constructor(
    private readonly source: string,
    private readonly senders: readonly string[],
    private readonly sentByOthers: readonly string[] = [],
  ) {
    this.traps = new Traps(source);
  }

  /** Notes what `node` gives a role to. Its variables may get their values later in the file. */
  readonly observe = (references: References, node: t.Node): void => {
    this.traps.observe(references, node);
    this.texts.observe(references, node);
    if (isCall(node) || node.type === "NewExpression") return this.observeCall(references, node);
    if (membersOf(node).some((each) => lists("workletMarkers", keyName(each))))
      this.sent.push(["worklet", valueOf(references, node)]);
    const summary = "params" in node ? references.definitions.get(node) : undefined;
    if (summary?.kind !== "function") return;
    if (this.sentByOthers.some((text) => this.isTextOf(node, text)))
      this.destinations.set(node, "text");
    if (mayBeComponent(summary)) this.components.add(node);
    // A directive makes a worklet of its function, or of each outermost function of its file.
    const isInWorkletFile = references.isWorkletFile && !references.callable;
    if (isInWorkletFile || hasDirective(summary.node.body, "worklet")) this.worklets.push(node);
  };

  /** Follows what was noted, once the whole file has been walked. */
  resolve(references: References): void {
    for (const { node } of this.texts.resolve(references)) this.destinations.set(node, "text");
    for (const [destination, value] of this.sent) {
      const found = possibly(value);
      const members = propertiesNamed(found).flatMap((member) => possibly(member));
      for (const each of [...found, ...members]) {
        // What looks up a variable of the code around it cannot run without that code.
        if (each.kind !== "function" || (destination === "perhaps text" && each.looksOutside))
          continue;
        this.destinations.set(each.node, destination === "worklet" ? destination : "text");
      }
    }
    for (const node of this.worklets) this.destinations.set(node, "worklet");

    // A carried guard knows nothing of a relay, and earlier output is left as it is.
    const isCarried = (inner: t.Node): boolean =>
      [...this.destinations.keys()].some((outer) => contains(outer, inner));
    this.traps.resolve((maker) => references.prefixes.size === 0 && !isCarried(maker));
  }

  private isTextOf({ start, end }: t.Node, text: string): boolean {
    return (end ?? 0) - (start ?? 0) === text.length && this.source.startsWith(text, start ?? 0);
  }

  private observeCall(references: References, node: Call | t.NewExpression): void {
    const destination = destinationOf(references, node.callee, this.senders);
    if (destination) {
      for (const each of node.arguments) this.sent.push([destination, valueOf(references, each)]);
    }
    if (this.components.size === 0) return;
    // What is called in place is no component. Nor is a callback, but for `memo` and `forwardRef`.
    this.components.delete(unwrap(node.callee));
    const name = calleeName(node.callee);
    if (name === "memo" || name === "forwardRef") return;
    for (const argument of node.arguments) this.components.delete(unwrap(argument));
  }
}

function mayBeComponent({ node, renders }: Callable): boolean {
  return !node.type.endsWith("Method") && (renders || hasDirective(node.body, "use memo"));
}

function contains(outer: t.Node, inner: t.Node): boolean {
  return (outer.start ?? 0) <= (inner.start ?? 0) && (inner.end ?? 0) <= (outer.end ?? 0);
}

function membersOf(node: t.Node): readonly t.Node[] {
  if (node.type === "ObjectExpression") return node.properties;
  return node.type === "ClassDeclaration" || node.type === "ClassExpression" ? node.body.body : [];
}
