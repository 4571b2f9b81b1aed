// The two validators of a price feed: one for its age, and one for its distance from signed prices.
import type { ICosmWasmClient, PriceDeviation, StaleFeed } from "lookout-client";
import { reasonOf } from "../chain";
import { count, digits, duration, printable } from "../format";
import type { Block } from "./block";
import { dateOf } from "./dates";
import { observe, type Observation } from "./feed";
import { Fraction } from "./language/fraction";
import type { Finding, Row, Watched } from "./watched";

/** A block's time lags the clock, so a fresh price may be dated a little after it. */
const USUAL_LEAD_SECONDS = 30;
const BPS_IN_ONE = 10_000;
const BOUND_DIGITS = 6;
const MAX_SYMBOL_LENGTH = 32;
const NO_REPORTS =
  "Signed prices need an API key, so this page cannot compare the feed with them. Watchers do.";

/** What a validator makes of its feed's answer. Its rows follow the price. */
type Judgement = Omit<Finding, "name" | "rule">;

export async function watchStaleness(
  client: ICosmWasmClient,
  { feed, max_age_seconds: limit }: StaleFeed.ConfigResponse,
  block: Block,
): Promise<Watched> {
  const words = `the feed has had no update for more than ${exactly(limit)}.`;
  const judgement = await judge(client, feed, ({ updatedAt }) => {
    const age = block.unixSeconds - updatedAt;
    const found = { rows: [ageRow(updatedAt, block)], gauge: Math.min(Math.max(age / limit, 0), 1) };
    const reason = `The feed was last updated ${duration(age)} ago, and its limit is ${exactly(limit)}.`;
    return age > limit ? { ...found, state: "holds", reason } : { ...found, state: "quiet" };
  });
  const finding = { name: `${nameOf(feed)} feed age`, rule: { words }, ...judgement };
  return { kind: "stale_feed", idStems: ["stale:"], ...watched(feed, finding, block) };
}

export async function watchDeviation(
  client: ICosmWasmClient,
  config: PriceDeviation.ConfigResponse,
  block: Block,
): Promise<Watched> {
  const { feed, max_deviation_bps: bps, threshold, signers } = config;
  const words =
    `the feed is more than ${Fraction.whole(bps).shifted(-2).written()}% away from the median price of ` +
    `${printable(config.report_feed, MAX_SYMBOL_LENGTH)} that at least ${digits(threshold)} of ` +
    `${count(signers.length, "signer")} gave after its last update.`;
  const judgement = await judge(client, feed, ({ price, updatedAt }) => ({
    state: "unchecked",
    reason: NO_REPORTS,
    rows: [ageRow(updatedAt, block), ...rangeRows(price, bps)],
  }));
  const finding = { name: `${nameOf(feed)} price deviation`, rule: { words }, ...judgement };
  return { kind: "price_deviation", idStems: ["deviation:"], ...watched(feed, finding, block) };
}

function judge(
  client: ICosmWasmClient,
  feed: StaleFeed.Feed,
  judgeAnswer: (observation: Observation) => Judgement,
): Promise<Judgement> {
  const priceRow = (value: Row["value"]): Row => ({ name: "Price", value, origin: originOf(feed) });
  return observe(client, feed).then(
    (observation) => {
      const { rows, ...standing } = judgeAnswer(observation);
      const price = observation.price?.written() ?? { lacking: "out of range" };
      return { ...standing, rows: [priceRow(price), ...rows] };
    },
    (error: unknown) => ({
      state: "unreadable",
      reason: `The feed cannot be read. ${printable(reasonOf(error))}`,
      rows: [priceRow({ lacking: "unknown" })],
    }),
  );
}

function watched(feed: StaleFeed.Feed, finding: Finding, block: Block): Omit<Watched, "kind"> {
  return {
    conditions: [finding],
    troubles: [],
    basis: `Read at block ${digits(block.height)}.`,
    feed: { address: addressOf(feed), kind: "band" in feed ? "band" : "pyth" },
  };
}

function ageRow(updatedAt: number, block: Block): Row {
  const value = ageInWords(block.unixSeconds - updatedAt);
  return { name: "Age", value, origin: `last updated ${dateOf(updatedAt)}` };
}

function ageInWords(seconds: number): string {
  if (seconds > 0) return duration(seconds);
  return -seconds <= USUAL_LEAD_SECONDS ? "just now" : `${duration(-seconds)} ahead of the chain`;
}

/** The deviation is a share of the signed price, so the range is wider above the feed than below it. */
function rangeRows(price: Fraction | undefined, bps: number): Row[] {
  const bound = (share: number): Fraction | undefined =>
    price?.times(Fraction.whole(BPS_IN_ONE)).over(Fraction.whole(BPS_IN_ONE + share));
  const [low, high] = [bound(bps), bound(-bps)];
  if (!low || !high || low.sign() <= 0) return [];
  const value = `${low.roughly(BOUND_DIGITS)} to ${high.roughly(BOUND_DIGITS)}`;
  return [{ name: "Allowed", value, origin: "a signed price outside this range is an incident" }];
}

/** A limit must not be rounded as an age is. */
function exactly(seconds: number): string {
  const isRound = duration(seconds) !== duration(seconds - 1);
  return isRound ? duration(seconds) : count(seconds, "second");
}

function nameOf(feed: StaleFeed.Feed): string {
  if ("pyth" in feed) return "Pyth";
  const { base, quote } = feed.band;
  return `${printable(base, MAX_SYMBOL_LENGTH)}/${printable(quote, MAX_SYMBOL_LENGTH)}`;
}

function addressOf(feed: StaleFeed.Feed): string {
  return printable("band" in feed ? feed.band.address : feed.pyth.address);
}

function originOf(feed: StaleFeed.Feed): string {
  const id = "pyth" in feed ? `price ${printable(feed.pyth.id)} of ` : "";
  return `${id}the feed ${addressOf(feed)}`;
}
