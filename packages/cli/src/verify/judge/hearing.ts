/** The judging of one script: sorts its accesses by their sources, and sums up what they show. */
import { isAbsolute } from "node:path";
import { exists, mayHaveSites } from "../../../../core/src";
import { problemIn } from "../../failure";
import { compareText, groupBy } from "../../group";
import { combined, type Doubt, type SiteVerdict, type Verdict } from "../verdict";
import { type Access, type AccessFinder, reportsIn, type Script } from "./accesses";
import { Candidates, type Placed } from "./candidates";
import { type Claim, isHelpers, Ledger } from "./ledger";
import type { Mapping, Text } from "./mapping";
import { type Outline, outlineAround, sitesOfExports } from "./orphans";
import type { Source, Sources } from "./sources";
import { type Node, variableOf } from "./tree";

/** Stands among the unselected files for what has no source, or one that is no file. */
export const ADDED_CODE = "code that the build's tools added";

/** In a larger script, a source is only parsed if the script leaves something of it to explain. */
const LARGE_SCRIPT = 1e6;

/** No bundler ends a script with more code than this that its map does not know. */
const LONGEST_TAIL = 2000;

/** Bundlers end some formats with a loop that copies the exports. */
const EXPORTS_GLUE = /__esModule|["'`]default["'`]/;

const WHY = {
  added:
    "It has a loop or a lookup that its source map does not know: code was added after the build, or the map is another file's. Build again.",
  noText:
    "The source is neither on disk nor in the map. Turn on sourcesContent in the maps, or run this where the sources are.",
  changed:
    "The source is not the text that its map was made from. Build again, with sourcesContent in the maps, and with a map from every step of the build.",
};

const NOTES = {
  missed: "No guard was added. Put ownkey in the build, with this config, before any minifier.",
  "report-mode":
    'It was compiled in report mode, which guards nothing. Check "mode" and OWNKEY_MODE.',
  unknown:
    "A minifier has inlined an unguarded lookup from a module that was not found. Build without minifying to see its source.",
};

/** A script, and all that is known of where it comes from. */
export interface Case {
  file: string;
  code: string;
  /** Else the mapping only pairs the lines of the code with those of its file. */
  hasMap: boolean;
  script: Script;
  mapping: Mapping;
  /** By their index in the map. */
  sources: Source[];
}

export class Hearing {
  private readonly ledger = new Ledger();
  private readonly doubts: Doubt[] = [];
  private readonly unselected = new Set<string>();
  private readonly orphans: [Access, Outline][] = [];
  private readonly mapping: Mapping;
  private readonly sources: Source[];

  constructor(
    private readonly built: Case,
    private readonly project: Sources,
  ) {
    ({ mapping: this.mapping, sources: this.sources } = built);
  }

  verdictOn(finder: AccessFinder): Verdict {
    const { ledger, built } = this;
    this.noteReports();
    const placed = this.place(finder.find(this.built.script));
    const { helperCalls } = finder;
    const open = this.mapping.sources.flatMap((index) =>
      this.open(index, placed[index] ?? [], helperCalls),
    );
    ledger.settle(
      open.flatMap(([candidates, all]) => all.map((each): Claim => [candidates, each])),
    );
    for (const [candidates] of open) ledger.addLeftovers(candidates);
    this.settleOrphans();
    this.checkStrays();

    const files = [...ledger.sites].map(([{ name }, all]) => {
      const sites = [...all.values()];
      return {
        file: name,
        sites,
        outputs: name === built.file ? [] : [built.file],
        notes: notesOn(sites),
      };
    });
    return combined([{ files, unselected: [...this.unselected], doubts: this.doubts }]);
  }

  private doubt(subject: string, why: string): [] {
    this.doubts.push({ subject, why });
    return [];
  }

  /** Each call in report mode names its own site. */
  private noteReports(): void {
    for (const { file, start, ...site } of reportsIn(this.built.script)) {
      const mapped: Source | undefined = this.sources[this.mapping.anchorOf(start)?.source ?? -1];
      const isMapped = mapped?.name === file || (mapped?.request && !exists(file));
      const source = isMapped ? mapped : this.project.get(file, undefined);
      if (source.request) this.ledger.set(source, site, "report-mode");
    }
  }

  /** The accesses by the index of their source. */
  private place(accesses: Access[]): Placed[][] {
    const placed: Placed[][] = [];
    const end = this.built.hasMap ? this.mapping.end : Infinity;
    const appended = this.startOfAppended(end);
    for (const access of accesses) {
      const isAppended = access.start >= appended;
      const [key, start] = [this.keyOf(access), access.start].map((each) =>
        isAppended ? undefined : this.mapping.anchorOf(each),
      );
      // A guard may start in a helper that was inlined, and a key may come from another file.
      const anchors = [key, start].filter((each) => each !== undefined);
      const exact = anchors.filter(({ isExact }) => isExact);
      const anchor = exact.find((each) => this.sources[each.source].request) ?? anchors[0];
      const outline = exact.length === 0 && outlineAround(access.node);
      const isOpen = !access.isInHelper && (access.state === "raw" || access.state === "guarded");
      if (outline) this.orphans.push([access, outline]);
      else if (isOpen && (isAppended || access.start > end + LONGEST_TAIL)) {
        this.doubt(this.built.file, WHY.added);
      } else if (anchor) {
        (placed[anchor.source] ??= []).push({
          ...access,
          state: this.isWrittenBySource(access.namedGuard) ? "raw" : access.state,
          key: key?.source === anchor.source ? key : { ...anchor, isExact: false },
          start: start?.source === anchor.source ? start : undefined,
        });
      } else if (isOpen && access.state === "raw") this.unselected.add(ADDED_CODE);
    }
    return placed;
  }

  /** In an `isIn` that was inlined, the key is the helper's parameter. Its value is the site's. */
  private keyOf({ node, state, key }: Access): number {
    const isInlined = state === "guarded" && node.operator === "in";
    const values =
      isInlined && node.left.type === "Identifier" ? variableOf(node.left)?.values : [];
    const isSelected = (offset: number): boolean => {
      const anchor = this.mapping.anchorOf(offset);
      return !!anchor?.isExact && !!this.sources[anchor.source].request;
    };
    return values?.length
      ? ([key, ...values.map(({ start }) => start)].find(isSelected) ?? key)
      : key;
  }

  /** Whether a call that looks like a guard is the author's own, as in `row(table, k)[k]`. */
  private isWrittenBySource(call: Node | undefined): boolean {
    if (!call) return false;
    const [callee, first] = [call, call.arguments[0]].map(({ start }) =>
      this.mapping.anchorOf(start),
    );
    if (!callee?.isExact || !first?.isExact || callee.source !== first.source) return false;
    const between = this.sources[first.source].text?.text.slice(callee.offset, first.offset) ?? "";
    return /^(?!_ownkey)[\w$.]+\(\s*$/.test(between);
  }

  private settleOrphans(): void {
    if (this.orphans.length === 0) return;
    const own = this.project.own.map((file) => this.project.get(file, undefined));
    const sources = [...new Set([...this.sources, ...own])];
    for (const [outline, group] of groupBy(this.orphans, ([, each]) => each)) {
      const alike = sitesOfExports(outline, sources);
      // Guards go first, so that a raw access is not taken for one of theirs.
      const accesses = group
        .map(([access]) => access)
        .sort((a, b) => compareText(a.state, b.state));
      for (const access of accesses) {
        const isSettled = this.ledger.settleOrphan(access, alike);
        if (!isSettled && access.state === "raw") this.unselected.add(ADDED_CODE);
      }
    }
  }

  /** The offset of the first statement after all that the map knows of. */
  private startOfAppended(end: number): number {
    return this.built.script.statements
      .filter(({ start }) => start > end && end > 0)
      .filter((each) => !EXPORTS_GLUE.test(this.built.code.slice(each.start, each.end)))
      .reduce((first, { start }) => Math.min(first, start), Infinity);
  }

  /** Deals with a source whose sites are not needed. For any other, gives them with its accesses. */
  private open(index: number, accesses: Placed[], helperCalls: number[]): [Candidates, Placed[]][] {
    const source = this.sources[index];
    const { name } = source;
    const hasRaw = accesses.some((each) => each.state === "raw" && !isHelpers(each));
    if (!source.request) {
      if (!source.isOwnkey && (hasRaw || isAbsolute(name))) {
        this.unselected.add(isAbsolute(name) ? name : ADDED_CODE);
      }
      return [];
    }
    const { text } = source;
    if (!text) return this.doubt(name, WHY.noText);
    const mayDiffer = source.content === undefined && this.built.hasMap;
    if (mayDiffer && !this.mapping.fitsSource(index, text)) return this.doubt(name, WHY.changed);

    this.ledger.of(source);
    if (accesses.length === 0 && !mayHaveSites(text.text)) return [];
    const seen = accesses.filter((each) => isTelling(each, text) && !isHelpers(each));
    const hasGuard = seen.some(({ state }) => state === "guarded");
    if (this.built.code.length > LARGE_SCRIPT && hasGuard && !hasRaw) {
      for (const each of seen) {
        this.ledger.setAt(source, each, each.state === "numeric" ? "proven" : "guarded");
      }
      return [];
    }
    try {
      const [all, near] = [undefined, helperCalls].map((each) =>
        this.mapping.offsetsIn(index, text, each),
      );
      return [[new Candidates(source, all, near), accesses]];
    } catch (error) {
      return this.doubt(name, problemIn(name, error));
    }
  }

  /** A raw access that is no site is a compiler's, unless the map is wrong there. */
  private checkStrays(): void {
    const { mapping, built } = this;
    const unchecked = new Set<Source>();
    for (const [{ source }, { node }] of this.ledger.strays) {
      this.unselected.add(ADDED_CODE);
      if (mapping.slipsAfter(node.start)) this.doubt(built.file, WHY.added);
      else if (!source.hasMarkup) unchecked.add(source);
    }
    for (const source of unchecked) {
      const fits = source.text && mapping.fitsSource(this.sources.indexOf(source), source.text);
      if (!fits) this.doubt(source.name, WHY.changed);
    }
  }
}

/** Whether an access counts as a site without its source's being parsed. */
function isTelling({ state, construct, key, start }: Placed, { text }: Text): boolean {
  if (state !== "hint") return state !== "trace";
  return construct === "in" && /\bin[\s(]*$/.test(text.slice(key.offset, start?.offset ?? 0));
}

function notesOn(sites: SiteVerdict[]): string[] {
  return Object.entries(NOTES).flatMap(([status, note]) =>
    sites.some((site) => site.status === status) ? note : [],
  );
}
