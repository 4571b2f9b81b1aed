// Each contract of a deployment, and who has power over it.
import type { OwnershipResponse } from "lookout-client";
import { readClaim } from "../claim";
import type { Identity, Part, Role } from "../facts";
import { A_WHILE, LONG } from "./memory";
import type { Source } from "./source";

const OWNED: Role[] = ["protocol", "guardian", "breaker", "payroll"];

export async function readPart(source: Source, role: Role, address: string): Promise<Part> {
  const owner = (): Promise<OwnershipResponse> =>
    source.client.queryContractSmart(address, { ownership: {} }) as Promise<OwnershipResponse>;
  const [identity, ownership] = await Promise.all([
    identify(source, address),
    OWNED.includes(role) ? source.memory.recall(`owner ${address}`, A_WHILE, owner) : undefined,
  ]);
  return { ...identity, role, address, ownership };
}

/** Only an admin or the chain's governance can change any of this. */
export function identify(source: Source, address: string): Promise<Identity> {
  const { client, memory } = source;
  const read = async (): Promise<Identity> => {
    const [{ admin, creator, label }, history, claim] = await Promise.all([
      client.getContract(address),
      client.getContractCodeHistory(address),
      readClaim(client, address),
    ]);
    const hasPast = history.some(({ operation }) => operation !== "Init");
    return { admin, creator, label, hasPast, ...claim };
  };
  return memory.recall(`identity ${address}`, ({ admin }) => (admin ? A_WHILE : LONG), read);
}
