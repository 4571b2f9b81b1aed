// Amounts in display units. This follows `lookout_node::units`.
import type { Metadata } from "cosmjs-types/cosmos/bank/v1beta1/bank";
import { digits, printable } from "./format";

/** One `symbol` is 10 to the power `exponent` of the base denomination. */
export interface Unit {
  symbol: string;
  exponent: number;
}

export type Units = ReadonlyMap<string, Unit>;

/** Shows an amount of a base denomination. */
export type Coins = (amount: string | bigint, denom: string) => string;

const SYMBOL = /^[A-Za-z][A-Za-z0-9.-]{0,15}$/;
const MAX_EXPONENT = 30;
const MAX_DENOM_LENGTH = 128;
const METRIC_PREFIXES = new Map([
  ["u", 6],
  ["n", 9],
  ["a", 18],
]);

/** Chains' own coins, which often have no metadata. */
export const WELL_KNOWN: Units = new Map([
  ["inj", { symbol: "INJ", exponent: 18 }],
  ["aarch", { symbol: "ARCH", exponent: 18 }],
  ["uatom", { symbol: "ATOM", exponent: 6 }],
  ["ujuno", { symbol: "JUNO", exponent: 6 }],
  ["uluna", { symbol: "LUNA", exponent: 6 }],
  ["untrn", { symbol: "NTRN", exponent: 6 }],
  ["uosmo", { symbol: "OSMO", exponent: 6 }],
]);

/** It never rounds. A denomination with no known unit stays in base units. */
export function coinsIn(units: Units): Coins {
  return (amount, denom) => {
    const unit = units.get(denom);
    if (!unit) return `${digits(amount)} ${printable(denom, MAX_DENOM_LENGTH)}`;
    const [all, one] = [BigInt(amount), 10n ** BigInt(unit.exponent)];
    const size = all < 0n ? -all : all;
    const fraction = `.${String(size % one).padStart(unit.exponent, "0")}`.replace(/\.?0*$/, "");
    return `${all < 0n ? "-" : ""}${digits(size / one)}${fraction} ${unit.symbol}`;
  };
}

/** The unit that the address bar gives. */
export function givenUnit(symbol: string, exponent: string): Unit {
  const unit = { symbol, exponent: Number(exponent) };
  if (/^\d+$/.test(exponent) && isSound(unit)) return unit;
  throw new Error(
    "A display unit takes a symbol of up to 16 letters, digits, dots and dashes, and an exponent from 0 " +
      "to 30, as in symbol=ATOM&exponent=6. Mend or remove them in the address bar.",
  );
}

/**
 * `known`, with the address bar's unit for one denomination. Anyone can write a link, so a unit that
 * passes for another is left out.
 */
export function withGiven(
  known: Units,
  denom: string,
  given: Unit | undefined,
): { units: Units; givenUnit?: Unit & { isUsed: boolean } } {
  const own = known.get(denom);
  if (!given || (own?.symbol === given.symbol && own.exponent === given.exponent)) return { units: known };
  const isNamesake = ({ symbol }: Unit): boolean => symbol.toUpperCase() === given.symbol.toUpperCase();
  const isRescaled = [...known.values()].some((it) => isNamesake(it) && it.exponent !== given.exponent);
  const isUsed = !isRescaled && fitsName(denom, given) && !imitates(denom, given.symbol);
  return { units: isUsed ? new Map([...known, [denom, given]]) : known, givenUnit: { ...given, isUsed } };
}

/** The unit that `display` names, unless that is implausible. A token's creator chooses its metadata. */
export function claimedUnit(denom: string, metadata: Metadata): Unit | undefined {
  const larger = metadata.denomUnits.filter(({ exponent }) => exponent > 0);
  const display = metadata.display.toLowerCase();
  // Injective's token factory names none, and gives one besides the base.
  const shown = larger.find((it) => (display ? it.denom.toLowerCase() === display : larger.length === 1));
  if (!shown || metadata.base !== denom) return undefined;
  const symbol = ["", denom].includes(metadata.symbol) ? shown.denom.toUpperCase() : metadata.symbol;
  const unit = { symbol, exponent: shown.exponent };
  return isSound(unit) && fitsName(denom, unit) && !imitates(denom, symbol) ? unit : undefined;
}

function isSound({ symbol, exponent }: Unit): boolean {
  return SYMBOL.test(symbol) && exponent <= MAX_EXPONENT;
}

/** The name `ufoo` says that a FOO is a million of it. */
function fitsName(denom: string, { symbol, exponent }: Unit): boolean {
  if (symbol === denom) return false;
  if (denom.slice(1) !== symbol.toLowerCase()) return true;
  return (METRIC_PREFIXES.get(denom.charAt(0)) ?? exponent) === exponent;
}

/** Only the chain can describe a coin that came over IBC, so that one may have a well-known symbol. */
function imitates(denom: string, symbol: string): boolean {
  const isTaken = [...WELL_KNOWN.values()].some((known) => known.symbol === symbol.toUpperCase());
  return isTaken && !denom.startsWith("ibc/");
}
