// Answers that are not asked for on every poll.

/** For what changes seldom, or costs the endpoint more than a query. */
export const A_WHILE = 15_000;
/** For what only the chain's governance can change, and what matters little if it does. */
export const LONG = 300_000;

export class Memory {
  readonly #kept = new Map<string, { basis: string; until: number; value: unknown }>();

  /**
   * What `read` last gave under this name, until its lifetime in milliseconds is over or `basis` has
   * changed. A failure is never kept.
   */
  async recall<T>(
    name: string,
    lifetime: number | ((value: NoInfer<T>) => number),
    read: () => Promise<T>,
    basis: unknown = null,
  ): Promise<T> {
    const [kept, text] = [this.#kept.get(name), JSON.stringify(basis)];
    if (kept?.basis === text && Date.now() < kept.until) return kept.value as T;
    const value = await read();
    const until = Date.now() + (typeof lifetime === "number" ? lifetime : lifetime(value));
    this.#kept.set(name, { basis: text, until, value });
    return value;
  }
}
