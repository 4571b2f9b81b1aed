// Reaching a contract, and saying why that failed.
import { CosmWasmClient } from "@cosmjs/cosmwasm";
import { LockstepQueryClient, type ConfigResponse } from "../client";

const PATIENCE_MS = 10_000;
const MAX_REASON_LENGTH = 300;

export interface Target {
  rpc: string;
  contract: string;
}

export interface Deployment {
  lookout: LockstepQueryClient;
  config: ConfigResponse;
}

export async function open({ rpc, contract }: Target): Promise<Deployment> {
  if (!/^https?:\/\//i.test(rpc)) throw new Error("The RPC address must begin with http:// or https://.");
  const client = await CosmWasmClient.connect(rpc).catch((error: unknown) => {
    throw new Error(
      `Cannot reach ${rpc}. It must be up, and allow this page's origin (CORS). ${reasonOf(error)}`,
    );
  });
  const lookout = new LockstepQueryClient(client, contract);
  const notOurs = `${contract} is not a Lookout protocol contract on this chain.`;
  const config: Partial<ConfigResponse> | null = await lookout.config().catch((error: unknown) => {
    throw new Error(`${notOurs} ${reasonOf(error)}`);
  });
  // Many contracts answer a query of this name.
  if (!isConfig(config)) throw new Error(notOurs);
  return { lookout, config };
}

function isConfig(answer: Partial<ConfigResponse> | null): answer is ConfigResponse {
  return answer?.params !== undefined && answer.rules !== undefined;
}

/** Fails in place of a request that hangs. */
export function inTime<T>(request: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, PATIENCE_MS, new Error("The endpoint did not answer in time."));
    request.then(resolve, reject).finally(() => {
      clearTimeout(timer);
    });
  });
}

export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).slice(0, MAX_REASON_LENGTH);
}
