// Recognising a validator, and reading it as its kind asks.
import type { CosmWasmClient } from "@cosmjs/cosmwasm";
import { toUtf8 } from "@cosmjs/encoding";
import type { CometClient } from "@cosmjs/tendermint-rpc";
import {
  StateValidatorQueryClient,
  type PriceDeviation,
  type StaleFeed,
  type StateValidator,
} from "lookout-client";
import { latestBlock } from "./block";
import { watchCustom } from "./custom";
import { Flaw, orFlaw } from "./language/flaw";
import { followJson } from "./language/json";
import { watchDeviation, watchStaleness } from "./prices";
import { watchState } from "./state";
import type { Watched } from "./watched";

interface Chain {
  comet: CometClient;
  client: CosmWasmClient;
}

type Look = () => Promise<Watched>;

/** Gives a function that takes one look. It fails if the endpoint or the validator does not answer. */
export function conditionsReader(chain: Chain, validator: string): Look {
  let known: { codeId: number; look: Look } | undefined;
  return async () => {
    // Only a migration changes what a validator watches.
    const { codeId } = await chain.client.getContract(validator);
    if (known?.codeId !== codeId) known = { codeId, look: await recognise(chain, validator) };
    return known.look();
  };
}

async function recognise({ comet, client }: Chain, validator: string): Promise<Look> {
  const config = <T>(): Promise<T> => client.queryContractSmart(validator, { config: {} }) as Promise<T>;
  switch (await nameOf(client, validator)) {
    case "crates.io:lookout-stale-feed": {
      const terms = await config<StaleFeed.ConfigResponse>();
      return async () => watchStaleness(client, terms, await latestBlock(comet));
    }
    case "crates.io:lookout-price-deviation": {
      const terms = await config<PriceDeviation.ConfigResponse>();
      return async () => watchDeviation(client, terms, await latestBlock(comet));
    }
    case "crates.io:lookout-state-validator": {
      const terms = await config<StateValidator.ConfigResponse>();
      const contract = new StateValidatorQueryClient(client, validator);
      return async () =>
        watchState(comet, terms, ...(await Promise.all([latestBlock(comet), contract.lightClient()])));
    }
    default:
      return () => watchCustom(client, validator);
  }
}

/** The name that it records under cw2. That is its own claim: only `lookout verify` compares the code. */
async function nameOf(client: CosmWasmClient, contract: string): Promise<string | undefined> {
  const stored = await client.queryContractRaw(contract, toUtf8("contract_info"));
  const name = orFlaw(() => followJson(stored ?? new Uint8Array(), [{ key: "contract" }]));
  return name instanceof Flaw ? undefined : name;
}
