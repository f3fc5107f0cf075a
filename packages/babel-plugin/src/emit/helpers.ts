/** Hands out the runtime's helpers, and inlines or imports those that were used. */
import type * as t from "@babel/types";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Loader, RUNTIME } from "../../../common/src";
import type { Destination } from "../analysis/tools";
import { block, call, declaration, declarator, dot, identifier, property, string } from "./nodes";
import { NOWHERE } from "./unmapped";

type Table = Record<string, { needs: string[]; tree: t.Statement }>;

/** What goes before and after the user's statements. */
export interface Additions {
  before: t.Statement[];
  after: t.Statement[];
}

/** Where a file or a function gets its helpers. "text" is inline, in a function that is sent as text. */
type Origin = Loader | Destination;

let table: Table | undefined;

export class Helpers {
  private readonly used = new Set<string>();

  /** `forWorklets` collects what all the worklets of the file use. */
  constructor(
    readonly prefix: string,
    readonly origin: Origin,
    private readonly runtime = RUNTIME,
    private readonly forWorklets = new Set<string>(),
  ) {}

  /**
   * New helpers for a function that runs at `destination`. Nothing if the present ones travel with
   * it. Their names are new too, since a generator's parameters still use the present ones.
   */
  carriedTo(destination: Destination): Helpers | undefined {
    const isThere = this.origin === "text" && destination === "worklet";
    const prefix = destination === "text" ? `${this.prefix}c_` : this.prefix;
    return isThere ? undefined : new Helpers(prefix, destination, this.runtime, this.forWorklets);
  }

  get areCarried(): boolean {
    return this.origin === "text" || this.origin === "worklet";
  }

  use(name: string): t.Identifier {
    this.used.add(name);
    if (this.origin === "worklet") this.forWorklets.add(name);
    return this.local(name);
  }

  call(name: string, args: t.Expression[]): t.CallExpression {
    return call(this.use(name), args);
  }

  get names(): string[] {
    return [...this.used].sort();
  }

  /** Functions are hoisted, so they go last and leave the user's code in view. */
  additions(): Additions {
    const used = this.names;
    const areDeclared = this.origin === "unbound" || this.origin === "global";
    if (used.length === 0 || areDeclared) return { before: [], after: [] };
    if (this.origin === "text") return ignoredByCoverage(this.inline(used));
    return this.origin === "inline" ? this.inline(used) : { before: [this.load(used)], after: [] };
  }

  /**
   * `function forWorklets() { "worklet"; ...helpers; return { at: at }; }`
   *
   * A worklet can call another, so one copy serves the file. A copy inside each worklet would
   * also stop React Compiler from memoising the component around it.
   */
  workletSource(): t.Statement[] {
    const used = [...this.forWorklets].sort();
    if (used.length === 0) return [];
    const { before, after } = this.inline(used);
    const properties = used.map((name) => property(identifier(name), this.local(name), false));
    const result: t.Statement = {
      type: "ReturnStatement",
      argument: { type: "ObjectExpression", properties },
    };
    const body = block([...before, result, ...after]);
    body.directives = [
      { type: "Directive", value: { type: "DirectiveLiteral", value: "worklet" } },
    ];
    const id = this.local("forWorklets");
    const source = {
      type: "FunctionDeclaration",
      id,
      params: [],
      body,
      loc: NOWHERE,
    } as unknown as t.Statement;
    return ignoredByCoverage({ before: [], after: [source] }).after;
  }

  private local(name: string): t.Identifier {
    return identifier(this.prefix + name);
  }

  private inline(names: string[]): Additions {
    const trees = (table ??= JSON.parse(
      readFileSync(join(__dirname, "../../../runtime/helpers.json"), "utf8"),
    ) as Table);
    const all = new Set(names);
    for (const name of all) for (const need of trees[name].needs) all.add(need);
    const statements = [...all].sort().map((name) => this.copy(trees[name].tree) as t.Statement);
    const state = statements.filter((each) => each.type === "VariableDeclaration");
    // So that a bundler drops the helpers along with their last use.
    for (const {
      declarations: [{ init }],
    } of state) {
      if (init) init.leadingComments = [{ type: "CommentBlock", value: "#__PURE__" }];
    }
    return {
      before: state,
      after: statements.filter(({ type }) => type === "FunctionDeclaration"),
    };
  }

  /** Copies a helper's tree. A "$" in a name becomes the file's prefix. */
  private copy(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((element) => this.copy(element));
    const copy: Record<string, unknown> = { ...value };
    for (const key of Object.keys(copy)) copy[key] = this.copy(copy[key]);
    if (copy.type === "Identifier") copy.name = (copy.name as string).replace("$", this.prefix);
    // Metro refuses a function without a location.
    else if (copy.params) copy.loc = NOWHERE;
    return copy;
  }

  private load(names: string[]): t.Statement {
    if (this.origin === "import") {
      // import { at as _ownkey_at } from "ownkey/runtime";
      const specifiers = names.map((name): t.ImportSpecifier => ({
        type: "ImportSpecifier",
        imported: identifier(name),
        local: this.local(name),
      }));
      return { type: "ImportDeclaration", specifiers, source: string(this.runtime) };
    }
    if (this.origin === "require") {
      // var _ownkey_at = require("ownkey/runtime").at;
      // webpack sees from this form which exports are used, and drops the others.
      const loaded = (name: string): t.Expression =>
        dot(call(identifier("require"), [string(this.runtime)]), name);
      return declaration(
        "var",
        names.map((name) => declarator(this.local(name), loaded(name))),
      );
    }
    // const _ownkey_runtime = _ownkey_forWorklets(), _ownkey_at = _ownkey_runtime.at;
    return declaration("const", [
      declarator(this.local("runtime"), call(this.local("forWorklets"), [])),
      ...names.map((name) => declarator(this.local(name), dot(this.local("runtime"), name))),
    ]);
  }
}

/** Istanbul counts each function that has a location, and it runs after these have been added. */
function ignoredByCoverage(additions: Additions): Additions {
  for (const each of additions.after) {
    each.leadingComments = [{ type: "CommentBlock", value: " istanbul ignore next " }];
  }
  return additions;
}
