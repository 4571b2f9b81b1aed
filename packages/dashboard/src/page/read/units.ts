// The display units of the denominations that the page shows.
import {
  QueryDenomMetadataRequest,
  QueryDenomMetadataResponse,
} from "cosmjs-types/cosmos/bank/v1beta1/query";
import { attempt } from "../chain";
import { claimedUnit, WELL_KNOWN, type Unit, type Units } from "../units";
import { LONG } from "./memory";
import { ask, Refusal, type Source } from "./source";

/** Contracts name the denominations, and each costs a query. */
const MAX_DENOMS = 32;

/** It never fails: an amount whose unit cannot be read is still exact in base units. */
export async function readUnits(source: Source, denoms: Iterable<unknown>, last?: Units): Promise<Units> {
  const units = new Map(last ?? WELL_KNOWN);
  const learn = async (denom: string): Promise<void> => {
    const { value } = await attempt(source.memory.recall(`unit ${denom}`, LONG, () => unitOf(source, denom)));
    if (value) units.set(denom, value);
  };
  // A contract may give anything in place of a name, and a reading that fails here would be the last.
  const names = [...denoms].filter((denom) => typeof denom === "string");
  const wanted = [...new Set([source.config.params.denom, ...names])].slice(0, MAX_DENOMS);
  await Promise.all(wanted.filter((denom) => !units.has(denom)).map(learn));
  return units;
}

async function unitOf(source: Source, denom: string): Promise<Unit | undefined> {
  const request = QueryDenomMetadataRequest.encode({ denom }).finish();
  try {
    const answer = await ask(source, "/cosmos.bank.v1beta1.Query/DenomMetadata", request);
    return claimedUnit(denom, QueryDenomMetadataResponse.decode(answer).metadata);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
