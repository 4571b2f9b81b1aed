// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ISigningCosmWasmClient, ExecuteResult } from "../base.js";
import type { Coin, StdFee } from "@cosmjs/amino";
import type {
  Uint128,
  InstantiateMsg,
  ExecuteMsg,
  QueryMsg,
  MigrateMsg,
  Addr,
  AccountResponse,
  Account,
  AccountsResponse,
  ConfigResponse,
  OwnershipResponse,
  StatusResponse,
  Window,
} from "./Payroll.types.js";
/** Queries a payroll contract. */
export interface PayrollReadOnlyInterface {
  contractAddress: string;
  /** What was fixed at instantiation. */
  config: () => Promise<ConfigResponse>;
  /** The current epoch, and what the contract holds for whom. */
  status: () => Promise<StatusResponse>;
  /** One node's latest check-in and its wages. */
  account: ({
    node,
  }: {
    /** The node's own address, not its signer's. */
    node: string;
  }) => Promise<AccountResponse>;
  /** Every node that has ever checked in, by address. */
  accounts: ({
    limit,
    startAfter,
  }: {
    /** The most accounts to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only addresses above this one. */
    startAfter?: string;
  }) => Promise<AccountsResponse>;
  /** The owner, and whom it has offered ownership. */
  ownership: () => Promise<OwnershipResponse>;
}
/** Queries a payroll contract. */
export class PayrollQueryClient implements PayrollReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.config = this.config.bind(this);
    this.status = this.status.bind(this);
    this.account = this.account.bind(this);
    this.accounts = this.accounts.bind(this);
    this.ownership = this.ownership.bind(this);
  }
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
  /** The current epoch, and what the contract holds for whom. */
  status = async (): Promise<StatusResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { status: {} });
  };
  /** One node's latest check-in and its wages. */
  account = async ({
    node,
  }: {
    /** The node's own address, not its signer's. */
    node: string;
  }): Promise<AccountResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { account: { node } });
  };
  /** Every node that has ever checked in, by address. */
  accounts = async ({
    limit,
    startAfter,
  }: {
    /** The most accounts to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only addresses above this one. */
    startAfter?: string;
  }): Promise<AccountsResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      accounts: { limit, start_after: startAfter },
    });
  };
  /** The owner, and whom it has offered ownership. */
  ownership = async (): Promise<OwnershipResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { ownership: {} });
  };
}
/** Queries a payroll contract, and sends it messages as `sender`. */
export interface PayrollInterface extends PayrollReadOnlyInterface {
  contractAddress: string;
  sender: string;
  /** Shows that a node on duty is awake, once in an epoch. It earns a wage if the node also checked in during the epoch before, and has not served out a notice to leave since. Sent by a node or its signer. */
  checkIn: (
    {
      node,
    }: {
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Pays a node's wages to the node, on duty or not. Wages wait without limit. Refused if none are owed. Sent by anyone. */
  collect: (
    {
      node,
    }: {
      /** Whose wages to pay. Defaults to the sender. */
      node?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Adds the attached coins to the funds, from the next epoch on. A plain transfer funds the payroll too, but coins of another denomination are then lost. Sent by anyone. */
  fund: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Asks for funds back, in place of an earlier request in this epoch. They are set aside when the epoch ends, after the wages that its check-ins have begun to earn. Sent by the owner. */
  recall: (
    {
      amount,
    }: {
      /** The most to set aside. 0 takes the request back. */
      amount: Uint128;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Pays out what `recall` has set aside. Sent by the owner. */
  withdrawFunds: (
    {
      recipient,
    }: {
      /** Who receives the coins. Defaults to the owner. */
      recipient?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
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
/** Queries a payroll contract, and sends it messages as `sender`. */
export class PayrollClient extends PayrollQueryClient implements PayrollInterface {
  client: ISigningCosmWasmClient;
  sender: string;
  contractAddress: string;
  constructor(client: ISigningCosmWasmClient, sender: string, contractAddress: string) {
    super(client, contractAddress);
    this.client = client;
    this.sender = sender;
    this.contractAddress = contractAddress;
    this.checkIn = this.checkIn.bind(this);
    this.collect = this.collect.bind(this);
    this.fund = this.fund.bind(this);
    this.recall = this.recall.bind(this);
    this.withdrawFunds = this.withdrawFunds.bind(this);
    this.proposeOwner = this.proposeOwner.bind(this);
    this.acceptOwner = this.acceptOwner.bind(this);
  }
  /** Shows that a node on duty is awake, once in an epoch. It earns a wage if the node also checked in during the epoch before, and has not served out a notice to leave since. Sent by a node or its signer. */
  checkIn = async (
    {
      node,
    }: {
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { check_in: { node } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Pays a node's wages to the node, on duty or not. Wages wait without limit. Refused if none are owed. Sent by anyone. */
  collect = async (
    {
      node,
    }: {
      /** Whose wages to pay. Defaults to the sender. */
      node?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { collect: { node } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Adds the attached coins to the funds, from the next epoch on. A plain transfer funds the payroll too, but coins of another denomination are then lost. Sent by anyone. */
  fund = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { fund: {} }, fee_, memo_, funds_);
  };
  /** Asks for funds back, in place of an earlier request in this epoch. They are set aside when the epoch ends, after the wages that its check-ins have begun to earn. Sent by the owner. */
  recall = async (
    {
      amount,
    }: {
      /** The most to set aside. 0 takes the request back. */
      amount: Uint128;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { recall: { amount } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Pays out what `recall` has set aside. Sent by the owner. */
  withdrawFunds = async (
    {
      recipient,
    }: {
      /** Who receives the coins. Defaults to the owner. */
      recipient?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { withdraw_funds: { recipient } },
      fee_,
      memo_,
      funds_,
    );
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
