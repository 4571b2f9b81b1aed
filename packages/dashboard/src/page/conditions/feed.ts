// Reading a price feed contract, whichever of two shapes it has, as packages/feeds does.
import type { DemoFeed, ICosmWasmClient, StaleFeed } from "lookout-client";
import { Fraction } from "./language/fraction";

/** A rate of Band's is the price times 10¹⁸. */
const BAND_EXPONENT = -18;

export interface Observation {
  /** Nothing for one whose scale is absurd. A feed's age does not depend on it. */
  price: Fraction | undefined;
  /** In Unix seconds, as the feed claims. A pair is as old as the older of its two symbols. */
  updatedAt: number;
}

export async function observe(client: ICosmWasmClient, feed: StaleFeed.Feed): Promise<Observation> {
  if ("band" in feed) {
    const { address, base, quote } = feed.band;
    const query = { get_reference_data: { symbol_pair: [base, quote] } };
    const data = (await client.queryContractSmart(address, query)) as Partial<DemoFeed.ReferenceData> | null;
    // USD claims the latest time that there is, and so is never the older.
    const updatedAt = Math.min(seconds(data?.last_updated_base), seconds(data?.last_updated_quote));
    return { price: scaled(data?.rate, BAND_EXPONENT), updatedAt };
  }
  const { address, id } = feed.pyth;
  const answer = (await client.queryContractSmart(address, { price_feed: { id } })) as PythAnswer;
  const price = answer?.price_feed?.price;
  return { price: scaled(price?.price, price?.expo), updatedAt: seconds(price?.publish_time) };
}

type PythAnswer = { price_feed?: { price?: Partial<DemoFeed.Price> } } | null;

/** Feeds differ in whether they put a time in quotes. */
function seconds(time: string | number | undefined): number {
  if (!/^\d{1,20}$/.test(String(time))) throw new Error("Its answer has no valid time.");
  return Number(time);
}

function scaled(mantissa: string | undefined, exponent: number | undefined): Fraction | undefined {
  if (typeof mantissa !== "string" || !/^-?\d+$/.test(mantissa) || !Number.isInteger(exponent))
    throw new Error("Its answer has no valid price.");
  return Fraction.parse(`${mantissa}e${String(exponent)}`);
}
