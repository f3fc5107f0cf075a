/** Whether a lookup's key can be a given name, and where it would come from. */
import type * as t from "@babel/types";
import { calleeName, contains, type Member, unwrap } from "../../../babel-plugin/src";
import { DATA, HOLDER, NEAR_KEY, UNKNOWN } from "./builtins";
import type { Handover } from "./calls";
import type { KeyOrigin } from "./finding";
import { ELEMENT, KEY, WITHIN } from "./given";
import {
  type Application,
  applicationOf,
  type Invocation,
  isData,
  isInvocation,
  nameOf,
} from "./nodes";
import type { Project } from "./project";
import { isOpen, type Premise, Reach } from "./reach";
import { type Lead, Trace } from "./trace";
import type { Place, Unit } from "./unit";

export interface Origin {
  kind: KeyOrigin["kind"];
  /** Its `next` leads to the key. */
  lead: Lead;
}

export interface KeyVerdict {
  /** Missing if the key cannot be that name. */
  origin: Origin | undefined;
  /** A test that stops the name, on some way at least. */
  refusal: Place | undefined;
}

const MAX_LEADS = 200;

/** By the name of an object, those of its properties that someone else fills. */
const REQUEST = /^(body|cookies|files|headers|nextUrl|originalUrl|params|path|payload|query|url)$/;
const INPUTS = new Map([
  ["req", REQUEST],
  ["request", REQUEST],
  ["ctx", /^(params|query)$/],
  ["process", /^argv$/],
  ["location", /^(hash|href|pathname|search)$/],
  ["document", /^(cookie|URL)$/],
]);

/** Whether the script reads a request or the like itself. */
export function mentionsInput({ variables, tree }: Unit): boolean {
  for (const node of variables.references.of.keys()) {
    const parts = INPUTS.get((node as t.Identifier).name);
    const user = parts && tree.userOf(node);
    if (user && (user.type === "VariableDeclarator" || parts.test(nameOf(user) ?? ""))) return true;
  }
  return false;
}

const LETTERS = /^(charAt|charCodeAt|codePointAt)$/;
/** These give a number, or a text in which no harmful name survives. */
const HARMLESS =
  /^(Boolean|Number|Symbol|findIndex|getTime|indexOf|lastIndexOf|now|parseFloat|parseInt|push|stringify|toFixed|toUpperCase)$/;
/** These give their text, or nearly. */
const SAME_TEXT = /^(String|toString)$/;
/** Their arguments only say where to cut. */
const CUTS = /^(join|match|slice|split|substr|substring)$/;
const ALTERS = /^(camel|decode|normalize|replace|toLowerCase|trim|unescape)/;

/** What a key is supposed to be. With no name, no test is heeded. */
export interface Attack {
  name?: string;
  /** What is supposed of the object that the key is looked up in. */
  object?: unknown;
  /** It gives up sooner, and heeds only tests of the key itself. */
  isQuick?: boolean;
}

/** `lead` is the key, and `lead.object` what it is looked up in. */
export function traceKey(project: Project, lead: Lead, attack: Attack): KeyVerdict {
  return new KeyTrace(project, attack).verdictOn(lead);
}

/** Whether `node` spells `object`, or is a variable that is only ever given that. */
function isSame(unit: Unit, node: t.Node, object: t.Node): boolean {
  const spells = (each: t.Node): boolean => unit.identityOf(each) === unit.identityOf(object);
  const binding = unit.bindingOf(node);
  const given = binding ? unit.givenTo(binding) : [];
  return (
    spells(node) ||
    (given.length > 0 && given.every((each) => each.path.length === 0 && spells(each.node)))
  );
}

class KeyTrace extends Trace {
  protected readonly maxCallers = 16;
  private readonly origins: Partial<Record<Origin["kind"], Lead>> = {};
  /** A parameter of a function that the package calls too. */
  private readonly shared: Lead[] = [];

  constructor(
    project: Project,
    private readonly attack: Attack,
  ) {
    super(project, attack.name);
  }

  verdictOn(first: Lead): KeyVerdict {
    const { origins } = this;
    // Once a parameter is found, only an input that is near is still worth finding.
    const budget = this.attack.isQuick ? MAX_LEADS / 5 : MAX_LEADS;
    let left = budget / 5;
    const isDone = (): boolean =>
      !!origins.input ||
      ((!!origins.parameter || (!!this.attack.isQuick && this.shared.length > 0)) && left-- === 0);
    if (!this.run(first, budget, isDone)) origins.unknown ??= first;

    const { refusal } = this.reach;
    // A key that is refused on one way is not reported for another that is merely unclear.
    if (refusal) origins.unknown = undefined;
    const isUnchecked = ({ unit, node }: Lead): boolean =>
      !refusal || (refusal.unit === unit && contains(unit.tree.functionOf(node), refusal.node));
    // Where the package's own calls check the key first, the function is taken to be internal.
    const open = this.shared.find(isUnchecked);
    if (open && open.length < (origins.parameter?.length ?? Infinity)) origins.parameter = open;
    const kind = (["input", "parameter", "unknown"] as const).find((each) => origins[each]);
    const lead = kind && origins[kind];
    return { origin: lead && { kind, lead }, refusal };
  }

  protected valueAt({ path, isAltered }: Lead): unknown {
    const { name, isQuick } = this.attack;
    if (name === undefined || (isQuick && path.length > 0)) return UNKNOWN;
    return path.length > 0 ? HOLDER : isAltered ? NEAR_KEY : name;
  }

  protected override lookupOf({ object, path }: Lead): Premise | undefined {
    return object && path.length === 0 ? [object, this.attack.object] : undefined;
  }

  protected override step(lead: Lead): void {
    const { unit, node, path, object } = lead;
    // An object's own keys are not inherited.
    const listsKeys = this.attack.object === DATA && (path[0] === KEY || path[0] === WITHIN);
    if (listsKeys && object && isSame(unit, node, object)) return;
    const owner = node.type === "Identifier" ? node.name : nameOf(node);
    if (owner === "Symbol") return;
    if (!INPUTS.get(owner ?? "")?.test(path[0])) return super.step(lead);
    this.origins.input ??= lead.next && nameOf(lead.next.node) === path[0] ? lead.next : lead;
  }

  protected lookup(lead: Lead, node: Member): void {
    if (this.isPossible(lead)) this.follow(lead, node.object, [ELEMENT, ...lead.path]);
  }

  protected override call(lead: Lead, node: Invocation, application: Application): void {
    const { callee, name, receiver, args } = application;
    const { unit } = lead;
    const { references } = unit.variables;
    const first = args[0] && { unit, node: args[0] };
    if (HARMLESS.test(name) || ["Math", "Symbol"].some((it) => references.globalMethod(callee, it)))
      return;
    if (LETTERS.test(name) && lead.path.length === 0) return;
    if (name === "map" && first && HARMLESS.test(calleeName(first.node) ?? "")) return;
    const isEntry = lead.path[1] === "0";
    if (name === "filter" && first && this.attack.name && this.reach.rejects(first, isEntry))
      return;
    if (name.startsWith("replace") && first && this.reach.spells(first)) return;
    if (references.globalMethod(callee, "JSON") === "parse" && args.some(isData))
      this.origins.parameter ??= lead;
    if (SAME_TEXT.test(name)) return this.follow(lead, receiver ?? args[0]);
    if (name === "ownKeys") return this.follow(lead, args[0], [KEY]);
    super.call(lead, node, application);
  }

  protected end(lead: Lead): void {
    const { node } = lead;
    if (isInvocation(node)) {
      const { name, receiver, args } = applicationOf(node);
      const isMethod = receiver && !this.isLibrary(lead, receiver);
      // A piece of an object's own key is not one of its keys.
      const object = isMethod || /split|parse|path/i.test(name) ? undefined : lead.object;
      if (ALTERS.test(name))
        return this.follow(lead, isMethod ? receiver : args[0], lead.path, {
          isAltered: true,
          object: undefined,
        });
      // As in `without(keys, "__proto__")`.
      if (args.slice(1, 4).some((each) => this.reach.spells({ unit: lead.unit, node: each })))
        return;
      const inputs = [
        ...(isMethod ? [receiver] : []),
        ...(isMethod && CUTS.test(name) ? [] : args),
      ].filter(isData);
      for (const each of inputs) this.follow(lead, each, [WITHIN], { object });
      if (inputs.length === 0 && node.type !== "NewExpression") this.origins.unknown ??= lead;
    } else if (node.type === "TemplateLiteral") {
      this.joined(
        lead,
        node.expressions,
        node.quasis.some(({ value }) => value.raw !== ""),
      );
    } else if (node.type === "BinaryExpression" && node.operator === "+") {
      this.joined(lead, [node.left, node.right], false);
    } else if (node.type === "AssignmentExpression" && node.operator === "+=") {
      // A scanner builds a key letter by letter.
      if (this.mayBePiece(lead.unit, unwrap(node.right)))
        this.follow(lead, node.right, [WITHIN], { object: undefined });
    } else if (/^(Identifier|ThisExpression|YieldExpression|Import\w+)$/.test(node.type)) {
      this.origins.unknown ??= lead;
    }
  }

  /** Whether the tests before it let the name through, or its letters. Some only take digits. */
  private mayBePiece(unit: Unit, node: t.Node): boolean {
    const { name } = this.attack;
    if (name === undefined) return true;
    return [name[name.length >> 1], name].some((piece) =>
      isOpen(new Reach(this.project.definitions, piece).before(unit, node, [node, piece])),
    );
  }

  /** With a prefix or a suffix, a key is no longer the name. A path still has it inside. */
  private joined(lead: Lead, parts: t.Node[], hasText: boolean): void {
    const isAffix = (part: t.Node): boolean => {
      const [only, other] = this.project.definitions.of(lead.unit, part);
      const isFixed = only && !other && lead.unit.bindingOf(part)?.kind !== "param";
      return (
        isFixed &&
        /^(String|Numeric)Literal$/.test(only.node.type) &&
        (only.node as t.StringLiteral).value !== ""
      );
    };
    if (lead.path.length === 0 && (hasText || parts.some(isAffix))) return;
    for (const part of parts) this.follow(lead, part, lead.path.length > 0 ? [WITHIN] : []);
  }

  /** The `_` of `_.keys(object)`, which holds no data itself. */
  private isLibrary({ unit }: Place, node: t.Node): boolean {
    if (node.type !== "Identifier") return false;
    const binding = unit.bindingOf(node);
    if (!binding) return /^[A-Z_$]/.test(node.name);
    const value = unit.variables.onlyValueOf(node);
    return (
      binding.source !== undefined ||
      (!!value && isInvocation(value) && applicationOf(value).name === "require")
    );
  }

  protected outside(lead: Lead, handover?: Handover): void {
    const { calls, definitions } = this.project;
    if (!handover) {
      const fn = lead.unit.tree.functionOf(lead.node);
      if (calls.callersOf(lead.unit, fn).length > 0) this.shared.push(lead);
      else this.origins.parameter ??= lead;
      return;
    }
    // As in `each(object, (value, key) => ...)` and `text.replace(pattern, (match, key) => ...)`.
    const { unit, node, index } = handover;
    const { callee, name, receiver, args } = applicationOf(node);
    const inputs =
      name.startsWith("replace") && receiver ? [receiver] : args.slice(0, index).filter(isData);
    for (const each of inputs)
      this.jump(
        lead,
        { unit, node: each },
        [WITHIN],
        each === receiver ? { object: undefined } : {},
      );
    if (inputs.length > 0) return;
    // A wrapper such as `curry(fn)` hands on the arguments of callers that are out of sight.
    const isWrapped = unit.tree.userOf(node).type !== "ExpressionStatement";
    if (definitions.functionsOf(unit, callee).length === 0) this.origins.parameter ??= lead;
    else if (isWrapped) this.shared.push(lead);
  }
}
