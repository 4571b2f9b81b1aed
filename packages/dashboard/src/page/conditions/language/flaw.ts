// Why a reading has no value that a condition can use.

/** Its message ends a sentence such as "supply cannot be evaluated: …". */
export class Flaw extends Error {}

/** Gives a flaw as a value. Any other error is not the reading's, and passes. */
export function orFlaw<T>(attempt: () => T): T | Flaw {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Flaw) return error;
    throw error;
  }
}

/** For the end of a choice among a type's variants, which a later contract may have added to. */
export function unknownVariant(variant: never): never {
  throw new Error(`This page does not know ${JSON.stringify(variant)}.`);
}
