// Recognising a validator, and reading it as its kind asks.
import {
  StateValidatorQueryClient,
  type PriceDeviation,
  type StaleFeed,
  type StateValidator,
} from "lookout-client";
import type { Chain } from "../chain";
import { readClaim } from "../claim";
import { latestBlock } from "./block";
import { watchCustom } from "./custom";
import { watchDeviation, watchStaleness } from "./prices";
import { watchState } from "./state";
import type { Watched } from "./watched";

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
  switch ((await readClaim(client, validator)).name) {
    case "stale-feed": {
      const terms = await config<StaleFeed.ConfigResponse>();
      return async () => watchStaleness(client, terms, await latestBlock(comet));
    }
    case "price-deviation": {
      const terms = await config<PriceDeviation.ConfigResponse>();
      return async () => watchDeviation(client, terms, await latestBlock(comet));
    }
    case "state-validator": {
      const terms = await config<StateValidator.ConfigResponse>();
      const contract = new StateValidatorQueryClient(client, validator);
      return async () =>
        watchState(comet, terms, ...(await Promise.all([latestBlock(comet), contract.lightClient()])));
    }
    default:
      return () => watchCustom(client, validator);
  }
}
