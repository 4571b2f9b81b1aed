// The page against the real chain.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { stakeAndAlert } from "../examples/alert";
import { LockstepClient } from "../src/client";
import { PHONE, origin, rowsOf, shows, visit } from "./browser";
import {
  PENALTY,
  coins,
  faucet,
  instantiate,
  newAccount,
  protocol,
  setting,
  staleFeed,
  until,
} from "./chain";

const rpc = setting("LOOKOUT_RPC");

async function staked(contract: string, penalties: bigint) {
  const { client, address } = await newAccount();
  const lookout = new LockstepClient(client, address, contract);
  await lookout.stake("auto", undefined, coins(penalties * PENALTY));
  return lookout;
}

void test("an alert appears without a reload, with who paid and who earned", async () => {
  const contract = await protocol("lockstep", (await staleFeed()).validator, {
    period_blocks: 30,
    window_blocks: 24,
  });
  await new LockstepClient(faucet.client, faucet.address, contract).fund("auto", undefined, coins(100n));
  const { page, card, overflows } = await visit({ rpc, contract });
  let loads = 0;
  page.on("load", () => loads++);
  await shows(card("Nodes"), "No node has staked yet.");
  await shows(card("Alerts"), "No alert has been raised.");

  const [first, second] = [await staked(contract, 3n), await staked(contract, 5n)];
  await second.unstake();
  const alerter = await newAccount();
  await stakeAndAlert(alerter.client, alerter.address, contract);

  // Two penalties and the bounty of 30.
  await shows(
    card("Alerts"),
    "2 nodes paid 2.000000000000000002 INJ in all. 1 node earned 2.000000000000000032 INJ.",
  );
  await shows(card("Alerts"), "stale:1000");
  await shows(card("Alerts").locator("table"), "earned");
  assert.deepEqual(await rowsOf(card("Alerts")), [
    [first.sender, "1", "paid 1.000000000000000001 INJ"],
    [second.sender, "2", "paid 1.000000000000000001 INJ"],
    [alerter.address, "3", "earned 2.000000000000000032 INJ"],
  ]);
  await shows(card("Nodes"), "2.000000000000000032 INJ");
  const slashed = (await rowsOf(card("Nodes"))).find(([address]) => address === first.sender);
  assert.deepEqual(slashed?.slice(2), ["on duty", "2.000000000000000002 INJ", "2", "0 INJ"]);
  // λn(n−1) + nc, for three nodes and for two.
  await shows(card("Cost of silence"), "6.000000000000000096 INJ");
  await shows(card("Cost of silence"), "2.000000000000000062 INJ");
  assert.equal(loads, 0);

  const folder = setting("LOOKOUT_SCREENSHOTS");
  await page.screenshot({ path: join(folder, "alert-desktop.png"), fullPage: true });
  await page.setViewportSize(PHONE);
  await page.screenshot({ path: join(folder, "alert-phone.png"), fullPage: true });
  assert.equal(await overflows(), false);
  await page.close();
});

void test("a sequential round shows its slots, and an incident's id is only text", async () => {
  const contract = await protocol("sequential", await instantiate("probe", {}), {
    slot_blocks: 20,
    order: "rotating",
  });
  const node = await staked(contract, 1n);
  const { page, card } = await visit({ rpc, contract });
  await shows(card("Current round"), `Slot 1 is held by ${node.sender}`);
  assert.match(
    (await card("Current round").getByRole("img").getAttribute("aria-label")) ?? "",
    /^1: heights \d+ to \d+$/,
  );

  const id = "<img/src=x/onerror=document.title='hacked'><b>bold</b>";
  const evidence = btoa(id);
  await until("the node's slot", async () => {
    const { height, span } = await node.round();
    return height < span.start + 14;
  });
  await node.alert({ evidence });
  await shows(card("Alerts"), id);
  assert.equal(await card("Alerts").locator("img, b").count(), 0);
  await page.close();
});

void test("the form works by keyboard, and each failure is explained and recovered from", async () => {
  const rules = { period_blocks: 20, commit_blocks: 5, reveal_blocks: 10 };
  const { validator } = await staleFeed();
  const contract = await protocol("commit-reveal", validator, rules);
  const { page, card } = await visit();
  const main = page.getByRole("main");
  await shows(main, "needs no wallet");
  for (const text of [rpc, ` ${contract} `]) {
    await page.keyboard.press("Tab");
    await page.keyboard.type(text);
  }
  await page.keyboard.press("Enter");
  await shows(card("Cost of silence"), "At most");
  await shows(card("Current round").getByRole("img"), "reveal");

  await page.route(`${rpc}/**`, (route) => route.abort());
  await shows(card("Current round"), "This is out of date.");
  await page.unrouteAll();
  await card("Current round").getByRole("alert").waitFor({ state: "detached" });

  for (const [target, complaint] of [
    [{ rpc, contract: validator }, "is not a Lookout protocol contract"],
    [{ rpc, contract: "inj1nonsense" }, "is not a Lookout protocol contract"],
    [{ rpc: `${origin}/nothing`, contract }, "Cannot reach"],
    [{ rpc: "localhost:26657", contract }, "must begin with http"],
    [{ rpc, contract, symbol: "ATOM" }, "and an exponent from 0 to 30"],
    [{ rpc, contract, payroll: validator }, "is not a Lookout payroll"],
  ] as const) {
    await page.goto(`${origin}/?${new URLSearchParams(target).toString()}`);
    await shows(main, complaint);
  }

  await page.route(`${rpc}/**`, () => undefined);
  await page.goto(`${origin}/?${new URLSearchParams({ rpc, contract }).toString()}`);
  await shows(main, "Loading…");
  await page.close();
});
