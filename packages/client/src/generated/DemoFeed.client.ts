// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ISigningCosmWasmClient, ExecuteResult } from "../base.js";
import type { Coin, StdFee } from "@cosmjs/amino";
import type {
  Decimal,
  InstantiateMsg,
  ExecuteMsg,
  QueryMsg,
  HexBinary,
  MigrateMsg,
  Uint64,
  Uint256,
  ReferenceData,
  Int64,
  PriceFeedResponse,
  PriceFeed,
  Price,
} from "./DemoFeed.types.js";
/** Queries a demo-feed contract. */
export interface DemoFeedReadOnlyInterface {
  contractAddress: string;
  /** The price in Band's shape, whatever the pair. */
  getReferenceData: ({
    symbolPair,
  }: {
    /** The base and the quote, such as `["ETH", "USD"]`. */
    symbolPair: string[][];
  }) => Promise<ReferenceData>;
  /** The price in Pyth's shape, whatever the id. */
  priceFeed: ({
    id,
  }: {
    /** Pyth's id for a price, which comes back in the answer. */
    id: HexBinary;
  }) => Promise<PriceFeedResponse>;
}
/** Queries a demo-feed contract. */
export class DemoFeedQueryClient implements DemoFeedReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.getReferenceData = this.getReferenceData.bind(this);
    this.priceFeed = this.priceFeed.bind(this);
  }
  /** The price in Band's shape, whatever the pair. */
  getReferenceData = async ({
    symbolPair,
  }: {
    /** The base and the quote, such as `["ETH", "USD"]`. */
    symbolPair: string[][];
  }): Promise<ReferenceData> => {
    return this.client.queryContractSmart(this.contractAddress, {
      get_reference_data: { symbol_pair: symbolPair },
    });
  };
  /** The price in Pyth's shape, whatever the id. */
  priceFeed = async ({
    id,
  }: {
    /** Pyth's id for a price, which comes back in the answer. */
    id: HexBinary;
  }): Promise<PriceFeedResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { price_feed: { id } });
  };
}
/** Queries a demo-feed contract, and sends it messages as `sender`. */
export interface DemoFeedInterface extends DemoFeedReadOnlyInterface {
  contractAddress: string;
  sender: string;
  /** Publishes an update. Sent by the instantiator. */
  setPrice: (
    {
      price,
      updatedAt,
    }: {
      /** The new price, with at most 8 decimals. */
      price: Decimal;
      /** The update's date in Unix seconds, past or future. Defaults to the block's time. */
      updatedAt?: number;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
}
/** Queries a demo-feed contract, and sends it messages as `sender`. */
export class DemoFeedClient extends DemoFeedQueryClient implements DemoFeedInterface {
  client: ISigningCosmWasmClient;
  sender: string;
  contractAddress: string;
  constructor(client: ISigningCosmWasmClient, sender: string, contractAddress: string) {
    super(client, contractAddress);
    this.client = client;
    this.sender = sender;
    this.contractAddress = contractAddress;
    this.setPrice = this.setPrice.bind(this);
  }
  /** Publishes an update. Sent by the instantiator. */
  setPrice = async (
    {
      price,
      updatedAt,
    }: {
      /** The new price, with at most 8 decimals. */
      price: Decimal;
      /** The update's date in Unix seconds, past or future. Defaults to the block's time. */
      updatedAt?: number;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { set_price: { price, updated_at: updatedAt } },
      fee_,
      memo_,
      funds_,
    );
  };
}
