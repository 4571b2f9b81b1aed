// What the page makes of a validator's answers, including false and absurd ones.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { StateValidator } from "lookout-client";
import { standingOf } from "../src/page/conditions/LightClient";
import { HEIGHT, NOW, holding, lightClient, nanos, scripted, stateValidator } from "./conditions/scripted";

const raw = (name: string, key: string) => ({ name, source: { raw: { store: "s", key, fields: [] } } });
const above = (reading: string, constant: string): StateValidator.Test => ({
  compare: { left: { reading }, is: "greater", right: { constant } },
});
const positive = (name: string, key: string) => ({
  name,
  alert_if: above("x", "0"),
  readings: [raw("x", key)],
});

const BAND = { band: { address: "inj1feed", base: "ETH", quote: "BTC" } };

async function staleness(base: unknown, quote: unknown) {
  const get_reference_data = {
    rate: "1500000000000000000",
    last_updated_base: base,
    last_updated_quote: quote,
  };
  const config = { feed: BAND, max_age_seconds: 150 };
  const { conditions } = await scripted({
    name: "stale-feed",
    config,
    answers: { get_reference_data },
  }).look();
  return conditions[0];
}

void test("all readings are taken in the state that the latest header seals, each key once", async () => {
  const conditions = [positive("a", "01"), positive("b", "01"), positive("c", "02")];
  const { look, asked } = scripted({ ...stateValidator(conditions), store: { "01": holding("1") } });
  assert.deepEqual((await look()).idStems, ["a:", "b:", "c:", "frozen"]);
  assert.deepEqual(
    asked.map(({ height }) => height),
    [HEIGHT - 1, HEIGHT - 1],
  );
});

void test("another chain's keys are never read from this endpoint", async () => {
  const { look, asked } = scripted(
    stateValidator([positive("a", "01")], { chain_id: "there-1", is_own_chain: false }),
  );
  const { conditions, troubles } = await look();
  assert.deepEqual([conditions[0]?.state, troubles, asked], ["unchecked", [], []]);
  assert.match(conditions[0]?.reason ?? "", /the chain there-1/);
});

void test("a chain that has changed its id under the validator is a trouble", async () => {
  const { troubles } = await scripted(stateValidator([positive("a", "01")], { chain_id: "here-0" })).look();
  assert.deepEqual(troubles, ["The validator takes only headers of here-0, and this chain is now here-1."]);
});

void test("a key that the endpoint does not prove absent is never taken for a missing one", async () => {
  const store = {
    "01": new Error("too many requests"),
    "02": { code: 6, log: "no such store" },
    "03": { proof: undefined, log: "version does not exist" },
    "04": { height: HEIGHT },
    "05": holding(""),
  };
  const gone = (key: string) => ({ name: `k${key}`, alert_if: { missing: "x" }, readings: [raw("x", key)] });
  const { conditions } = await scripted({
    ...stateValidator([...Object.keys(store), "06"].map(gone)),
    store,
  }).look();
  assert.deepEqual(
    conditions.map(({ state }) => state),
    [...Array<string>(5).fill("unreadable"), "holds"],
  );
  assert.match(conditions[2]?.reason ?? "", /version does not exist/);
});

void test("a reading that fails is a trouble even while the others keep its condition quiet", async () => {
  const alert_if = { all: [above("x", "5"), above("y", "0")] };
  const condition = { name: "both", alert_if, readings: [raw("x", "01"), raw("y", "02")] };
  const { conditions, troubles } = await scripted({
    ...stateValidator([condition]),
    store: { "01": holding("1") },
  }).look();
  assert.equal(conditions[0]?.state, "quiet");
  assert.deepEqual(troubles, [
    "In the condition “both”, the reading “y” cannot be evaluated: it has no value.",
  ]);
});

void test("a condition that no state validator would store hides no other", async () => {
  const good = positive("good", "01");
  const deep = Array.from({ length: 100_000 }).reduce<StateValidator.Test>((not) => ({ not }), good.alert_if);
  const absurd = [
    { alert_if: deep },
    { alert_if: { any: Array<unknown>(65).fill({ missing: "x" }) } },
    { alert_if: above("x", "1e999999999") },
    { alert_if: above("y", "0") },
    { alert_if: { someday: {} } },
    { alert_if: null },
    { readings: Array<unknown>(9).fill(raw("x", "01")) },
    { readings: [{ ...raw("x", "01"), decimals: 4e9 }] },
    { readings: [raw("x", "01".repeat(513))] },
    { readings: [{ name: "x", source: { balance: { address: "nobody", denom: "inj" } } }] },
  ].map((change) => ({ ...good, ...change }));
  const { conditions } = await scripted({
    ...stateValidator([...absurd, good]),
    store: { "01": holding("1") },
  }).look();
  assert.deepEqual(
    conditions.map(({ state }) => state),
    [...absurd.map(() => "unreadable"), "holds"],
  );
});

void test("a contract that only has the state validator's name is never found quiet", async () => {
  const good = positive("good", "01");
  await assert.rejects(scripted(stateValidator([])).look(), /does not answer as one/);
  await assert.rejects(
    scripted(stateValidator(Array<unknown>(17).fill(good))).look(),
    /does not answer as one/,
  );
  const answers = { light_client: { ...lightClient(0), expires_at: "never" } };
  await assert.rejects(
    scripted({ ...stateValidator([good]), answers }).look(),
    /does not answer with numbers/,
  );
});

void test("a long stored text is cut short, and cannot reorder the page's own", async () => {
  const store = { "01": holding(`\u202e${"x".repeat(100_000)}`) };
  const shown = JSON.stringify(
    await scripted({ ...stateValidator([positive("a\u202e", "01")]), store }).look(),
  );
  assert.ok(shown.length < 2_000 && !shown.includes("\u202e"), shown.slice(0, 2_000));
});

void test("a validator that is migrated is recognised anew", async () => {
  const script = stateValidator([positive("a", "01")]);
  const { look } = scripted(script);
  assert.equal((await look()).kind, "state");
  Object.assign(script, { codeId: 2, name: "other" });
  assert.equal((await look()).kind, "custom");
});

void test("a feed is stale from the first second past its limit, by the older of its two symbols", async () => {
  assert.equal((await staleness(NOW - 150, NOW))?.state, "quiet");
  assert.equal((await staleness(NOW - 151, "18446744073709551615"))?.state, "holds");
  const late = await staleness(String(NOW), String(NOW - 7_300));
  assert.equal(late?.reason, "The feed was last updated 2 hours ago, and its limit is 150 seconds.");
});

void test("a feed that is dated with its block, or a little after it, was updated just now", async () => {
  const age = async (lead: number) => (await staleness(NOW + lead, NOW + lead))?.rows[1]?.value;
  assert.deepEqual(await Promise.all([-1, 0, 1, 30, 31].map(age)), [
    "1 second",
    "just now",
    "just now",
    "just now",
    "31 seconds ahead of the chain",
  ]);
});

void test("a feed that is dated ahead says so, and one that gives no time is unreadable", async () => {
  assert.equal((await staleness(NOW + 600, NOW + 600))?.rows[1]?.value, "10 minutes ahead of the chain");
  const never = await staleness("18446744073709551615", "18446744073709551615");
  assert.match(never?.rows[1]?.origin ?? "", /Unix time/);
  for (const time of [undefined, -1, "soon", "9".repeat(400)])
    assert.equal((await staleness(time, NOW))?.state, "unreadable");
});

void test("a price of an absurd scale does not hide that its feed is stale", async () => {
  const config = { feed: { pyth: { address: "inj1feed", id: "ab" } }, max_age_seconds: 60 };
  const price_feed = { price_feed: { price: { price: "1", expo: 2 ** 31 - 1, publish_time: 5 } } };
  const { conditions } = await scripted({ name: "stale-feed", config, answers: { price_feed } }).look();
  assert.deepEqual(
    [conditions[0]?.state, conditions[0]?.rows[0]?.value],
    ["holds", { lacking: "out of range" }],
  );
});

void test("the light client is live, overdue at half of its trust, stalled and then expired", () => {
  const words = [450, 451, 799, 800, 899, 900].map((age) => standingOf(lightClient(age)).word);
  assert.deepEqual(words, ["Live", "Overdue", "Overdue", "Stalled", "Stalled", "Expired"]);
  assert.match(
    standingOf(lightClient(300)).sentence,
    /block 7, which is 5 minutes old. It expires in 10 minutes/,
  );
  const freeze = { from_height: 1234, recorded_height: 5, recorded_time: nanos(NOW) };
  assert.match(standingOf({ ...lightClient(0), freeze }).sentence, /no block from 1,234 on/);
});
