// The plot's formula against each kind of protocol on the real chain, and the page against version 0.1.0.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LockstepQueryClient, type ResistanceResponse } from "lookout-client";
import { corrected } from "../src/page/assessment";
import { open } from "../src/page/chain";
import { curveOf } from "../src/page/curve";
import { surveyor } from "../src/page/read/survey";
import { verdictOf } from "../src/page/verdict";
import { PHONE, shows, visit } from "./browser";
import { coins, faucet, instantiate, PENALTY, protocol, setting, until } from "./chain";
import { criticalFindings, execute, lookout, newAccounts, upload, wasm } from "./market";

const BOUNTY = 30n;
const WINDOWS = { period_blocks: 15, commit_blocks: 5, reveal_blocks: 10 };
// The paper's costs for four nodes, whose harmonic number is 25/12.
const QUADRATIC = 12n * PENALTY + 4n * BOUNTY;
const LINEAR = 4n * (PENALTY + BOUNTY);
const HARMONIC = ((4n * PENALTY + BOUNTY) * 25n) / 12n - PENALTY;

const nodes = await newAccounts(4);
const probe = await instantiate("probe", {});

/** Fills each pool, and waits until every node is on duty. */
async function man(contracts: string[]) {
  const toEach = (msg: object, amount: bigint) =>
    contracts.map((contractAddress) => ({ contractAddress, msg, funds: coins(amount) }));
  await faucet.client.executeMultiple(faucet.address, toEach({ fund: {} }, BOUNTY), 2);
  await Promise.all(
    nodes.map((it) => it.client.executeMultiple(it.address, toEach({ stake: {} }, 2n * PENALTY), 2)),
  );
  for (const contract of contracts) {
    const lookout = new LockstepQueryClient(faucet.client, contract);
    await until("the nodes' duty", async () => (await lookout.resistance()).now.nodes === nodes.length);
  }
}

async function curveAt(contract: string, forge = (answer: ResistanceResponse) => answer) {
  const lookout = new LockstepQueryClient(faucet.client, contract);
  const [config, answer] = [await lookout.config(), await lookout.resistance()];
  return { answer, curve: curveOf(config, corrected(forge(answer), config)) };
}

void test("the plot passes through the contract's own figure, for every protocol", async () => {
  const expected = new Map<string, bigint>();
  for (const [name, rules, cost] of [
    ["lockstep", { period_blocks: 10 }, QUADRATIC],
    ["lockstep", { period_blocks: 10, window_blocks: 3 }, QUADRATIC],
    ["lockstep", { period_blocks: 10, payout: "burn" }, LINEAR],
    ["sequential", { slot_blocks: 3, order: "rotating" }, 6n * PENALTY + 4n * BOUNTY],
    ["commit-reveal", WINDOWS, HARMONIC],
  ] as const)
    expected.set(await protocol(name, probe, rules), cost);
  await man([...expected.keys()]);

  for (const [contract, cost] of expected) {
    const { answer, curve } = await curveAt(contract);
    assert.equal(answer.now.cost_of_silence, String(cost));
    assert.deepEqual(curve?.here, { nodes: 4, cost, linear: LINEAR });
    const now = { nodes: 4, cost_of_silence: String(cost + 1n) };
    assert.equal((await curveAt(contract, (real) => ({ ...real, now }))).curve, undefined);
  }
});

// A node needs an enclave to stake, so these have none.
void test("attested mode is plotted as quadratic only with AWS's root", async () => {
  const pcr = "ab".repeat(48);
  const terms = { measurements: [{ pcr0: pcr, pcr1: pcr, pcr2: pcr }], max_age_seconds: 60 };
  for (const [root_sha256, cost] of [
    [undefined, QUADRATIC],
    ["cd".repeat(32), HARMONIC],
  ] as const) {
    const verifier = await instantiate("nitro-verifier", { ...terms, root_sha256 });
    const checkpoint = { height: 1, hash: "00".repeat(32) };
    const attested = { verifier, checkpoint, trusting_period_seconds: 3600 };
    const contract = await protocol("commit-reveal", probe, { ...WINDOWS, attested });
    await faucet.client.execute(faucet.address, contract, { fund: {} }, 2, undefined, coins(BOUNTY));
    assert.deepEqual((await curveAt(contract)).curve?.last, { nodes: 4, cost, linear: LINEAR });
  }
});

void test("contracts of version 0.1.0 are read in full, and go from at risk to acting", async () => {
  const released = async (name: string, msg: object) => {
    const code = await upload(wasm(name, setting("LOOKOUT_RELEASED_WASM")));
    return (await faucet.client.instantiate(faucet.address, code, msg, name, "auto")).contractAddress;
  };
  const address = await released("demo-feed", { price: "1" });
  const feed = { band: { address, base: "ETH", quote: "USD" } };
  const validator = await released("stale-feed", { feed, max_age_seconds: 3600 });
  const sums = { denom: "inj", penalty: String(PENALTY), bounty: String(BOUNTY) };
  const params = {
    ...sums,
    validator,
    max_nodes: 4,
    unbonding_rounds: 100,
    notice_blocks: 1,
    max_block_time_ms: 5000,
  };
  const contract = await released("lockstep", { params, rules: { period_blocks: 12, window_blocks: 11 } });
  const breaker = await released("circuit-breaker", { protocol: contract });
  await execute(contract, { add_subscriber: { address: breaker, gas_limit: 300_000 } });
  await man([contract]);

  const { page, card, says, risks, reason, overflows } = await visit(
    { rpc: setting("LOOKOUT_RPC"), contract },
    PHONE,
  );
  await says("At risk");
  assert.deepEqual(await risks(), ["old_protocol"]);
  assert.deepEqual(await criticalFindings("--contract", contract), ["old_protocol"]);
  await shows(card("Guardian's actions"), "No guardian is subscribed.");
  await shows(card("Who is awake"), "There is no way to know");
  await shows(card("Admins and owners"), "lockstep 0.1.0");
  await card("Cost of silence").getByRole("img", { name: "at most 12.000000000000000132 INJ" }).waitFor();

  await execute(address, { set_price: { price: "1", updated_at: 1000 } });
  await shows(reason("feed_stale"), "holds now");
  const { evidence } = (await faucet.client.queryContractSmart(validator, { evidence: {} })) as {
    evidence: string;
  };
  const [node] = nodes;
  assert.ok(node);
  // An alert that lands between two windows fails.
  await until("an alert", () =>
    node.client.execute(node.address, contract, { alert: { evidence } }, 3).then(Boolean, () => false),
  );
  await says("Acting");
  await shows(reason("breaker_tripped"), "“stale:1000”");
  assert.equal(await page.getByRole("alert").count(), 0);
  assert.equal(await card("Verdict").locator(".gap").count(), 0);
  assert.equal(await overflows(), false);
  await page.close();
});

async function verdictOn(contract: string) {
  const target = { rpc: setting("LOOKOUT_RPC"), contract, payroll: "", symbol: "", exponent: "" };
  const facts = await surveyor(await open(target), new Set())();
  return (code: string) => verdictOf(facts, facts.readAt).reasons.filter((it) => it.code === code);
}

void test("a breaker's gas is a risk just where verify finds it too low", async () => {
  const contract = await protocol("lockstep", probe, { period_blocks: 10 });
  const address = await instantiate("circuit-breaker", { protocol: contract });
  for (const [gas_limit, count] of [
    [60_001, 1],
    [300_000, 0],
  ] as const) {
    await execute(contract, { add_subscriber: { address, gas_limit } });
    const { findings } = await lookout<{ findings: { code: string }[] }>("verify", "--contract", contract);
    assert.equal(findings.filter(({ code }) => code === "subscriber_gas_low").length, count);
    assert.equal((await verdictOn(contract))("subscriber_gas_low").length, count);
  }
});

void test("an incident stays in hand after a later one of another cause is dismissed", async () => {
  const contract = await protocol("lockstep", probe, { period_blocks: 10 });
  const msgs = [{ bank: { burn: { amount: coins(1n) } } }];
  const address = await instantiate("guardian", { protocol: contract, actions: [{ name: "burn", msgs }] });
  await execute(contract, { add_subscriber: { address, gas_limit: 1_000_000 } });
  for (const id of ["unbacked:1", "drained:1"]) await execute(address, { report: { evidence: btoa(id) } });
  await execute(address, { dismiss: { id: "drained:1" } });
  const reasons = await verdictOn(contract);
  assert.match(
    reasons("guardian_acted")
      .map(({ text }) => text)
      .join(),
    /^[^,]*“unbacked:1”[^,]*$/,
  );
  await execute(address, { dismiss: { id: "unbacked:1" } });
  assert.deepEqual((await verdictOn(contract))("guardian_acted"), []);
});
