/** What is known of a file's names and values once walk.ts has been over it. */
import type * as t from "@babel/types";
import { isNamed, literalName, unwrap, type Loop } from "../syntax";
import type { Path } from "./places";
import { Scope, type Binding, type Callable, type Reference, type Table } from "./scopes";

export class References {
  readonly of = new Map<t.Node, Reference>();
  readonly top = new Scope(undefined);
  /** By the node that opens them. */
  readonly scopes = new Map<t.Node, Scope>();
  /** Every variable that has a write. */
  readonly written: Binding[] = [];
  /** The modules that it imports from. */
  readonly imports: string[] = [];
  /** The statements of blocks that have anything in them which could be a site, or names `Proxy`. */
  readonly notable = new Set<t.Node>();
  readonly globals = new Set<string>();
  readonly writtenGlobals = new Set<string>();
  /** Loops whose subject names the loop's own `let` or `const`. */
  readonly selfReferring = new Set<Loop>();
  /** The generated prefixes that the file already uses. */
  readonly prefixes = new Set<string>();
  /** The summary of each function and class. */
  readonly definitions = new Map<t.Node, Callable | Table>();
  hasImportMeta = false;
  /** The file is a module or has `let`, `const` or JSX, so we may emit `let` too. */
  hasNewSyntax = false;
  /** The file already has a name that starts with `_$`, so our aliases need a longer prefix. */
  hasAliasName = false;
  /** The file is the output of ownkey 0.1. */
  isV1Output = false;
  /** It asks whether `module`, `exports` or `define` exists, so it is made to run as a script too. */
  isUmd = false;
  deletes = false;
  /** The file has the directive "worklet". */
  isWorkletFile = false;
  /** The function that is being walked. */
  callable: Callable | undefined;
  /** Stands for `this` in the class that is being walked. */
  instance: Binding | undefined;

  /** The names of the properties that it assigns. `undefined` stands for a dynamic key. */
  protected readonly assignedProperties = new Set<string | undefined>();

  /** The innermost scope around `path`. */
  scopeAt(path: Path): Scope {
    for (let each = path.parent; each; each = each.parent) {
      const scope = this.scopes.get(each.node);
      if (scope) return scope;
    }
    return this.top;
  }

  /** Whether this file may give some object another value under `name`. */
  mayReplace(name: string): boolean {
    return (
      this.deletes || this.assignedProperties.has(name) || this.assignedProperties.has(undefined)
    );
  }

  isGlobal(wrapped: t.Node, name: string): boolean {
    const node = unwrap(wrapped);
    const reference = isNamed(node, name) ? this.of.get(node) : undefined;
    return reference !== undefined && !reference.binding && !reference.intercepted;
  }

  /** The `b` of `A.b`, if `A` is the global called `owner`. */
  globalMethod(wrapped: t.Node, owner: string): string | undefined {
    const node = unwrap(wrapped);
    return node.type === "MemberExpression" && this.isGlobal(node.object, owner)
      ? literalName(node)
      : undefined;
  }
}
