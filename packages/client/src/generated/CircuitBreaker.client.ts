// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ISigningCosmWasmClient, ExecuteResult } from "../base.js";
import type { Coin, StdFee } from "@cosmjs/amino";
import type {
  InstantiateMsg,
  ExecuteMsg,
  Cause,
  Onset,
  Timestamp,
  Uint64,
  Notice,
  Incident,
  QueryMsg,
  MigrateMsg,
  Addr,
  ConfigResponse,
  OwnershipResponse,
  StatusResponse,
} from "./CircuitBreaker.types.js";
/** Queries a circuit-breaker contract. */
export interface CircuitBreakerReadOnlyInterface {
  contractAddress: string;
  /** Whether the breaker is tripped, and by what. */
  status: () => Promise<StatusResponse>;
  /** What was fixed at instantiation. */
  config: () => Promise<ConfigResponse>;
  /** The owner, and whom it has offered ownership. */
  ownership: () => Promise<OwnershipResponse>;
}
/** Queries a circuit-breaker contract. */
export class CircuitBreakerQueryClient implements CircuitBreakerReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.status = this.status.bind(this);
    this.config = this.config.bind(this);
    this.ownership = this.ownership.bind(this);
  }
  /** Whether the breaker is tripped, and by what. */
  status = async (): Promise<StatusResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { status: {} });
  };
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
  /** The owner, and whom it has offered ownership. */
  ownership = async (): Promise<OwnershipResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { ownership: {} });
  };
}
/** Queries a circuit-breaker contract, and sends it messages as `sender`. */
export interface CircuitBreakerInterface extends CircuitBreakerReadOnlyInterface {
  contractAddress: string;
  sender: string;
  /** Trips the breaker. One that is already tripped keeps its notice, except that a proven one replaces a fail-safe. Sent by the protocol. */
  lookoutAlert: (
    {
      cause,
      incident,
      round,
    }: {
      /** Why it was raised. Act on both causes, since a briber can pay nodes to be absent. */
      cause: Cause;
      /** The round's first proven incident; `null` for missing reveals. */
      incident?: Incident;
      /** The number of the round that raised the alert. */
      round: number;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Clears a trip, and is refused if there is none. An incident alerts only once, so check first that it is over. Sent by the owner. */
  reset: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
  proposeOwner: (
    {
      owner,
    }: {
      /** Who may accept, in place of any earlier offer. `null` takes the offer back. */
      owner?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Completes a transfer of ownership. Sent by the proposed owner. */
  acceptOwner: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
}
/** Queries a circuit-breaker contract, and sends it messages as `sender`. */
export class CircuitBreakerClient extends CircuitBreakerQueryClient implements CircuitBreakerInterface {
  client: ISigningCosmWasmClient;
  sender: string;
  contractAddress: string;
  constructor(client: ISigningCosmWasmClient, sender: string, contractAddress: string) {
    super(client, contractAddress);
    this.client = client;
    this.sender = sender;
    this.contractAddress = contractAddress;
    this.lookoutAlert = this.lookoutAlert.bind(this);
    this.reset = this.reset.bind(this);
    this.proposeOwner = this.proposeOwner.bind(this);
    this.acceptOwner = this.acceptOwner.bind(this);
  }
  /** Trips the breaker. One that is already tripped keeps its notice, except that a proven one replaces a fail-safe. Sent by the protocol. */
  lookoutAlert = async (
    {
      cause,
      incident,
      round,
    }: {
      /** Why it was raised. Act on both causes, since a briber can pay nodes to be absent. */
      cause: Cause;
      /** The round's first proven incident; `null` for missing reveals. */
      incident?: Incident;
      /** The number of the round that raised the alert. */
      round: number;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { lookout_alert: { cause, incident, round } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Clears a trip, and is refused if there is none. An incident alerts only once, so check first that it is over. Sent by the owner. */
  reset = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { reset: {} }, fee_, memo_, funds_);
  };
  /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
  proposeOwner = async (
    {
      owner,
    }: {
      /** Who may accept, in place of any earlier offer. `null` takes the offer back. */
      owner?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { propose_owner: { owner } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Completes a transfer of ownership. Sent by the proposed owner. */
  acceptOwner = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { accept_owner: {} },
      fee_,
      memo_,
      funds_,
    );
  };
}
