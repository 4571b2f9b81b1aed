// Finding a protocol's payroll, as `lookout init` does. A protocol does not know its own.
import {
  QueryContractInfoRequest,
  QueryContractsByCreatorRequest,
  QueryContractsByCreatorResponse,
} from "cosmjs-types/cosmwasm/wasm/v1/query";
import { PayrollQueryClient } from "lookout-client";
import { reasonOf } from "../chain";
import { readClaim } from "../claim";
import { A_WHILE } from "./memory";
import { identify } from "./parts";
import { ask, Refusal, type Source } from "./source";

/** How many of the creator's latest contracts are looked at. */
const MAX_CONTRACTS = 100;

/** Anyone can create a payroll that names a protocol, so only one by the protocol's own creator counts. */
export async function findPayroll(source: Source): Promise<string | undefined> {
  const lifetime = (found: string[]): number => (found.length === 0 ? A_WHILE : Infinity);
  const found = await source.memory
    .recall("payrolls", lifetime, () => search(source))
    .catch((error: unknown) => {
      throw new Error(`The search for one failed. ${reasonOf(error)}`);
    });
  if (found.length > 1) throw new Error("The protocol's creator has made several for it.");
  return found[0];
}

async function search(source: Source): Promise<string[]> {
  const { lookout, memory } = source;
  const protocol = lookout.contractAddress.toLowerCase();
  const { creator } = await identify(source, lookout.contractAddress);
  // A contract may be a factory, and create for anyone.
  if (await memory.recall("factory", Infinity, () => isContract(source, creator))) return [];
  const found = [];
  for (const address of await latestBy(source, creator)) {
    // A payroll is younger than its protocol.
    if (address === protocol) break;
    const paid = await memory.recall(`paid by ${address}`, Infinity, () => paidBy(source, address));
    if (paid === protocol) found.push(address);
  }
  return found;
}

async function isContract(source: Source, address: string): Promise<boolean> {
  const request = QueryContractInfoRequest.encode({ address }).finish();
  try {
    await ask(source, "/cosmwasm.wasm.v1.Query/ContractInfo", request);
    return true;
  } catch (error) {
    if (error instanceof Refusal && /no such contract|not found/.test(error.message)) return false;
    throw error;
  }
}

/** The newest come first. */
async function latestBy(source: Source, creatorAddress: string): Promise<string[]> {
  const pagination = { limit: BigInt(MAX_CONTRACTS), reverse: true };
  const query = QueryContractsByCreatorRequest.fromPartial({ creatorAddress, pagination });
  const request = QueryContractsByCreatorRequest.encode(query).finish();
  const answer = await ask(source, "/cosmwasm.wasm.v1.Query/ContractsByCreator", request);
  return QueryContractsByCreatorResponse.decode(answer).contractAddresses.slice(0, MAX_CONTRACTS);
}

/** The protocol whose nodes `address` pays, if it is a payroll. */
async function paidBy(source: Source, address: string): Promise<string | undefined> {
  if ((await readClaim(source.client, address)).name !== "payroll") return undefined;
  return (await new PayrollQueryClient(source.client, address).config()).protocol;
}
