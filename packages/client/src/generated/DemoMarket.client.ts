// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ISigningCosmWasmClient, ExecuteResult } from "../base.js";
import type { Coin, StdFee } from "@cosmjs/amino";
import type {
  InstantiateMsg,
  ExecuteMsg,
  Uint128,
  QueryMsg,
  MigrateMsg,
  Addr,
  StatusResponse,
} from "./DemoMarket.types.js";
/** Queries a demo-market contract. */
export interface DemoMarketReadOnlyInterface {
  contractAddress: string;
  /** Whether the market is paused, who may pause it, and how much it has lent. */
  status: () => Promise<StatusResponse>;
}
/** Queries a demo-market contract. */
export class DemoMarketQueryClient implements DemoMarketReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.status = this.status.bind(this);
  }
  /** Whether the market is paused, who may pause it, and how much it has lent. */
  status = async (): Promise<StatusResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { status: {} });
  };
}
/** Queries a demo-market contract, and sends it messages as `sender`. */
export interface DemoMarketInterface extends DemoMarketReadOnlyInterface {
  contractAddress: string;
  sender: string;
  /** Gives the pause role to one address, and takes it from any other. Sent by the admin. */
  setPauser: (
    {
      address,
    }: {
      /** The account or contract that may pause and resume, such as a guardian. */
      address: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Stops borrowing, if it is not stopped already. Sent by the pauser or the admin. */
  pause: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Allows borrowing again. Sent by the pauser or the admin. */
  resume: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Counts a loan. Refused while the market is paused. Sent by anyone. */
  borrow: (
    {
      amount,
    }: {
      /** What to add to `borrowed`. Above 0. No coins move. */
      amount: Uint128;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
}
/** Queries a demo-market contract, and sends it messages as `sender`. */
export class DemoMarketClient extends DemoMarketQueryClient implements DemoMarketInterface {
  client: ISigningCosmWasmClient;
  sender: string;
  contractAddress: string;
  constructor(client: ISigningCosmWasmClient, sender: string, contractAddress: string) {
    super(client, contractAddress);
    this.client = client;
    this.sender = sender;
    this.contractAddress = contractAddress;
    this.setPauser = this.setPauser.bind(this);
    this.pause = this.pause.bind(this);
    this.resume = this.resume.bind(this);
    this.borrow = this.borrow.bind(this);
  }
  /** Gives the pause role to one address, and takes it from any other. Sent by the admin. */
  setPauser = async (
    {
      address,
    }: {
      /** The account or contract that may pause and resume, such as a guardian. */
      address: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { set_pauser: { address } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Stops borrowing, if it is not stopped already. Sent by the pauser or the admin. */
  pause = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { pause: {} }, fee_, memo_, funds_);
  };
  /** Allows borrowing again. Sent by the pauser or the admin. */
  resume = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { resume: {} }, fee_, memo_, funds_);
  };
  /** Counts a loan. Refused while the market is paused. Sent by anyone. */
  borrow = async (
    {
      amount,
    }: {
      /** What to add to `borrowed`. Above 0. No coins move. */
      amount: Uint128;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { borrow: { amount } },
      fee_,
      memo_,
      funds_,
    );
  };
}
