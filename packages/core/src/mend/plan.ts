/** Chooses the mend of each site in one script, or the reason that it has none. */
import { type Dictionary, memoized, type Site } from "../../../babel-plugin/src";
import { isComponent } from "../../../common/src";
import { canRemovePrototype, removePrototype } from "./dictionaries";
import { Draft, Refusal } from "./draft";
import { Helpers } from "./helpers";
import { Lookup } from "./lookup";
import { mendLoop } from "./loops";
import { keepNarrowing } from "./narrowing";
import type { Edit } from "./patches";
import { type Done, mendIn, mendOwnTestCall, mendRead } from "./reads";
import type { Script } from "./script";
import { mendWrite } from "./writes";

export interface Verdict {
  site: Site;
  /** An exempt site is one that its author has asked a linter to leave. */
  kind: "mended" | "refused" | "exempt";
  /** What was done, or why nothing was. */
  text: string;
}

export interface Plan {
  /** In ascending order. */
  edits: Edit[];
  /** One for each site that was asked for, unless it needs nothing. */
  verdicts: Verdict[];
}

/** The reason that a site must go on doing what it does, if it must. No edit then changes that. */
export type WhyKept = (site: Site) => string | undefined;

const isWrite = ({ construct }: Site): boolean => construct === "write" || construct === "update";

/** The groups of sites that look up one key in one object, within one function. */
export function alikeIn({ sites, tree, variables }: Script): Site[][] {
  const likenessOf = ({ node, object, key }: Site): string =>
    [tree.functionOf(node), object ?? node, key ?? node]
      .map((it) => variables.identityOf(it))
      .join(" ");
  return [...groupBy(sites, likenessOf).values()];
}

export class Planner {
  readonly #draft: Draft;
  readonly #helpers: Helpers;
  /** The lookups that have been edited. */
  readonly #done = new Map<Site, Done>();

  constructor(
    private readonly script: Script,
    private readonly whyKept: WhyKept,
  ) {
    this.#draft = new Draft(script);
    this.#helpers = new Helpers(this.#draft);
  }

  plan(wanted: ReadonlySet<Site>): Plan {
    const { script } = this;
    const sites = script.sites.filter((site) => wanted.has(site));
    const verdicts = sites.flatMap((site) => this.#verdictOn(site) ?? []);
    this.#helpers.finish();
    if (script.style.isTyped) {
      for (const alike of alikeIn(script))
        if (alike.some((site) => this.#done.has(site) && !this.#done.get(site)?.isTest))
          keepNarrowing(this.#draft, alike);
    }
    return { edits: this.#draft.patches.toEdits(), verdicts };
  }

  #verdictOn(site: Site): Verdict | undefined {
    const { node } = site;
    if (node.type === "ForInStatement") {
      if (this.script.ownTests.isFiltered(node)) return undefined;
      if (this.script.isExempt(node))
        return { site, kind: "exempt", text: "an ESLint comment turns guard-for-in off here" };
    }
    try {
      this.#checkKept(site);
      const text = site.construct === "loop" ? mendLoop(this.#draft, site) : this.#mendLookup(site);
      return text ? { site, kind: "mended", text } : undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { site, kind: "refused", text: error.message };
    }
  }

  /** Says what it did. Nothing if the site needs nothing. */
  #mendLookup(site: Site): string | undefined {
    const { object } = site;
    if (site.status === "proven") return undefined;
    if (site.construct === "destructure")
      throw new Refusal("it is a key in a pattern. Make it a lookup of its own");
    if (!object)
      throw new Refusal("Object.assign has no plain form that copies __proto__ as a key");
    if (site.isBuiltinCall) return mendOwnTestCall(this.#lookupAt(site)).how;
    if (!isWrite(site) && site.key && this.script.variables.mayBeKeyOfTrap(site.key))
      throw new Refusal("a trap of this file's Proxy may pass it a key that must not be hidden");

    const dictionary = this.script.dictionaries.dictionaryOf(object);
    if (dictionary?.literals.length === 0) return undefined;
    if (dictionary && this.#losePrototype(dictionary))
      return `made ${this.script.layout.textOf(object)} without a prototype`;

    // A read that no longer sees `__proto__` would lead the code to write it.
    const writes = this.#writesTo(this.script.variables.identityOf(object));
    if (isWrite(site)) this.#checkWrite(site);
    if (writes.obstacle) throw new Refusal(writes.obstacle);
    const { how } = this.#done.get(site) ?? this.#edit(site);
    const others = writes.sites.splice(0).filter((each) => !this.#done.has(each));
    for (const each of others) this.#edit(each);
    const count = others.length === 1 ? "a write" : `${others.length} writes`;
    return others.length > 0 ? `${how}, and mended ${count} to the same object` : how;
  }

  #edit(site: Site): Done {
    const mend = isWrite(site) ? mendWrite : site.construct === "in" ? mendIn : mendRead;
    const done = mend(this.#lookupAt(site));
    this.#done.set(site, done);
    return done;
  }

  #lookupAt(site: Site): Lookup {
    return new Lookup(this.#draft, this.#helpers, site);
  }

  /** Returns whether that could be done. */
  readonly #losePrototype = memoized((dictionary: Dictionary): boolean => {
    const canLose =
      canRemovePrototype(this.script, dictionary) && !dictionary.sites.some(this.whyKept);
    if (canLose) removePrototype(this.#draft, dictionary);
    return canLose;
  });

  readonly #writesByObject = memoized(({ sites, variables }: Script) =>
    groupBy(
      sites.filter((site) => isWrite(site) && site.status !== "proven"),
      ({ object, node }) => variables.identityOf(object ?? node),
    ),
  );

  /** The writes to an object that could get `__proto__`, and why they cannot all be mended. */
  readonly #writesTo = memoized((object: string): { sites: Site[]; obstacle?: string } => {
    const all = this.#writesByObject(this.script).get(object) ?? [];
    const sites = all.filter(({ key }) => key && !this.script.protoChecks.refusesProto(key));
    for (const site of sites) {
      try {
        this.#checkWrite(site);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const write = `the write to the same object in line ${site.line}`;
        return { sites, obstacle: `${write} must be mended with it, but ${error.message}` };
      }
    }
    return { sites };
  });

  #checkKept(site: Site): void {
    const reason = this.whyKept(site);
    if (reason) throw new Refusal(reason);
  }

  #checkWrite(site: Site): void {
    this.#checkKept(site);
    if (isComponent(this.script.filename))
      throw new Refusal("a component's compiler must see a write as it is written");
    this.#helpers.homeOf(site);
  }
}

function groupBy(sites: readonly Site[], keyOf: (site: Site) => string): Map<string, Site[]> {
  const groups = new Map<string, Site[]>();
  for (const site of sites) {
    const key = keyOf(site);
    if (!groups.get(key)?.push(site)) groups.set(key, [site]);
  }
  return groups;
}
