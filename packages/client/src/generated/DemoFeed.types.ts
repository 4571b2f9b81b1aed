// Generated from schema/ by `npm run generate`. Do not edit.

/** A number that is not negative, with up to 18 decimals, in a string such as "1.25". */
export type Decimal = string;
/** Creates a stand-in price feed for tests and devnets. Only the sender can update it. */
export interface InstantiateMsg {
  /** The first price, dated with the block's time. At most 8 decimals. */
  price: Decimal;
}
/** What can be sent to a demo feed. No message takes coins. */
export type ExecuteMsg = {
  /** Publishes an update. Sent by the instantiator. */
  set_price: {
    /** The new price, with at most 8 decimals. */
    price: Decimal;
    /** The update's date in Unix seconds, past or future. Defaults to the block's time. */
    updated_at?: number | null;
  };
};
/** What can be asked of a demo feed: its one price, in either shape. */
export type QueryMsg =
  | {
      /** The price in Band's shape, whatever the pair. */
      get_reference_data: {
        /** The base and the quote, such as `["ETH", "USD"]`. */
        symbol_pair: [string, string];
      };
    }
  | {
      /** The price in Pyth's shape, whatever the id. */
      price_feed: {
        /** Pyth's id for a price, which comes back in the answer. */
        id: HexBinary;
      };
    };
/** Bytes, in hex without `0x`. */
export type HexBinary = string;
/** Moves any Lookout contract to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
/** An unsigned 64-bit integer, in a decimal string. */
export type Uint64 = string;
/** An unsigned 256-bit integer, in a decimal string. Coins are counted in their base unit. */
export type Uint256 = string;
/** A price in the shape of Band's reference contract. Fields beyond these are ignored, because the feed is not ours to keep unchanged. */
export interface ReferenceData {
  /** When the base's price was updated, in Unix seconds. USD has 2⁶⁴ − 1, as it is always fresh. */
  last_updated_base: Uint64;
  /** When the quote's price was updated, in Unix seconds. USD has 2⁶⁴ − 1, as it is always fresh. */
  last_updated_quote: Uint64;
  /** The price of the base in the quote, times 10¹⁸. */
  rate: Uint256;
}
/** A signed 64-bit integer, in a decimal string. */
export type Int64 = string;
/** An answer in the shape of Pyth's contract. */
export interface PriceFeedResponse {
  /** The price that was asked for, under its id. */
  price_feed: PriceFeed;
}
/** One of a Pyth contract's prices. */
export interface PriceFeed {
  /** The id that the query gave. */
  id: HexBinary;
  /** The latest update. */
  price: Price;
}
/** An update, whose value is `price × 10^expo`, give or take `conf × 10^expo`. */
export interface Price {
  /** How far off the value may be, on the scale of `price`. */
  conf: Uint64;
  /** The power of ten that scales both: −8 means eight decimals. */
  expo: number;
  /** The digits of the value, without a decimal point. */
  price: Int64;
  /** When it was published, in Unix seconds. */
  publish_time: number;
}
