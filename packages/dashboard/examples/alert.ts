import { setTimeout as sleep } from "node:timers/promises";
import type { ExecuteResult, SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import { LockstepClient, StaleFeedQueryClient } from "lookout-client";

/** Stakes one penalty in a lockstep contract, waits until the feed's outage counts, and alerts. */
export async function stakeAndAlert(
  signer: SigningCosmWasmClient,
  node: string,
  contract: string,
): Promise<ExecuteResult> {
  const lookout = new LockstepClient(signer, node, contract);
  const { params } = await lookout.config();
  await lookout.stake("auto", undefined, [{ denom: params.denom, amount: params.penalty }]);

  const validator = new StaleFeedQueryClient(signer, params.validator);
  for (;;) {
    const { evidence } = await validator.evidence();
    if (evidence && "accepted" in (await lookout.checkAlert({ node, evidence }))) {
      return lookout.alert({ evidence });
    }
    await sleep(200);
  }
}
