// A test's truth, given each reading's value. The logic is Kleene's, as in packages/condition.
import type { StateValidator } from "lookout-client";
import { Flaw, unknownVariant } from "./flaw";
import { Fraction } from "./fraction";
import { NO_VALUE, asNumber, asText, type Value } from "./value";

/** `undefined` is unknown. */
export type Truth = boolean | undefined;
/** A number or a text, if it is known. */
export type Side = Fraction | string | undefined;

export interface Read {
  reading: StateValidator.Reading;
  value: Value;
}

/** One comparison within a test. */
export interface Compared {
  test: StateValidator.Test;
  left: Side;
  is: StateValidator.Comparison;
  right: Side;
  truth: Truth;
}

export interface Assessment {
  truth: Truth;
  /** By name, the readings of the state that cannot be evaluated. A test may be decided in spite of them. */
  problems: Map<string, Flaw>;
  comparisons: Compared[];
  /** The names that the test uses as numbers, with `time` if it uses that. */
  numbers: Set<string>;
}

/** The signs of `left - right` for which each comparison holds. */
const ORDERS: Record<StateValidator.Comparison, number[]> = {
  less: [-1],
  at_most: [-1, 0],
  equal: [0],
  unequal: [-1, 1],
  at_least: [0, 1],
  greater: [1],
};

export function assess(test: StateValidator.Test, reads: Read[], unixSeconds: number): Assessment {
  const evaluation = new Evaluation(reads, unixSeconds);
  const truth = evaluation.test(test);
  const { flaws, mayBeMissing, comparisons, numbers } = evaluation;
  const canBeDecided = truth !== undefined || reads.some(({ reading }) => "redstone" in reading.source);
  // A missing value is no problem if the test asks about it, and can be decided without it.
  const isForeseen = (name: string, flaw: Flaw): boolean =>
    flaw === NO_VALUE && mayBeMissing.has(name) && canBeDecided;
  const problems = new Map([...flaws].filter(([name, flaw]) => !isForeseen(name, flaw)));
  return { truth, problems, comparisons, numbers };
}

/** Visits every branch, so that it names each reading that cannot be evaluated. */
class Evaluation {
  readonly flaws = new Map<string, Flaw>();
  readonly mayBeMissing = new Set<string>();
  readonly comparisons: Compared[] = [];
  readonly numbers = new Set<string>();

  constructor(
    private readonly reads: Read[],
    private readonly unixSeconds: number,
  ) {}

  test(test: StateValidator.Test): Truth {
    if ("any" in test) return this.decidedBy(true, test.any);
    if ("all" in test) return this.decidedBy(false, test.all);
    if ("missing" in test) return this.isMissing(test.missing);
    if ("compare" in test) return this.compare(test, test.compare);
    if ("same_text" in test) return this.compareTexts(test, "equal", test.same_text);
    if (!("not" in test)) return unknownVariant(test);
    if ("same_text" in test.not) return this.compareTexts(test, "unequal", test.not.same_text);
    const denied = this.test(test.not);
    return denied === undefined ? undefined : !denied;
  }

  /** One true test decides an `or`, and one false test an `and`, even if others are unknown. */
  private decidedBy(decisive: boolean, tests: StateValidator.Test[]): Truth {
    const truths = tests.map((test) => this.test(test));
    if (truths.includes(decisive)) return decisive;
    return truths.includes(undefined) ? undefined : !decisive;
  }

  private isMissing(name: string): Truth {
    this.mayBeMissing.add(name);
    return this.read(name, (_, value) => (value instanceof Flaw ? value : value === undefined));
  }

  private compare(test: StateValidator.Test, sides: Terms & Pick<Compared, "is">): Truth {
    const [left, is, right] = [this.term(sides.left), sides.is, this.term(sides.right)];
    const truth = left && right && ORDERS[is].includes(left.minus(right).sign());
    this.comparisons.push({ test, left, is, right, truth });
    return truth;
  }

  private compareTexts(test: StateValidator.Test, is: "equal" | "unequal", sides: Texts): Truth {
    const [left, right] = [this.text(sides.left), this.text(sides.right)];
    const isKnown = left !== undefined && right !== undefined;
    const truth = isKnown ? (left === right) === (is === "equal") : undefined;
    this.comparisons.push({ test, left, is, right, truth });
    return truth;
  }

  private term(term: StateValidator.Term): Fraction | undefined {
    if ("constant" in term) return constant(term.constant);
    if ("reading" in term) return this.number(term.reading);
    if ("time" in term) return this.time();
    if ("abs" in term) return this.term(term.abs)?.abs();
    if ("negate" in term) return this.term(term.negate)?.negated();
    if ("add" in term) return this.combine(term.add, "plus");
    if ("subtract" in term) return this.combine(term.subtract, "minus");
    if ("multiply" in term) return this.combine(term.multiply, "times");
    return "divide" in term
      ? this.term(term.divide.left)?.over(constant(term.divide.by))
      : unknownVariant(term);
  }

  private combine(sides: Terms, operation: "plus" | "minus" | "times"): Fraction | undefined {
    const [left, right] = [this.term(sides.left), this.term(sides.right)];
    return right && left?.[operation](right);
  }

  private number(name: string): Fraction | undefined {
    this.numbers.add(name);
    return this.read(name, asNumber);
  }

  private time(): Fraction {
    this.numbers.add("time");
    return Fraction.whole(this.unixSeconds);
  }

  private text(text: StateValidator.Text): string | undefined {
    return "constant" in text ? text.constant : this.read(text.reading, asText);
  }

  /** A RedStone price is unknown here, which is no fault of the reading. */
  private read<T>(
    name: string,
    convert: (reading: Read["reading"], value: Value) => T | Flaw,
  ): T | undefined {
    const read = this.reads.find(({ reading }) => reading.name === name);
    if (!read) throw new Error(`It has no reading ${name}.`);
    if ("redstone" in read.reading.source) return undefined;
    const converted = convert(read.reading, read.value);
    if (!(converted instanceof Flaw)) return converted;
    if (!this.flaws.has(name)) this.flaws.set(name, converted);
    return undefined;
  }
}

type Terms = Record<"left" | "right", StateValidator.Term>;
type Texts = Record<"left" | "right", StateValidator.Text>;

function constant(text: string): Fraction {
  const number = Fraction.parse(text);
  if (!number) throw new Error("It has a constant that is not a number.");
  return number;
}
