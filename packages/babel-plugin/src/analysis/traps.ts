/**
 * Finds the traps of each Proxy. A trap's key was judged where the Proxy was used, so it needs no
 * second guard. That is a proof only for a function that nothing but the engine calls. For other
 * traps, and for the functions that a trap hands its key to, the runtime's traps.ts decides.
 */
import type * as t from "@babel/types";
import { isGenerated } from "../names";
import { calleeName, isCall, isMember, propertyName, unwrap, type Call } from "../syntax";
import type { References } from "./references";
import type { Binding, Callable, Table, Value } from "./scopes";
import { possibly, valueOf } from "./values";

/** The traps whose second parameter is a key. */
const KEYED_TRAPS = [
  "defineProperty",
  "deleteProperty",
  "get",
  "getOwnPropertyDescriptor",
  "has",
  "set",
];

interface Handler {
  value: Value;
  /** The `new Proxy` that is given it, if that is the engine's own. */
  maker?: Call | t.NewExpression;
}

export class Traps {
  /** Each trap that only the engine calls, by its key parameter. */
  readonly proven = new Map<Binding, Callable>();
  /** The calls that make a Proxy whose handler must go through the runtime. */
  readonly relayed = new Set<t.Node>();

  private readonly handlers: Handler[] = [];
  /** Each `a.get` that is called or has a method called, with what `a` holds. */
  private readonly calledByName: [name: string, owner: Value][] = [];
  private readonly hasProxy: boolean;
  private readonly hasHandlerType: boolean;

  constructor(private readonly source: string) {
    this.hasProxy = source.includes("Proxy");
    this.hasHandlerType = this.hasProxy && source.includes("ProxyHandler");
  }

  observe(references: References, node: t.Node): void {
    if (!this.hasProxy) return;
    if (isCall(node) || node.type === "NewExpression") this.observeCall(references, node);
    if (this.hasHandlerType && this.isTypedAsHandler(node)) {
      const value = valueOf(references, (node.type === "VariableDeclarator" && node.init) || node);
      // As in `function make(): ProxyHandler<T>`, whose result is the handler.
      this.handlers.push({ value: { kind: "result", callee: value } });
    }
  }

  /** Follows what was noted, once the whole file has been walked. */
  resolve(canRelay: (maker: t.Node) => boolean): void {
    if (this.handlers.length === 0) return;
    const called = new Set(
      this.calledByName.flatMap(([name, owner]) =>
        trapsOf(possibly(owner), [name]).flatMap(([, value]) => possibly(value)),
      ),
    );
    const shared = new Set<Callable>();
    for (const { value, maker } of this.handlers) {
      const tables = possibly(value);
      const relays = maker !== undefined && canRelay(maker);
      // Only a literal in the call itself cannot gain other traps.
      let isSimple = value.kind === "table" && value.isExact;
      for (const [name, trap] of trapsOf(tables, KEYED_TRAPS)) {
        const functions = possibly(trap).filter((each) => each.kind === "function");
        const isLookup = name === "get" || name === "has";
        isSimple &&= functions.length > 0 || !isLookup;
        for (const each of functions) {
          const key = each.params[1];
          const isShared = called.has(each) || hasOtherUses(trap);
          if (key) this.proven.set(key, each);
          if (relays && isShared) shared.add(each);
          isSimple &&= !isLookup || (!isShared && key !== undefined && isOnlyLookedUp(key));
        }
      }
      if (relays && !isSimple) this.relayed.add(maker);
    }
    for (const [key, trap] of this.proven) if (shared.has(trap)) this.proven.delete(key);
  }

  private observeCall(references: References, node: Call | t.NewExpression): void {
    const callee = unwrap(node.callee);
    const [, handler] = node.arguments;
    const maker = node.type === "NewExpression" ? callee : revocableOwner(callee);
    if (maker && calleeName(maker) === "Proxy" && handler) {
      const isNative =
        references.isGlobal(maker, "Proxy") &&
        node.arguments.every((each) => each.type !== "SpreadElement" && !isGenerated(each));
      this.handlers.push({
        value: valueOf(references, handler),
        maker: isNative ? node : undefined,
      });
    }
    if (!isMember(callee)) return;
    for (const each of references.isGlobal(callee.object, "Reflect") ? node.arguments : []) {
      const binding = references.of.get(unwrap(each))?.binding;
      if (binding) binding.lookups++;
    }
    for (const each of [callee, unwrap(callee.object)]) {
      const name = propertyName(each) ?? "";
      if (isMember(each) && KEYED_TRAPS.includes(name))
        this.calledByName.push([name, valueOf(references, each.object)]);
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

function trapsOf(values: (Table | Callable)[], names: readonly string[]): Table["properties"] {
  const all = values.flatMap((value) => (value.kind === "table" ? value.properties : []));
  return all.filter(([name]) => names.includes(name));
}

/** Whether a parameter is handed to nothing else: its one other use is its declaration. */
function isOnlyLookedUp({ uses, lookups, exposed }: Binding): boolean {
  return uses.length === lookups + 1 && !exposed;
}

/** Whether this is a variable that stands anywhere but in its declaration and in the handler. */
function hasOtherUses(trap: Value): boolean {
  const binding = trap.kind === "variable" ? trap.reference.binding : undefined;
  if (!binding) return trap.kind === "member" || trap.kind === "either";
  return binding.isExported || binding.uses.length > 2 || binding.values.some(isAlias);
}

const isAlias = ({ kind }: Value): boolean => kind !== "function" && kind !== "result";

/** The `Proxy` of `Proxy.revocable`. */
function revocableOwner(callee: t.Node): t.Node | undefined {
  return isMember(callee) && propertyName(callee) === "revocable" ? callee.object : undefined;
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
