// The page's readings on the real chain, against the Rust implementation and the contracts' own verdicts.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { connectComet } from "@cosmjs/tendermint-rpc";
import { StaleFeedQueryClient, StateValidatorQueryClient } from "lookout-client";
import { conditionsReader } from "../src/page/conditions";
import { latestBlock } from "../src/page/conditions/block";
import { expressionOf } from "../src/page/conditions/language/words";
import { watchState } from "../src/page/conditions/state";
import { PHONE, shows, visit } from "./browser";
import { faucet, instantiate, setting, until } from "./chain";
import { CONDITIONS, DEPLOYED, FEED, MARKUP, STORE, condition } from "./conditions/everything";
import { assertAgrees } from "./conditions/oracle";
import { Trees } from "./conditions/trees";

const { client, address } = faucet;
const comet = await connectComet(setting("LOOKOUT_RPC"));
const look = (validator: string) => conditionsReader({ comet, client }, validator)();
const BAND = { band: { address: FEED, base: "ETH", quote: "USD" } };
const PYTH = { pyth: { address: FEED, id: "ab".repeat(32) } };

async function released(name: string, msg: object) {
  const code = readFileSync(join(setting("LOOKOUT_RELEASED_WASM"), `${name}.wasm`));
  const { codeId } = await client.upload(address, code, "auto");
  return (await client.instantiate(address, codeId, msg, name, "auto")).contractAddress;
}

void test("every kind of reading has the value, the flaw and the truth that `lookout condition eval` finds", async () => {
  const watched = await look(DEPLOYED.validator);
  await assertAgrees(watched, CONDITIONS);
  for (const { name, state } of watched.conditions) assert.equal(state, name.split("-").at(-1), name);
});

void test("the page shows readings in display units and as text, at phone width and by keyboard", async () => {
  const { page, card, overflows } = await visit(
    { rpc: setting("LOOKOUT_RPC"), contract: DEPLOYED.contract },
    PHONE,
  );
  const named = (name: string) => card("Conditions").locator(".condition").filter({ hasText: name });
  await shows(named("by-one-unit-holds"), "2.5 INJ");
  await shows(named("json-holds").locator(".reading-value"), MARKUP);
  await shows(card("Conditions"), "unless someone advances it");
  const amounts = await named("token-quiet").locator(".reading-value").allTextContents();
  assert.deepEqual(amounts, ["0.25 BACK", "0 BACK", "1,234.5 BACK"]);
  assert.equal(await page.locator("img").count(), 0);

  const summary = named("by-one-unit-holds").locator("summary");
  await summary.focus();
  await page.keyboard.press("Enter");
  // The focus and the open list outlast a new reading.
  const basis = card("Conditions").getByText("Read in the state after block");
  const before = await basis.textContent();
  await until("a new reading", async () => (await basis.textContent()) !== before);
  await shows(named("by-one-unit-holds"), "2,525,000,000,000,000,001 > 2,525,000,000,000,000,000");
  assert.equal(await summary.evaluate((it) => it === document.activeElement), true);
  assert.equal(await overflows(), false);
  await page.close();
});

void test("arbitrary expressions are printed and evaluated as in Rust", async () => {
  const validator = new StateValidatorQueryClient(client, DEPLOYED.validator);
  const [{ terms }, lightClient] = [await validator.config(), await validator.lightClient()];
  const source = (key: string) => ({ item: { contract: STORE, item: "numbers", path: [{ key }] } });
  const written = (key: string) =>
    [key, `{ contract = "${STORE}", item = "numbers", path = "${key}" }`] as const;
  const [trees, outcomes] = [new Trees(), { true: 0, false: 0, unknown: 0 }];
  for (let file = 0; file < 20; file++) {
    const drawn = Array.from({ length: 16 }, (_, at) => [`c${String(at)}`, ...trees.next()] as const);
    const conditions = drawn.map(([name, alert_if, keys]) => ({
      name,
      alert_if,
      readings: keys.map((key) => ({ name: key, source: source(key) })),
    }));
    const toml = drawn.map(([name, test, keys]) =>
      condition(name, expressionOf(test), Object.fromEntries(keys.map(written))),
    );
    const watched = await watchState(comet, { terms, conditions }, await latestBlock(comet), lightClient);
    for (const { outcome } of await assertAgrees(watched, toml.join("\n"))) outcomes[outcome]++;
  }
  assert.ok(Math.min(...Object.values(outcomes)) >= 40, JSON.stringify(outcomes));
});

void test("a feed of either shape is stale when its validator, of this version or 0.1.0, has evidence", async () => {
  const validators = [
    await instantiate("stale-feed", { feed: PYTH, max_age_seconds: 86_400 }),
    await released("stale-feed", { feed: BAND, max_age_seconds: 86_400 }),
  ];
  const assertAll = async (expected: string) => {
    for (const validator of validators) {
      const { evidence } = await new StaleFeedQueryClient(client, validator).evidence();
      const { state, rows = [] } = (await look(validator)).conditions[0] ?? {};
      assert.deepEqual(
        [state, evidence ? "holds" : "quiet", rows[0]?.value],
        [expected, expected, "2,500.5"],
      );
    }
  };
  await assertAll("quiet");
  await client.execute(address, FEED, { set_price: { price: "2500.5", updated_at: 1000 } }, "auto");
  await assertAll("holds");
});

void test("a price validator of this version or 0.1.0 shows the range that signed prices may have", async () => {
  const signing = {
    report_feed: "ETH",
    signers: [`0x${"11".repeat(20)}`],
    threshold: 1,
    max_report_age_seconds: 600,
  };
  const msg = { ...signing, feed: BAND, max_deviation_bps: 250 };
  for (const validator of [
    await instantiate("price-deviation", msg),
    await released("price-deviation", msg),
  ]) {
    const { kind, conditions, feed } = await look(validator);
    const { state, rows = [], rule } = conditions[0] ?? {};
    assert.deepEqual([kind, state, feed], ["price_deviation", "unchecked", { address: FEED, kind: "band" }]);
    assert.match(JSON.stringify(rule), /more than 2\.5% away/);
    // 2,500.5 / 1.025 and 2,500.5 / 0.975.
    assert.equal(rows[2]?.value, "2,439.51… to 2,564.61…");
  }
});

void test("a validator of unknown code is named as such, and holds once it accepts its own evidence", async () => {
  const { kind, conditions } = await look(STORE);
  assert.deepEqual(
    [kind, conditions[0]?.state, conditions[0]?.rows[0]?.origin],
    ["custom", "unchecked", STORE],
  );
  await client.execute(address, STORE, { raise: { evidence: btoa("fire") } }, "auto");
  await until("the incident", async () => (await look(STORE)).conditions[0]?.state === "holds");
});
