/**
 * The exact mend of a site, as edits of its file's text. It reads no file and starts no process.
 *
 *     const inspection = inspect(text, request);
 *     const { edits, verdicts } = new Mender(text, inspection, request).plan([inspection.sites[0]]);
 */
import type { Positions, Site } from "../../../babel-plugin/src";
import type { Inspection } from "../compile/inspect";
import { alikeIn, type Plan, Planner, type WhyKept } from "./plan";
import { type Circumstances, type Script, scriptsOf } from "./script";

export const PINNED = "it is pinned";

export class Mender {
  readonly #scripts: Script[];

  constructor(text: string, inspection: Inspection, circumstances: Circumstances) {
    this.#scripts = scriptsOf(text, inspection, circumstances);
  }

  /** A pinned site is always kept. */
  plan(sites: Iterable<Site>, whyKept?: WhyKept): Plan {
    const wanted = new Set(sites);
    const whyAtAll: WhyKept = (site) => (isPinned(site) ? PINNED : whyKept?.(site));
    const plans = this.#scripts.map((script) => new Planner(script, whyAtAll).plan(wanted));
    return {
      edits: plans.flatMap(({ edits }) => edits),
      verdicts: plans.flatMap(({ verdicts }) => verdicts),
    };
  }

  /** Answers the `importedTests` of a file that imports this one. */
  exportedTest(name: string): Positions | undefined {
    return this.#scripts[0]?.ownTests.exportedAs(name);
  }

  /**
   * The sites, and the earlier lookups of the same key in the same object. Code that fills in a
   * missing key must then miss what the mended site does.
   */
  withEarlierAlike(sites: readonly Site[]): Site[] {
    const wanted = new Set(sites);
    return this.alikeSites().flatMap((group) =>
      group.slice(0, group.findLastIndex((site) => wanted.has(site)) + 1),
    );
  }

  alikeSites(): Site[][] {
    return this.#scripts.flatMap(alikeIn);
  }
}

/** Whether its policy lets a site see more than it does by default. */
export function isPinned({ construct, policy }: Site): boolean {
  return construct === "loop" ? policy.loops !== "own" : /^(minimal|off)$/.test(policy.lookups);
}
