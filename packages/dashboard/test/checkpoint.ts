// The real chain's latest block, as a state validator's checkpoint.
import { Header } from "cosmjs-types/tendermint/types/types";
import type { StateValidator } from "lookout-client";
import { setting } from "./chain";

type Hashes = Record<`${"validators" | "next_validators" | "consensus" | "app"}_hash`, string>;
type JsonHeader = Hashes & Record<"chain_id" | "height" | "time" | "proposer_address", string>;

async function ask<T>(method: string) {
  const reply = await fetch(`${setting("LOOKOUT_RPC")}/${method}`);
  return ((await reply.json()) as { result: T }).result;
}

/** Its header has only the fields that the contract needs to start, so its hash is not the chain's. */
export async function checkpoint(): Promise<StateValidator.Checkpoint> {
  const { header } = await ask<{ header: JsonHeader }>("header");
  const { validators } = await ask<{ validators: { pub_key: { value: string }; voting_power: string }[] }>(
    "validators",
  );
  const bytes = (hex: string) => Buffer.from(hex, "hex");
  const protobuf = Header.fromPartial({
    version: { block: 11n },
    chainId: header.chain_id,
    height: BigInt(header.height),
    time: { seconds: BigInt(Math.floor(Date.parse(header.time) / 1000)) },
    validatorsHash: bytes(header.validators_hash),
    nextValidatorsHash: bytes(header.next_validators_hash),
    consensusHash: bytes(header.consensus_hash),
    appHash: bytes(header.app_hash),
    proposerAddress: bytes(header.proposer_address),
  });
  return {
    header: Buffer.from(Header.encode(protobuf).finish()).toString("base64"),
    next_validators: validators.map((each) => ({ key: each.pub_key.value, power: each.voting_power })),
  };
}
