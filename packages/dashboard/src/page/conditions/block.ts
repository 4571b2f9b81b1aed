// The endpoint's latest header, and the state that it seals.
import { toHex } from "@cosmjs/encoding";
import type { CometClient } from "@cosmjs/tendermint-rpc";
import { reasonOf } from "../chain";
import { Flaw } from "./language/flaw";
import type { Place } from "./language/place";
import type { Stored } from "./language/value";

/** How an ICS-23 proof starts if it shows that its key exists. */
const EXISTENCE = 0x0a;

export interface Block {
  chainId: string;
  height: number;
  unixSeconds: number;
}

export async function latestBlock(comet: CometClient): Promise<Block> {
  const { nodeInfo, syncInfo } = await comet.status();
  const unixSeconds = Math.floor(syncInfo.latestBlockTime.getTime() / 1000);
  return { chainId: nodeInfo.network, height: syncInfo.latestBlockHeight, unixSeconds };
}

/** Reads the state after one block. Each place is asked for once, however many readings share it. */
export function stateAfter(comet: CometClient, height: number): (place: Place) => Promise<Stored> {
  const asked = new Map<string, Promise<Stored>>();
  // Only a proof tells an absent key from an empty value, or from a block that is pruned.
  const ask = ({ store, key }: Place): Promise<Stored> =>
    comet.abciQuery({ path: `/store/${store}/key`, data: key, height, prove: true }).then(
      (answer) => storedIn(answer, height),
      (error: unknown) => withheld(reasonOf(error)),
    );
  return (place) => {
    const name = `${toHex(place.key)} ${place.store}`;
    const stored = asked.get(name) ?? ask(place);
    asked.set(name, stored);
    return stored;
  };
}

function storedIn(answer: Awaited<ReturnType<CometClient["abciQuery"]>>, height: number): Stored {
  const proof = answer.proof?.ops[0]?.data;
  if (answer.code || !proof) return withheld(reasonOf(answer.log ?? ""));
  if (answer.height !== height) return withheld("it answers for another block");
  if (answer.value.length > 0) return answer.value;
  return proof[0] === EXISTENCE ? new Flaw("its value is empty, which no proof can show") : undefined;
}

function withheld(reason: string): Flaw {
  return new Flaw(`the endpoint does not give it (${reason || "it has no proof"})`);
}
