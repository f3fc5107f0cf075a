/** A lookup that is about to be mended, and the pieces that its mends are made of. */
import type * as t from "@babel/types";
import { endOf, type Member, type Site, startOf } from "../../../babel-plugin/src";
import type { Draft } from "./draft";
import { DEFAULT_RULE, type Helper, OWN_RULE, type Rule } from "./helper-texts";
import type { Helpers } from "./helpers";

export class Lookup {
  readonly node: t.Node;
  readonly rule: Rule;
  /** Its object and its key can be named once more. */
  readonly isRepeatable: boolean;
  /** Its object is a literal, so an own-key test hides just what the rule does. */
  readonly isLiteral: boolean;
  /** `Object` means the built-in here. */
  readonly hasObject: boolean;
  readonly #operands: [object: t.Node, key: t.Node];

  constructor(
    readonly draft: Draft,
    readonly helpers: Helpers,
    readonly site: Site,
  ) {
    const { dictionaries, variables } = draft.script;
    const node = (this.node = site.node as Member | t.BinaryExpression);
    this.#operands =
      node.type === "BinaryExpression" ? [node.right, node.left] : [node.object, node.property];
    this.rule = site.policy.lookups === "own" ? OWN_RULE : DEFAULT_RULE;
    this.isRepeatable = this.#operands.every((each) => variables.isRepeatable(each));
    // An own-key test throws for a variable that has no value yet, and `?.` must not.
    this.isLiteral =
      node.type !== "OptionalMemberExpression" && dictionaries.holdsOnlyLiterals(this.#operands[0]);
    this.hasObject = draft.isBuiltIn("Object", site);
  }

  /** The start of a call, up to its opening parenthesis. */
  call(helper: Helper): string {
    return this.helpers.call(helper, this.site);
  }

  /** Whether a repeatable lookup may go ahead, and the opposite. */
  test(): { present: string; missing: string } {
    const operands = this.#operands.map((each) => this.draft.script.layout.textOf(each)).join(", ");
    if (this.isLiteral) {
      const present = `${this.draft.ownTest(this.hasObject)}${operands})`;
      return { present, missing: `!${present}` };
    }
    const missing = `${this.call(this.rule.isHidden)}${operands})`;
    return { present: `!${missing}`, missing };
  }

  /** `o[k]` becomes `helper(o, k)`. Returns the start of that. */
  replaceBy(helper: Helper, after = ""): string {
    const { draft, node } = this;
    const start = this.call(helper);
    // `new helper(o, k).A()` would construct the helper.
    const isConstructed = [...draft.script.tree.upFrom(node)].some(
      (each) => each.type === "NewExpression" && startOf(each.callee) === startOf(node),
    );
    this.spellAsArguments();
    draft.wrap(node, (isConstructed ? "(" : "") + start, (isConstructed ? "))" : ")") + after);
    return start;
  }

  /** `o[k]` becomes `o, k`. */
  spellAsArguments(): void {
    const { patches, script } = this.draft;
    const [object, key] = this.#operands;
    const bracket = script.layout.nextToken(endOf(object));
    patches.replace(bracket, bracket + 1, ", ");
    patches.replace(endOf(this.node) - 1, endOf(this.node), "");
    if (key.type === "SequenceExpression") patches.around(key, "(", ")");
  }
}
