/** Plans the mends of one file, and checks the result before anything is written. */
import * as t from "@babel/types";
import { type Finding, isComponent, type Site, type Source, type Syntax } from "../../../core/src";
import { applyEdits } from "../edit/edits";
import { isReliance } from "../setting";
import { type Dictionary, dictionaryOf, holdsOnlyLiterals, removePrototype } from "./dictionaries";
import { Draft, Unmendable } from "./draft";
import { addHelpers, isDeclaredIn, isInHelper } from "./helpers";
import { isFiltered, mendLoop } from "./loops";
import { mendIn, mendOwnTestCall, mendRead, type Strictness } from "./reads";
import { styleOf } from "./style";
import { bare, contains, isCall, isMember, type Member, startOf, Tree } from "./tree";
import { mendWrite, refusesProto } from "./writes";

export interface Subject extends Syntax {
  source: Source;
  /** Under the project's own options. */
  sites: Site[];
  isPinned(site: Site): boolean;
}

export interface Wish {
  site: Site;
  /** All that was seen there, built-in keys and others. */
  findings: readonly Finding[];
}

export interface Request {
  wishes: readonly Wish[];
  /** A run has shown that no mended lookup reads from the program's own prototypes. */
  inheritsNothing: boolean;
  /** Of the reads of one key from one object, only the first is mended. That may keep the key from the rest. */
  isGradual?: boolean;
}

export interface Plan {
  result?: Source;
  mended: { site: Site; how: string }[];
  left: { site: Site; reason: string }[];
}

export function planMends(subject: Subject, request: Request): Plan {
  const mender = new Mender(subject, request);
  const plan: Plan = { mended: [], left: [] };
  // Loops first, as one may move its subject.
  const wishes = request.wishes.toSorted(
    (a, b) => Number(b.site.construct === "loop") - Number(a.site.construct === "loop"),
  );
  for (const wish of wishes.filter(({ site }) => !subject.isPinned(site))) {
    try {
      const how = mender.draft.attempt(() => mender.mend(wish));
      if (how) plan.mended.push({ site: wish.site, how });
    } catch (error) {
      if (!(error instanceof Unmendable)) throw error;
      plan.left.push({ site: wish.site, reason: error.message });
    }
  }
  if (plan.mended.length === 0) return plan;

  addHelpers(mender.draft);
  const edits = mender.draft
    .sortedEdits()
    .map(({ offset, length = 0, text }) => ({ start: offset, end: offset + length, text }));
  const result = applyEdits(subject.source, edits);
  // It throws if the result does not parse.
  void new Tree(result.text, subject);
  return { ...plan, result };
}

class Mender {
  readonly draft: Draft;
  readonly #tree: Tree;
  readonly #nodes = new Map<string, t.Node>();
  readonly #firstReads = new Set<string>();

  constructor(
    private readonly subject: Subject,
    private readonly request: Request,
  ) {
    const tree = (this.#tree = new Tree(subject.source.text, subject));
    const style = styleOf(tree, subject.filename);
    this.draft = new Draft(tree, style, (name, helper) => isDeclaredIn(tree, style, name, helper));
    for (const node of tree.nodes) {
      if (t.isForInStatement(node)) this.#nodes.set(`loop ${startOf(node)}`, node);
      if (t.isBinaryExpression(node, { operator: "in" }))
        this.#nodes.set(`in ${startOf(bare(node.left))}`, node);
      if (isMember(node)) this.#nodes.set(`member ${startOf(bare(node.property))}`, node);
    }
  }

  #nodeOf(site: Site): t.Node | undefined {
    if (site.construct === "destructure") return undefined;
    const kind = site.construct === "loop" || site.construct === "in" ? site.construct : "member";
    return this.#nodes.get(`${kind} ${this.#tree.offsetOf(site)}`);
  }

  /** Says what it did. Nothing if the site needs nothing. */
  mend({ site, findings }: Wish): string {
    const [tree, draft, node] = [this.#tree, this.draft, this.#nodeOf(site)];
    const relied = findings.filter(isReliance);
    if (t.isForInStatement(node)) {
      if (isFiltered(tree, node)) return "";
      if (relied.length > 0)
        throw new Unmendable(
          "it also visits keys of the program's own prototypes. Pin it, or filter by hand",
        );
      this.#refuseIfMoved(node);
      return mendLoop(draft, node);
    }
    if (!node) throw new Unmendable("it is a key in a pattern. Make it a lookup of its own");
    if (draft.done.has(node) || isInHelper(tree, draft.style, node)) return "";
    this.#refuseIfMoved(node);
    if (isComponent(this.subject.filename) && /write|update/.test(site.construct))
      throw new Unmendable(IN_COMPONENT);
    if (site.isBuiltinCall) {
      if (site.construct === "write")
        throw new Unmendable("Object.assign has no plain form that copies __proto__ as a key");
      return mendOwnTestCall(draft, node as Member);
    }

    const object = t.isBinaryExpression(node) ? node.right : (node as Member).object;
    const dictionary = dictionaryOf(tree, object, this.#isTopPrivate());
    if (dictionary && this.#mayLosePrototype(dictionary)) {
      if (dictionary.literals.length === 0) return "";
      if (removePrototype(draft, dictionary))
        return `made ${tree.textOf(object)} without a prototype`;
    }
    return this.#mendAtSite(site, node, object, findings);
  }

  #mayLosePrototype({ uses }: Dictionary): boolean {
    const sites = this.subject.sites.filter((site) => {
      const node = this.#nodeOf(site);
      const used =
        t.isForInStatement(node) || t.isBinaryExpression(node)
          ? node.right
          : isMember(node) && node.object;
      return used && uses.includes(bare(used));
    });
    // A trap that forwards to it would lose the methods that its Proxy has now.
    const mayBeBehindProxy =
      sites.some(({ status }) => status === "proven") && this.#tree.mentionsOf("Proxy").length > 0;
    return !mayBeBehindProxy && !sites.some((site) => this.subject.isPinned(site));
  }

  #mendAtSite(site: Site, node: t.Node, object: t.Node, findings: readonly Finding[]): string {
    const [tree, draft, relied] = [this.#tree, this.draft, findings.filter(isReliance)];
    if (draft.style.hidesObject)
      throw new Unmendable("this file has its own variable named Object");
    if (relied.some(({ key }) => key === "constructor" || key === "__proto__")) {
      throw new Unmendable(
        "it also uses the constructor or __proto__ of the program's own prototype",
      );
    }
    const writes = /write|update/.test(site.construct);
    const key = t.isBinaryExpression(node) ? node.left : (node as Member).property;
    const likeness = [
      startOf(tree.functionOf(node)),
      tree.likenessOf(object),
      tree.likenessOf(key),
    ].join();
    if (this.request.isGradual && this.#firstReads.has(likeness)) return "";
    if (site.construct === "update" && relied.some(({ key: name }) => name in Object.prototype)) {
      throw new Unmendable(
        "it also updates a key such as toString from the program's own prototype",
      );
    }

    const isInstance = t.isThisExpression(bare(object));
    const isPlain =
      holdsOnlyLiterals(tree, object) ||
      site.policy.lookups === "own" ||
      (this.request.inheritsNothing && !isInstance);
    const strictness: Strictness = isPlain && relied.length === 0 ? "own" : "inherited";
    const calls = draft.calls.length;
    let how: string;
    if (writes)
      how = mendWrite(
        draft,
        node as Member,
        findings.every(({ key: name }) => name === "__proto__"),
      );
    else
      how = t.isBinaryExpression(node)
        ? mendIn(draft, node, strictness)
        : mendRead(draft, node as Member, strictness);
    draft.done.add(node);
    if (site.isSentAway && draft.calls.length > calls) throw new Unmendable(SENT_AWAY);
    const count = this.#mendWritesTo(object);
    this.#keepNarrowing(node);
    this.#firstReads.add(likeness);
    return count
      ? `${how}, and mended ${count === 1 ? "a write" : `${count} writes`} to the same object`
      : how;
  }

  /** A read that no longer sees `__proto__` would lead the code to write it. Returns how many writes it mended. */
  #mendWritesTo(object: t.Node): number {
    const [tree, draft] = [this.#tree, this.draft];
    const home = this.#reachOf(object);
    const writes = this.subject.sites.flatMap((site) => {
      const node =
        /write|update/.test(site.construct) && site.status !== "proven" && !site.isBuiltinCall
          ? this.#nodeOf(site)
          : undefined;
      const isSame =
        isMember(node) &&
        tree.likenessOf(node.object) === tree.likenessOf(object) &&
        this.#reachOf(node.object) === home;
      return isSame && !draft.done.has(node) && !refusesProto(tree, node) ? { site, node } : [];
    });
    for (const { site, node } of writes) {
      try {
        if (this.subject.isPinned(site)) throw new Unmendable("it is pinned");
        if (isComponent(this.subject.filename)) throw new Unmendable(IN_COMPONENT);
        if (site.isSentAway) throw new Unmendable(SENT_AWAY);
        this.#refuseIfMoved(node);
        mendWrite(draft, node);
      } catch (error) {
        if (!(error instanceof Unmendable)) throw error;
        throw new Unmendable(
          `the write to the same object in line ${site.line} must be mended with it, but ${error.message}`,
        );
      }
      draft.done.add(node);
      this.#keepNarrowing(node);
    }
    return writes.length;
  }

  /** The innermost function that declares the variable which `object` starts from. Nothing for the top level. */
  #reachOf(object: t.Node): t.Node | undefined {
    const tree = this.#tree;
    const [name] = /^[^.[(]*/.exec(tree.likenessOf(object)) ?? [""];
    const declaring = tree.mentionsOf(name).filter((node) => {
      const [parent, grandparent] = tree.ancestorsOf(node);
      return t.isBinding(node, parent, grandparent) && !t.isAssignmentExpression(parent);
    });
    return tree
      .ancestorsOf(object)
      .find(
        (each) => t.isFunction(each) && declaring.some((node) => tree.functionOf(node) === each),
      );
  }

  /** TypeScript knew from `o[k] = []`, or from a test of `o[k]`, that a later `o[k]` is there. */
  #keepNarrowing(mended: t.Node): void {
    const [tree, draft] = [this.#tree, this.draft];
    if (
      !draft.style.isTyped ||
      !isMember(mended) ||
      !(tree.isTarget(mended) || t.isLogicalExpression(tree.userOf(mended)))
    )
      return;
    const home = tree.functionOf(mended);
    for (const node of tree.nodes) {
      const isLater =
        isMember(node) &&
        startOf(node) > startOf(mended) &&
        contains(home, node) &&
        tree.likenessOf(node) === tree.likenessOf(mended);
      const user =
        isLater &&
        !tree.isTarget(node) &&
        !contains(tree.userOf(mended) as t.Node, node) === tree.isTarget(mended) &&
        tree.parentOf(node);
      const needsValue =
        user &&
        (isMember(user) ||
          isCall(user) ||
          /^(Return|ForOf)Statement$|^(Binary|Assignment)Expression$|^VariableDeclarator$|^SpreadElement$/.test(
            user.type,
          ));
      if (!needsValue || draft.asserted.has(node)) continue;
      draft.asserted.add(node);
      draft.around(node, "", "!");
    }
  }

  #refuseIfMoved(node: t.Node): void {
    if (this.draft.moved.some((each) => contains(each, node))) {
      throw new Unmendable("it is in the subject of a loop that was just mended. Run again");
    }
  }

  #isTopPrivate(): boolean {
    const { filename } = this.subject;
    const [{ program }] = this.#tree.files;
    const isModule =
      program.body.some((each) => t.isImportOrExportDeclaration(each)) ||
      /\.[cm][jt]s$/.test(filename);
    // Node has run the file as a module, but a page may load it as a script too.
    const mayBeInPage = /\b(window|document)\b|typeof (module|exports)\b/.test(this.#tree.text);
    return !isComponent(filename) && (isModule || !mayBeInPage);
  }
}

const IN_COMPONENT = "a component's compiler must see a write as it is written";
const SENT_AWAY = "its function is turned into text, and could call no other";
