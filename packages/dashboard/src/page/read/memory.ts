// Answers that are not asked for on every poll.

/** For what changes seldom, or costs the endpoint more than a query. */
export const A_WHILE = 15_000;
/** For what only the chain's governance can change, and what matters little if it does. */
export const LONG = 300_000;

export class Memory {
  readonly #kept = new Map<string, { basis: string; askedAt: number; lifetime: number; value: unknown }>();

  /**
   * What `read` last gave under this name, until its lifetime in milliseconds is over or `basis` has
   * changed. A failure is never kept. An answer is as old as its request, which may have hung or slept.
   */
  async recall<T>(
    name: string,
    lifetime: number | ((value: NoInfer<T>) => number),
    read: () => Promise<T>,
    basis: unknown = null,
  ): Promise<T> {
    const [kept, text, askedAt] = [this.#kept.get(name), JSON.stringify(basis), Date.now()];
    if (kept?.basis === text && Math.abs(askedAt - kept.askedAt) < kept.lifetime) return kept.value as T;
    const value = await read();
    const meanwhile = this.#kept.get(name);
    const isOvertaken = meanwhile !== undefined && meanwhile !== kept && meanwhile.askedAt > askedAt;
    const lasts = typeof lifetime === "number" ? lifetime : lifetime(value);
    if (!isOvertaken) this.#kept.set(name, { basis: text, askedAt, lifetime: lasts, value });
    return value;
  }
}
