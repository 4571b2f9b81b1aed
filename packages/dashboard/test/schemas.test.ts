// Every query of every contract, asked on the real chain and held to its schema.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Ajv } from "ajv";
import {
  DemoMarketClient,
  GuardianClient,
  LockstepClient,
  PayrollClient,
  StateValidatorClient,
  type StateValidator,
} from "lookout-client";
import { PENALTY, coins, faucet, instantiate, protocol, staleFeed, until } from "./chain";
import { checkpoint } from "./checkpoint";

const ROOT = join(import.meta.dirname, "../../..");
const node = faucet.address;
const evidence = btoa("1000");
const INCIDENT = "stale:1000";
/** Queries that a protocol has in its schema, and refuses because they belong to another. */
const REFUSED: Record<string, string[] | undefined> = {
  "state-validator": ["evidence"],
  lockstep: ["slots", "commitment", "enclave", "checkpoint"],
  sequential: ["commitment", "enclave", "checkpoint"],
  "commit-reveal": ["slots"],
};
const ARGUMENTS: Record<string, object | undefined> = {
  undelivered: { round: 0 },
  node: { address: node },
  check_alert: { node, evidence },
  account: { node },
  commitment: { node },
  enclave: { node },
  validate_alert: { evidence },
  verify_attestation: { document: evidence },
  get_reference_data: { symbol_pair: ["ETH", "USD"] },
  price_feed: { id: "00".repeat(32) },
  validators: { anchor: 0 },
  incident: { id: INCIDENT },
  outlook: { incidents: [{ id: INCIDENT, onset: { height: 1 } }] },
};

/** Has the faucet stake, subscribe a breaker and alert, so that the replies are not empty. */
async function alerted(contract: string) {
  const lookout = new LockstepClient(faucet.client, node, contract);
  const breaker = await instantiate("circuit-breaker", { protocol: contract });
  await lookout.addSubscriber({ address: breaker, gasLimit: 300_000 });
  await lookout.stake("auto", undefined, coins(PENALTY));
  await until("a window", async () => "accepted" in (await lookout.checkAlert({ node, evidence })));
  await lookout.alert({ evidence }, 3);
  await until("settlement", async () => Boolean((await lookout.alerts({})).alerts[0]?.settlement));
  return { breaker, round: (await lookout.alerts({})).alerts[0]?.round };
}

/** A guardian that has paused one market, and failed to pause another whose role it lacks. */
async function reported(protocol: string) {
  const [market, withheld] = [await instantiate("demo-market", {}), await instantiate("demo-market", {})];
  const actions = [market, withheld].map((contract_addr, index) => ({
    name: `pause-${String(index)}`,
    msgs: [{ wasm: { execute: { contract_addr, msg: btoa('{"pause":{}}'), funds: [] } } }],
  }));
  const guardian = await instantiate("guardian", { protocol, actions });
  const lending = new DemoMarketClient(faucet.client, node, market);
  const guarding = new GuardianClient(faucet.client, node, guardian);
  await lending.setPauser({ address: guardian });
  await guarding.report({ evidence }, 3);
  assert.equal((await lending.status()).paused, true);
  assert.equal((await guarding.status()).failed[0]?.action, "pause-1");
  return { guardian, "demo-market": market };
}

/** A payroll with which the faucet's node has checked in. */
async function checkedIn(protocol: string) {
  const address = await instantiate("payroll", { protocol, wage: "7", epoch_blocks: 12 });
  const payroll = new PayrollClient(faucet.client, node, address);
  await payroll.fund("auto", undefined, coins(PENALTY));
  await payroll.checkIn({}, 3);
  assert.equal((await payroll.account({ node })).account?.earned, "0");
  return address;
}

/** A state validator of the real chain, whose condition is a tree several levels deep. */
async function watching() {
  const held = { reading: "held" };
  const low = { compare: { left: { abs: held }, is: "less", right: { constant: "1" } } } as const;
  const msg: StateValidator.InstantiateMsg = {
    conditions: [
      {
        name: "drained",
        alert_if: { any: [low, { not: { missing: "held" } }] },
        readings: [{ name: "held", source: { balance: { address: node, denom: "inj" } } }],
      },
    ],
    checkpoint: await checkpoint(),
    timing: {
      period_seconds: 60,
      max_age_seconds: 600,
      trusting_period_seconds: 3600,
      onset_step_seconds: 10,
    },
  };
  const address = await instantiate("state-validator", msg);
  const validator = new StateValidatorClient(faucet.client, node, address);
  assert.equal((await validator.config()).terms.is_own_chain, true);
  await assert.rejects(validator.advance({ route: evidence }), /not a route/);
  return address;
}

void test("each query's reply validates against its schema", async () => {
  const { feed, band, validator } = await staleFeed();
  const pcr = "01".repeat(48);
  const verifier = await instantiate("nitro-verifier", {
    measurements: [{ pcr0: pcr, pcr1: pcr, pcr2: pcr }],
    max_age_seconds: 60,
  });
  const attested = {
    verifier,
    checkpoint: { height: 1, hash: "00".repeat(32) },
    trusting_period_seconds: 3600,
  };
  const deviation = {
    feed: band,
    report_feed: "ETH",
    signers: ["11".repeat(20)],
    threshold: 1,
    max_deviation_bps: 1,
    max_report_age_seconds: 60,
  };
  const lockstep = await protocol("lockstep", validator, { period_blocks: 24, window_blocks: 20 });
  const { breaker, round } = await alerted(lockstep);
  const sequential = await protocol("sequential", validator, { slot_blocks: 12, order: "rotating" });
  await alerted(sequential);
  const addresses: Record<string, string | undefined> = {
    lockstep,
    sequential,
    "commit-reveal": await protocol("commit-reveal", validator, {
      period_blocks: 9,
      commit_blocks: 3,
      reveal_blocks: 6,
      attested,
    }),
    "circuit-breaker": breaker,
    "demo-feed": feed,
    "stale-feed": validator,
    "price-deviation": await instantiate("price-deviation", deviation),
    "nitro-verifier": verifier,
    "state-validator": await watching(),
    payroll: await checkedIn(lockstep),
    ...(await reported(lockstep)),
  };

  // Formats such as "uint64" are Rust's; the schemas give each a minimum too.
  const ajv = new Ajv({ validateFormats: false, strict: false });
  for (const file of readdirSync(join(ROOT, "schema"))) {
    const text = readFileSync(join(ROOT, "schema", file), "utf8");
    const { contract_name: name, responses } = JSON.parse(text) as {
      contract_name: string;
      responses: Record<string, object>;
    };
    for (const [query, schema] of Object.entries(responses)) {
      const message = { [query]: query === "payoffs" ? { round } : (ARGUMENTS[query] ?? {}) };
      const asked = faucet.client.queryContractSmart(addresses[name] ?? "", message);
      if (REFUSED[name]?.includes(query)) await assert.rejects(asked, /has no/);
      else assert.ok(ajv.validate(schema, await asked), `${name} ${query}: ${ajv.errorsText()}`);
    }
  }
});
