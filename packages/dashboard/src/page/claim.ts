// Which of Lookout's contracts one says that it is. Only `lookout verify` compares the code.
import type { CosmWasmClient } from "@cosmjs/cosmwasm";
import { fromUtf8, toUtf8 } from "@cosmjs/encoding";

const NAME_PREFIX = "crates.io:lookout-";

export interface Claim {
  /** Such as "guardian". */
  name?: string;
  version?: string;
}

/** What a contract's cw2 record says. It may have none, or anything in its place. */
export async function readClaim(client: CosmWasmClient, address: string): Promise<Claim> {
  const record = await client.queryContractRaw(address, toUtf8("contract_info"));
  try {
    const { contract, version } = JSON.parse(fromUtf8(record ?? new Uint8Array())) as Record<string, unknown>;
    if (typeof contract !== "string" || !contract.startsWith(NAME_PREFIX)) return {};
    return { name: contract.slice(NAME_PREFIX.length), version: String(version) };
  } catch {
    return {};
  }
}
