// Reaching a contract, and saying why that failed.
import { CosmWasmClient } from "@cosmjs/cosmwasm";
import { connectComet, type CometClient } from "@cosmjs/tendermint-rpc";
import { LockstepQueryClient, type ConfigResponse } from "lookout-client";
import { printable } from "./format";
import { givenUnit, type Unit } from "./units";

const PATIENCE_MS = 10_000;

/** What the address bar names. An optional part that it leaves out is empty. */
export interface Target {
  rpc: string;
  contract: string;
  payroll: string;
  /** With `exponent`, the display unit of the stakes. */
  symbol: string;
  exponent: string;
}

export interface Chain {
  comet: CometClient;
  client: CosmWasmClient;
}

export interface Deployment extends Chain {
  lookout: LockstepQueryClient;
  config: ConfigResponse;
  payroll?: string;
  unit?: Unit;
}

/** With neither, it is still loading. With both, the value is the last that could be read. */
export interface Live<T> {
  value?: T;
  error?: string;
}

export async function open({ rpc, contract, payroll, symbol, exponent }: Target): Promise<Deployment> {
  if (!/^https?:\/\//i.test(rpc)) throw new Error("The RPC address must begin with http:// or https://.");
  const unit = symbol || exponent ? givenUnit(symbol, exponent) : undefined;
  const comet = await connectComet(rpc).catch((error: unknown) => {
    throw new Error(
      `Cannot reach ${rpc}. It must be up, and allow this page's origin (CORS). ${reasonOf(error)}`,
    );
  });
  const client = CosmWasmClient.create(comet);
  const lookout = new LockstepQueryClient(client, contract);
  const notOurs = `${contract} is not a Lookout protocol contract on this chain.`;
  const config: Partial<ConfigResponse> | null = await lookout.config().catch((error: unknown) => {
    throw new Error(`${notOurs} ${reasonOf(error)}`);
  });
  // Many contracts answer a query of this name.
  if (isConfig(config)) return { comet, client, lookout, config, payroll: payroll || undefined, unit };
  const protocol = (config as { protocol?: unknown } | null)?.protocol;
  throw new Error(typeof protocol === "string" ? `${notOurs} It names the protocol ${protocol}.` : notOurs);
}

function isConfig(answer: Partial<ConfigResponse> | null): answer is ConfigResponse {
  return typeof answer?.params?.denom === "string" && answer.rules !== undefined;
}

/** The outcome of a request, which fails if it hangs. After a failure the last value is kept. */
export function attempt<T>(request: Promise<T>, last?: Live<T>): Promise<Live<T>> {
  return inTime(request).then(
    (value) => ({ value }),
    (error: unknown) => ({ value: last?.value, error: reasonOf(error) }),
  );
}

function inTime<T>(request: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, PATIENCE_MS, new Error("The endpoint did not answer in time."));
    request.then(resolve, reject).finally(() => {
      clearTimeout(timer);
    });
  });
}

export function reasonOf(error: unknown): string {
  return printable(error instanceof Error ? error.message : String(error));
}
