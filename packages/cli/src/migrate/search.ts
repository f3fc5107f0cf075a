/** Finds, by halving, a set of pins under which the tests pass and of which none can be dropped. */

export class Flaky extends Error {}

export class Search<Item> {
  /** Each set that has been tried, by the indices of its items, with the result of each run. */
  readonly #tried = new Map<string, { items: Item[]; results: boolean[] }>();

  /** Earlier `candidates` are preferred. */
  constructor(
    private readonly candidates: readonly Item[],
    private readonly run: (items: Item[]) => Promise<boolean>,
  ) {}

  /** Nothing if the tests fail even with all the candidates. Throws if a result does not repeat. */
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
      results.push(await this.run(items));
      if (results.at(-1) !== results[0]) throw new Flaky();
    }
    return results[0];
  }

  #keyOf(items: readonly Item[]): string {
    const included = new Set(items);
    return this.candidates.flatMap((each, index) => (included.has(each) ? index : [])).join();
  }
}
