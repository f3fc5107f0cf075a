/** The judging of one script: sorts its accesses by their sources, and sums up what they show. */
import { isAbsolute } from "node:path";
import { exists, mayHaveSites } from "../../../../core/src";
import { problemIn } from "../../failure";
import { combined, type Doubt, type SiteVerdict, type Verdict } from "../verdict";
import { type Access, type AccessFinder, reportsIn, type Script } from "./accesses";
import { Candidates, type Placed } from "./candidates";
import { type Claim, isHelpers, Ledger } from "./ledger";
import type { Mapping, Text } from "./mapping";
import type { Source } from "./sources";

/** Stands among the unselected files for what has no source, or one that is no file. */
export const ADDED_CODE = "code that the build's tools added";

/** In a larger script, a source is only parsed if the script leaves something of it to explain. */
const LARGE_SCRIPT = 1e6;

/** Bundlers end some formats with a loop that copies the exports. */
const EXPORTS_GLUE = /__esModule|["'`]default["'`]/;

const WHY = {
  added: "Code with a loop or a lookup was added after the source map was made. Build again.",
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

export class Hearing {
  private readonly ledger = new Ledger();
  private readonly doubts: Doubt[] = [];
  private readonly unselected = new Set<string>();

  /** `hasMap` is false if the mapping only pairs the lines of the code with those of its file. */
  constructor(
    private readonly built: { file: string; code: string; hasMap: boolean },
    private readonly script: Script,
    private readonly mapping: Mapping,
    private readonly sources: Source[],
  ) {}

  verdictOn(finder: AccessFinder): Verdict {
    const { ledger, built } = this;
    this.noteReports();
    const placed = this.place(finder.find(this.script));
    const { helperCalls } = finder;
    const open = this.mapping.sources.flatMap((index) =>
      this.open(index, placed[index] ?? [], helperCalls),
    );
    ledger.settle(
      open.flatMap(([candidates, all]) => all.map((each): Claim => [candidates, each])),
    );
    for (const [candidates] of open) ledger.addLeftovers(candidates);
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
    for (const { file, start, ...site } of reportsIn(this.script)) {
      const mapped: Source | undefined = this.sources[this.mapping.anchorOf(start)?.source ?? -1];
      const isMapped = mapped?.name === file || (mapped?.request && !exists(file));
      const source = isMapped ? mapped : this.sources[0].sibling(file);
      if (source.request) this.ledger.set(source, site, "report-mode");
    }
  }

  /** The accesses by the index of their source. */
  private place(accesses: Access[]): Placed[][] {
    const placed: Placed[][] = [];
    const appended = this.startOfAppended();
    for (const access of accesses) {
      const isAppended = access.start >= appended;
      const [key, start] = [access.key, access.start].map((each) =>
        isAppended ? undefined : this.mapping.anchorOf(each),
      );
      // A guard may start in a helper that was inlined, and a key may come from another file.
      const anchors = [key, start].filter((each) => each !== undefined);
      const anchor =
        anchors.find((each) => each.isExact && this.sources[each.source].request) ?? anchors[0];
      if (anchor) {
        (placed[anchor.source] ??= []).push({
          ...access,
          at: access.start,
          key: key?.source === anchor.source ? key : { ...anchor, isExact: false },
          start: start?.source === anchor.source ? start : undefined,
        });
      } else if (access.state === "raw" && !access.isInHelper) {
        if (isAppended) this.doubt(this.built.file, WHY.added);
        else this.unselected.add(ADDED_CODE);
      }
    }
    return placed;
  }

  /** The offset of the first statement after all that the map knows of. */
  private startOfAppended(): number {
    const { end } = this.mapping;
    return this.script.statements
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
    for (const [{ source }, { at }] of this.ledger.strays) {
      this.unselected.add(ADDED_CODE);
      if (mapping.slipsAfter(at)) this.doubt(built.file, WHY.added);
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
