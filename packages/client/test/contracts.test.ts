// Commitments and events, against the real contracts.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  commitmentHash,
  CommitRevealClient,
  findEvent,
  GuardianClient,
  parseEvents,
  PayrollClient,
  randomNonce,
  type ExecuteResult,
  type Phase,
} from "lookout-client";
import {
  coins,
  faucet,
  instantiate,
  newAccount,
  PENALTY,
  protocol,
  setting,
  staleFeed,
  until,
} from "./chain.js";

const RULES = { period_blocks: 40, commit_blocks: 16, reveal_blocks: 22 };
const evidence = btoa("1000");
const incident = "stale:1000";
const { client, address: node } = await newAccount();
const contract = await protocol("commit-reveal", (await staleFeed()).validator, RULES);

/** The typed events, which must be all that the chain has of Lookout's, with all of their attributes. */
function eventsOf(result: ExecuteResult) {
  const raw = result.events.filter(({ type }) => type.startsWith("wasm-lookout_"));
  const events = parseEvents(result);
  // The chain adds the emitter and the message's index, where a typed event has its contract and its type.
  assert.deepEqual(
    events.map((event) => Object.keys(event).length),
    raw.map(({ attributes }) => attributes.length),
  );
  return events;
}

/** Waits for the first blocks of a phase in a round that the node is in, and gives that round. */
async function startOf(lookout: CommitRevealClient, wanted: Phase) {
  await until(`the ${wanted} phase`, async () => {
    const { phase, height, members, windows } = await lookout.round();
    const start = windows.find((each) => each.phase === wanted)?.window.start ?? 0;
    return phase === wanted && members > 0 && (wanted === "reveal" || height < start + 4);
  });
  return (await lookout.round()).round;
}

void test("the contract opens a commitment, and each contract's events name it", async () => {
  const lookout = new CommitRevealClient(client, node, contract);
  const breaker = await instantiate("circuit-breaker", { protocol: contract });
  await new CommitRevealClient(faucet.client, faucet.address, contract).addSubscriber({
    address: breaker,
    gasLimit: 300_000,
  });
  const [staked] = eventsOf(await lookout.stake("auto", undefined, coins(PENALTY))).filter(
    ({ type }) => type === "staked",
  );
  assert.deepEqual(staked, {
    type: "staked",
    contract,
    node,
    amount: String(PENALTY),
    stake: String(PENALTY),
  });

  const [action, nonce, round] = [{ alert: { evidence } }, randomNonce(), await startOf(lookout, "commit")];
  const opening = { chainId: setting("LOOKOUT_CHAIN_ID"), contract, round, node, action, nonce };
  await lookout.commit({
    round,
    commitment: commitmentHash({ ...opening, commitBlocks: RULES.commit_blocks }),
  });
  await startOf(lookout, "reveal");
  const result = await lookout.reveal({ action, nonce });

  assert.notEqual(eventsOf(result).length, 0);
  assert.deepEqual(findEvent(result, contract, "revealed"), {
    type: "revealed",
    contract,
    round,
    node,
    alert: true,
  });
  assert.equal(findEvent(result, contract, "alerted")?.cause, "proven");
  assert.equal(findEvent(result, breaker, "breaker_tripped")?.round, round);
  assert.equal(findEvent(result, contract, "breaker_tripped"), undefined);
});

void test("a guardian's and a payroll's events are typed", async () => {
  const msgs = [{ bank: { send: { to_address: node, amount: coins(1n) } } }];
  const guardian = await instantiate("guardian", { protocol: contract, actions: [{ name: "pay", msgs }] });
  const [acted, failed] = eventsOf(await new GuardianClient(client, node, guardian).report({ evidence }));
  assert.deepEqual(acted, {
    type: "guardian_acted",
    contract: guardian,
    incident,
    action: "pay",
    source: "report",
  });
  assert.equal(failed?.type, "guardian_failed");

  const payroll = await instantiate("payroll", { protocol: contract, wage: "7", epoch_blocks: 80 });
  const funded = await new PayrollClient(client, node, payroll).fund("auto", undefined, coins(9n));
  assert.deepEqual(eventsOf(funded), [
    { type: "payroll_funded", contract: payroll, funder: node, amount: "9" },
  ]);
});
