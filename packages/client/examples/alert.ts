// Usage: node alert.js RPC CONTRACT KEY_FILE
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { connectSigner, findEvent, LockstepClient, StaleFeedQueryClient } from "lookout-client";

const [rpc = "", contract = "", keyFile = ""] = process.argv.slice(2);
const { client, address } = await connectSigner(rpc, readFileSync(keyFile, "utf8"));

// Stake one penalty.
const lookout = new LockstepClient(client, address, contract);
const { params } = await lookout.config();
await lookout.stake("auto", undefined, [{ denom: params.denom, amount: params.penalty }]);
console.log(`Staked as ${address}`);

// Wait until the feed is stale and an alert would count, then send it.
const validator = new StaleFeedQueryClient(client, params.validator);
for (;;) {
  const { evidence } = await validator.evidence();
  if (evidence && "accepted" in (await lookout.checkAlert({ node: address, evidence }))) {
    const proven = findEvent(await lookout.alert({ evidence }), contract, "proven");
    if (proven) console.log(`Proved ${proven.incident} in round ${String(proven.round)}`);
    break;
  }
  await sleep(200);
}
