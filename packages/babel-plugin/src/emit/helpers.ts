/** Hands out the runtime's helpers, and inlines or imports those that were used. */
import type { types as t } from "@babel/core";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Loader } from "../analysis/modules";
import { call, declaration, declarator, dot, identifier, string } from "./nodes";

type Table = Record<string, { needs: string[]; tree: t.Statement }>;

/** What goes before and after the user's statements. */
export interface Additions {
  before: t.Statement[];
  after: t.Statement[];
}

const RUNTIME = "ownkey/runtime";
/** These work by being as strict as the code around them. */
const NEVER_IMPORTED = new Set(["assign", "assignStrict"]);

let table: Table | undefined;

export class Helpers {
  private readonly used = new Set<string>();

  constructor(
    readonly prefix: string,
    private readonly loader: Loader,
  ) {}

  use(name: string): t.Identifier {
    this.used.add(name);
    return identifier(this.prefix + name);
  }

  call(name: string, args: t.Expression[]): t.CallExpression {
    return call(this.use(name), args);
  }

  /** Functions are hoisted, so they go last and leave the user's code in view. */
  additions(): Additions {
    const used = [...this.used].sort();
    const imported = used.filter((name) => this.loader !== "none" && !NEVER_IMPORTED.has(name));
    const inlined = this.inline(used.filter((name) => !imported.includes(name)));
    return {
      before: [
        ...this.load(imported),
        ...inlined.filter(({ type }) => type === "VariableDeclaration"),
      ],
      after: inlined.filter(({ type }) => type === "FunctionDeclaration"),
    };
  }

  private inline(names: string[]): t.Statement[] {
    if (names.length === 0) return [];
    table ??= JSON.parse(
      readFileSync(join(__dirname, "../../../runtime/helpers.json"), "utf8"),
    ) as Table;
    const all = new Set(names);
    for (const name of all) for (const need of table[name].needs) all.add(need);
    const trees = table;
    return [...all].sort().map((name) => this.copy(trees[name].tree) as t.Statement);
  }

  /** In the table, a "$" stands for the prefix. */
  private copy(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((element) => this.copy(element));
    const copy: Record<string, unknown> = { ...value };
    for (const key of Object.keys(copy)) copy[key] = this.copy(copy[key]);
    if (copy.type === "Identifier") copy.name = (copy.name as string).replace("$", this.prefix);
    return copy;
  }

  private load(names: string[]): t.Statement[] {
    if (names.length === 0) return [];
    const local = (name: string): t.Identifier => identifier(this.prefix + name);
    if (this.loader === "import") {
      // import { guard as _ownkey_guard } from "ownkey/runtime";
      const specifiers = names.map((name): t.ImportSpecifier => ({
        type: "ImportSpecifier",
        imported: identifier(name),
        local: local(name),
      }));
      return [{ type: "ImportDeclaration", specifiers, source: string(RUNTIME) }];
    }
    // var _ownkey_runtime = require("ownkey/runtime"), _ownkey_guard = _ownkey_runtime.guard;
    return [
      declaration("var", [
        declarator(local("runtime"), call(identifier("require"), [string(RUNTIME)])),
        ...names.map((name) => declarator(local(name), dot(local("runtime"), name))),
      ]),
    ];
  }
}
