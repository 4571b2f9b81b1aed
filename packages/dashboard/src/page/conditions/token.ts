// A cw20 token's amounts in its own display unit. The bank knows nothing of such a token.
import type { StateValidator } from "lookout-client";
import { Fraction } from "./language/fraction";
import type { Read } from "./language/evaluate";
import type { Value } from "./language/value";

/** The bounds that cw20-base sets. */
const SYMBOL = /^[a-zA-Z-]{3,12}$/;
const DECIMALS = /^(1[0-8]|\d)$/;
const AMOUNT = /^\d{1,39}$/;

/** Nothing unless it reads a token's supply or one of its balances. */
export async function inTokens(
  { reading, value }: Read,
  read: (source: StateValidator.Source) => Promise<Value>,
): Promise<string | undefined> {
  const contract = tokenOf(reading.source);
  const amount = value ?? reading.default;
  if (contract === undefined || !fits(AMOUNT, amount)) return undefined;
  const info = (key: string): Promise<Value> =>
    read({ item: { contract, item: "token_info", path: [{ key }] } });
  const [symbol, decimals] = await Promise.all([info("symbol"), info("decimals")]);
  if (!fits(SYMBOL, symbol) || !fits(DECIMALS, decimals)) return undefined;
  return `${Fraction.whole(BigInt(amount)).shifted(-Number(decimals)).written()} ${symbol}`;
}

function tokenOf(source: StateValidator.Source): string | undefined {
  if ("entry" in source) {
    const { contract, map, path } = source.entry;
    return map === "balance" && path.length === 0 ? contract : undefined;
  }
  if (!("item" in source)) return undefined;
  const { contract, item, path } = source.item;
  const keys = path.map((step) => ("key" in step ? step.key : step.index));
  return item === "token_info" && keys.join() === "total_supply" ? contract : undefined;
}

function fits(pattern: RegExp, value: unknown): value is string {
  return typeof value === "string" && pattern.test(value);
}
