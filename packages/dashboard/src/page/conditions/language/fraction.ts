// Exact arithmetic, as in packages/condition. A double would round a comparison the wrong way.
import { digits } from "../../format";
import { MAX_DIGITS } from "./limits";

const DECIMAL = /^(-?\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
/** How many decimals are shown of a number such as a third. */
const SHOWN_DECIMALS = 54;

/** It is never reduced: the limits on a condition keep both parts to some thousands of digits. */
export class Fraction {
  /** The denominator is positive. */
  private constructor(
    private readonly numerator: bigint,
    private readonly denominator: bigint,
  ) {}

  static whole(number: bigint | number): Fraction {
    return new Fraction(BigInt(number), 1n);
  }

  /** Reads a decimal number as JSON writes one, such as `-12.5` or `1e18`. Leading zeros are taken. */
  static parse(text: string): Fraction | undefined {
    const [, whole, decimals = "", exponent = "0"] = DECIMAL.exec(text) ?? [];
    if (whole === undefined) return undefined;
    const length = whole.replace("-", "").length + decimals.length;
    if (Math.max(length, Math.abs(Number(exponent))) > MAX_DIGITS) return undefined;
    return Fraction.whole(BigInt(whole + decimals)).shifted(Number(exponent) - decimals.length);
  }

  /** Multiplies it by 10 to this power. */
  shifted(power: number): Fraction {
    const scale = 10n ** BigInt(Math.abs(power));
    return this.times(power < 0 ? new Fraction(1n, scale) : Fraction.whole(scale));
  }

  negated(): Fraction {
    return new Fraction(-this.numerator, this.denominator);
  }

  abs(): Fraction {
    return this.sign() < 0 ? this.negated() : this;
  }

  plus(other: Fraction): Fraction {
    const numerator = this.numerator * other.denominator + other.numerator * this.denominator;
    return new Fraction(numerator, this.denominator * other.denominator);
  }

  minus(other: Fraction): Fraction {
    return this.plus(other.negated());
  }

  times(other: Fraction): Fraction {
    return new Fraction(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  /** There is no quotient by zero. */
  over(other: Fraction): Fraction | undefined {
    const sign = BigInt(other.sign());
    return sign === 0n
      ? undefined
      : this.times(new Fraction(sign * other.denominator, sign * other.numerator));
  }

  sign(): number {
    return Number(this.numerator > 0n) - Number(this.numerator < 0n);
  }

  /** In decimal, with its thousands apart. One that is cut short ends in `…`. */
  written(places = SHOWN_DECIMALS): string {
    const { numerator, denominator } = this.abs();
    const rest = (numerator % denominator) * 10n ** BigInt(places);
    const decimals = String(rest / denominator).padStart(places, "0");
    const shown = rest % denominator === 0n ? decimals.replace(/0+$/, "") : `${decimals}…`;
    const whole = digits(numerator / denominator);
    return `${this.sign() < 0 ? "-" : ""}${whole}${shown && "."}${shown}`;
  }

  /** As `written`, to about this many significant digits and at least two decimals. */
  roughly(significant: number): string {
    const magnitude = String(this.abs().numerator).length - String(this.denominator).length;
    return this.written(Math.max(2, significant - magnitude - 1));
  }
}
