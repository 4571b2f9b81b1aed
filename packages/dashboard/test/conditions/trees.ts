// Arbitrary conditions, the same in every run.
import { createHash } from "node:crypto";
import type { StateValidator } from "lookout-client";

/** Keys of one item's JSON. They hold numbers, but for one text and one that is absent. */
export const NUMBERS = { one: "1", tenth: "0.1", minus: "-3", vast: `1${"0".repeat(40)}1`, word: "open" };
const NAMES = [...Object.keys(NUMBERS), "absent"];
const CONSTANTS = ["0", "1", "3", "0.1", "0.3", "1e41"];
const COMPARISONS = ["less", "at_most", "equal", "unequal", "at_least", "greater"] as const;

/** Chance seldom gives a tie, so each comparison starts below, at and above one. A double misses this one. */
const TIES = COMPARISONS.flatMap((is) =>
  ["0.2", "0.3", "0.4"].map((constant): StateValidator.Test => {
    const left = { multiply: { left: { reading: "tenth" }, right: { constant: "3" } } };
    return { compare: { left, is, right: { constant } } };
  }),
);

export class Trees {
  private readonly ties = [...TIES];
  private draws = 0;
  private used = new Set<string>();

  /** With the names that it reads. */
  next(): [StateValidator.Test, string[]] {
    const tie = this.ties.pop();
    if (tie) return [tie, ["tenth"]];
    this.used = new Set();
    const test = this.test(2);
    const nodes = JSON.stringify(test).split("{").length;
    return this.used.size > 0 && nodes <= 64 ? [test, [...this.used]] : this.next();
  }

  private pick<T>(choices: readonly T[]): T {
    const draw = createHash("sha256").update(String(this.draws++)).digest().readUInt32BE();
    return choices[draw % choices.length] as T;
  }

  private name() {
    const name = this.pick(NAMES);
    this.used.add(name);
    return name;
  }

  private test(depth: number): StateValidator.Test {
    const compare = () => ({
      compare: { left: this.term(2), is: this.pick(COMPARISONS), right: this.term(1) },
    });
    const leaves: (() => StateValidator.Test)[] = [
      compare,
      compare,
      compare,
      () => ({ missing: this.name() }),
      () => ({
        same_text: { left: { reading: this.name() }, right: { constant: this.pick(["open", "1"]) } },
      }),
      () => ({ same_text: { left: { reading: this.name() }, right: { reading: this.name() } } }),
    ];
    const inner = () => this.test(depth - 1);
    const branches = [
      () => ({ any: [inner(), inner()] }),
      () => ({ all: [inner(), inner()] }),
      () => ({ not: inner() }),
    ];
    return this.pick(depth > 0 ? [...branches, ...branches, ...leaves] : leaves)();
  }

  private term(depth: number): StateValidator.Term {
    const leaves: (() => StateValidator.Term)[] = [
      () => ({ constant: this.pick(CONSTANTS) }),
      () => ({ reading: this.name() }),
    ];
    const inner = () => this.term(depth - 1);
    const branches: (() => StateValidator.Term)[] = [
      () => ({ time: {} }),
      () => ({ abs: inner() }),
      () => ({ negate: inner() }),
      () => ({ add: { left: inner(), right: inner() } }),
      () => ({ subtract: { left: inner(), right: inner() } }),
      () => ({ multiply: { left: inner(), right: inner() } }),
      () => ({ divide: { left: inner(), by: this.pick(CONSTANTS.slice(1)) } }),
    ];
    return this.pick(depth > 0 ? [...leaves, ...branches] : leaves)();
  }
}
