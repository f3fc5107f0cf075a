/** Declares the helpers that mends call, each once, where no other script can see it. */
import type * as t from "@babel/types";
import { contains, endOf, isCall, type Scope, type Site, startOf } from "../../../babel-plugin/src";
import { type Draft, Refusal } from "./draft";
import type { Helper } from "./helper-texts";
import { coversStatement } from "./layout";
import { inStyle } from "./style";

/** The body in which a site's helpers are declared. */
type Home = t.Program | t.BlockStatement;

interface Declarations {
  /** By their code without its layout, the names of those that earlier runs or this one have added. */
  names: Map<string, string>;
  lines: string[];
  /** The offset of the first site that calls one. */
  firstUse: number;
}

/** What the helpers' code counts on. */
const GLOBALS = ["Function", "Object", "String"];

/** What is left of code when a formatter has had no say. */
const withoutLayout = (code: string): string =>
  code.replace(/[\s;,"'(){}]|\b(let|const|var)\b/g, "");

export class Helpers {
  readonly #homes = new Map<Home, Declarations>();

  constructor(private readonly draft: Draft) {}

  /** Throws if the site could call no helper. */
  homeOf(site: Site): Home {
    const { tree, variables } = this.draft.script;
    const bodies = [...tree.upFrom(site.node)].filter(
      (each): each is t.BlockStatement =>
        each.type === "BlockStatement" && tree.functionOf(each) === tree.parentOf(each),
    );
    if (site.isSentAway && (!bodies[0] || !contains(tree.functionOf(site.node), bodies[0])))
      throw new Refusal("its function is turned into text, and has no body to hold another");
    // A classic script is often wrapped in a function that is called at once, or by a loader.
    const [outermost = tree.program] = bodies.slice(-1);
    const isWrapper = !variables.isTopPrivate && isCall(tree.userOf(tree.functionOf(outermost)));
    const home = site.isSentAway ? bodies[0] : isWrapper ? outermost : tree.program;

    const hidden = GLOBALS.find((name) => this.#scopeOf(home).lookUp(name));
    if (hidden) throw new Refusal(`the new code needs ${hidden}, which is a variable here`);
    return home;
  }

  /** The start of a call, up to its opening parenthesis. */
  call(helper: Helper, site: Site): string {
    return `${this.#declare(helper, site, this.homeOf(site))}(`;
  }

  /** Adds them above the first statement that needs one, with an empty line on each side. */
  finish(): void {
    const { layout, style } = this.draft.script;
    for (const [home, { lines, firstUse }] of this.#homes) {
      if (lines.length === 0) continue;
      const start = this.#placeAbove(home, firstUse);
      const margin = layout.startsLine(start) ? layout.indentAt(start) : undefined;
      const above = layout.text.slice(startOf(home), start).trimEnd();
      const gap = layout.lineOf(start) - layout.lineOf(startOf(home) + above.length);
      const hasGap = margin !== undefined && (gap > 1 || above.length <= 1);
      const indent = this.draft.shiftOf(home) + (margin ?? "");
      const code = lines.map((line) => (line && indent + line) + style.lineEnd).join("");
      this.draft.patches.open(start - (margin?.length ?? 0), (hasGap ? "" : style.lineEnd) + code);
    }
  }

  /** Above the statement at `offset`, its overloads and its comments. */
  #placeAbove({ body }: Home, offset: number): number {
    let index = body.findLastIndex((each) => startOf(each) <= offset);
    while (index > 0 && isOverload(body[index - 1])) index--;
    const statement = body[index];
    const override = statement.leadingComments?.filter(coversStatement);
    const comments = this.draft.script.layout.commentsAbove(statement);
    return Math.min(...[statement, ...comments, ...(override ?? [])].map(startOf));
  }

  #declare(helper: Helper, site: Site, home: Home): string {
    const { style, tree, variables } = this.draft.script;
    const called = helper.calls.map((each) => this.#declare(each, site, home));
    const code = helper.text
      .replace(/«(.*?)»/g, style.isTyped ? "$1" : "")
      .replace(/\$(\d)/g, (_, index: string) => called[Number(index)])
      .replaceAll("undefined", this.draft.isBuiltIn("undefined", site) ? "undefined" : "void 0")
      .replaceAll("OWN(", this.draft.ownTest(true))
      .replace(/\b(LET|CONST)\b/g, (word) => (style.isModern ? word.toLowerCase() : "var"));

    const declarations = this.#homes.get(home) ?? this.#findIn(home);
    this.#homes.set(home, declarations);
    declarations.firstUse = Math.min(declarations.firstUse, startOf(site.node));
    const known = declarations.names.get(withoutLayout(code));
    const meaningHere = known && variables.references.scopeAt(site.path).lookUp(known);
    if (known && meaningHere === this.#scopeOf(home).lookUp(known)) return known;

    const name = this.draft.freshName(
      helper.name,
      home === tree.program && !variables.isTopPrivate,
    );
    const comment = helper.comment ? `// ${helper.comment}\n` : "";
    declarations.names.set(withoutLayout(code), name);
    declarations.lines.push(...inStyle(`${comment}function ${name}${code}\n`, style));
    return name;
  }

  /** The functions that are there already. One that has a helper's very code is that helper. */
  #findIn(home: Home): Declarations {
    const { layout } = this.draft.script;
    const names = new Map<string, string>();
    for (const node of home.body) {
      if (node.type !== "FunctionDeclaration" || !node.id || node.async || node.generator) continue;
      if (this.#scopeOf(home).lookUp(node.id.name)?.values.length !== 1) continue;
      names.set(withoutLayout(layout.text.slice(endOf(node.id), endOf(node))), node.id.name);
    }
    return { names, lines: [], firstUse: Infinity };
  }

  #scopeOf(home: Home): Scope {
    const { references } = this.draft.script.variables;
    return references.scopes.get(home) ?? references.top;
  }
}

function isOverload(statement: t.Node): boolean {
  const declared = ("declaration" in statement && statement.declaration) || statement;
  return /^(TSDeclare|Declare)Function$/.test(declared.type);
}
