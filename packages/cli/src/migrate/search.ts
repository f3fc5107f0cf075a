/** Finds, by halving, a set of pins under which the tests pass and of which none can be dropped. */

export class Flaky extends Error {
  override message =
    "the command is flaky: it both passed and failed on the same code. Pins found with it could " +
    "be wrong. Fix or leave out the tests that vary.";
}

/** What the search runs. Each resolves to whether the tests passed. */
export interface Tests<Item> {
  guarded(items: Item[]): Promise<boolean>;
  untouched(): Promise<boolean>;
}

/** How often a failure that did not repeat gets to recur, and then how often the control must pass. */
const RETRIES = 3;
const CONTROLS = 5;

/** Every pair costs a run, so pairs are tried only among this many items. */
const MOST_PAIRED = 6;

export class Search<Item> {
  /** Each set that has been tried, by the indices of its items, with the result of each run. */
  readonly #tried = new Map<string, { items: Item[]; results: boolean[] }>();
  #isSteady = false;

  /** Earlier `candidates` are preferred. It takes extra runs to be rid of those that are `costly`. */
  constructor(
    private readonly candidates: readonly Item[],
    private readonly tests: Tests<Item>,
    private readonly isCostly: (item: Item) => boolean = () => false,
  ) {}

  /** Nothing if the tests fail even with all the candidates. Throws if they fail by chance. */
  async needed(): Promise<Item[] | undefined> {
    if (await this.#passes([])) return [];
    if (!(await this.#passes([...this.candidates], 2))) return undefined;
    let needed = await this.#narrow([], [...this.candidates]);

    // One failure by chance would leave a needless pin, so each must be missed once more.
    for (const item of needed) {
      const others = needed.filter((each) => each !== item);
      const runs = this.#tried.get(this.#keyOf(others))?.results.length ?? 0;
      if (!(await this.#passes(others, runs + 1))) continue;
      // The search saw a failure with more pins than these. Either that repeats, or it was chance.
      const failed = [...this.#tried.values()].findLast(
        ({ items, results }) => !results[0] && others.every((each) => items.includes(each)),
      );
      if (failed) await this.#passes(failed.items, failed.results.length + 1);
      needed = others;
    }
    return this.#withoutPairs(needed);
  }

  /** A test that compares two functions fails with either pinned alone, and passes with neither. */
  async #withoutPairs(needed: Item[]): Promise<Item[]> {
    const costly = needed.filter(this.isCostly);
    const pairs = costly.flatMap((first, index) =>
      costly.slice(index + 1).map((second) => [first, second]),
    );
    for (const pair of costly.length <= MOST_PAIRED ? pairs : []) {
      const others = needed.filter((each) => !pair.includes(each));
      if (await this.#passes(others)) return this.#withoutPairs(others);
    }
    return needed;
  }

  /** Whether the tests have been seen to pass with exactly these items. */
  hasPassed(items: readonly Item[]): boolean {
    return this.#tried.get(this.#keyOf(items))?.results[0] ?? false;
  }

  /** `kept` fails alone, and passes with all of `rest`. */
  async #narrow(kept: Item[], rest: Item[]): Promise<Item[]> {
    if (rest.length === 1) return rest;
    const middle = Math.ceil(rest.length / 2);
    const [first, second] = [rest.slice(0, middle), rest.slice(middle)];
    if (await this.#passes([...kept, ...first])) return this.#narrow(kept, first);

    const fromSecond = await this.#narrow([...kept, ...first], second);
    const settled = [...kept, ...fromSecond];
    return (await this.#passes(settled))
      ? fromSecond
      : [...(await this.#narrow(settled, first)), ...fromSecond];
  }

  /** A failure is believed once it has been seen `times` times. */
  async #passes(items: Item[], times = 1): Promise<boolean> {
    const key = this.#keyOf(items);
    const { results } = this.#tried.get(key) ?? { results: [] as boolean[] };
    this.#tried.set(key, { items, results });
    while (!results[0] && results.length < times) {
      results.push(await this.tests.guarded(items));
      if (results.at(-1) !== results[0]) await this.#blameGuards(items);
    }
    return results[0];
  }

  /**
   * These items failed and then passed. A test on random data may meet a guard only in some runs,
   * and then the failure stands. But it must recur, and never happen without ownkey.
   */
  async #blameGuards(items: Item[]): Promise<void> {
    for (let retry = 1; await this.tests.guarded(items); retry++) {
      if (retry === RETRIES) throw new Flaky();
    }
    for (let control = 0; !this.#isSteady && control < CONTROLS; control++) {
      if (!(await this.tests.untouched())) throw new Flaky();
    }
    this.#isSteady = true;
  }

  #keyOf(items: readonly Item[]): string {
    const included = new Set(items);
    return this.candidates.flatMap((each, index) => (included.has(each) ? index : [])).join();
  }
}
