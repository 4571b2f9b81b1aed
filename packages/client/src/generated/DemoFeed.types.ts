// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

/**
 * A fixed-point decimal value with 18 fractional digits, i.e. Decimal(1_000_000_000_000_000_000) == 1.0
 *
 * The greatest possible value that can be represented is 340282366920938463463.374607431768211455 = (2^128 - 1) / 10^18
 */
export type Decimal = string;
export interface InstantiateMsg {
  /** The first price, dated with the block's time. At most 8 decimals. */
  price: Decimal;
}
export type ExecuteMsg = {
  /** Publishes an update. Sent by the instantiator. */
  set_price: {
    /** At most 8 decimals. */
    price: Decimal;
    /** Unix seconds, past or future. Defaults to the block's time. */
    updated_at?: number | null;
  };
};
export type QueryMsg =
  | {
      /** The price in Band's shape, whatever the pair. */
      get_reference_data: { symbol_pair: [string, string] };
    }
  | {
      /** The price in Pyth's shape, whatever the id. */
      price_feed: { id: HexBinary };
    };
/**
 * This is a wrapper around Vec<u8> to add hex de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is similar to `cosmwasm_std::Binary` but uses hex. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type HexBinary = string;
/** Moves any Lookout contract to code of the same name and the same or a later version. */
export interface MigrateMsg {}
/**
 * A thin wrapper around u64 that is using strings for JSON encoding/decoding, such that the full u64 range can be used for clients that convert JSON numbers to floats, like JavaScript and jq.
 *
 * # Examples
 *
 * Use `from` to create instances of this and `u64` to get the value out:
 *
 * ``` # use cosmwasm_std::Uint64; let a = Uint64::from(42u64); assert_eq!(a.u64(), 42);
 *
 * let b = Uint64::from(70u32); assert_eq!(b.u64(), 70); ```
 */
export type Uint64 = string;
/**
 * An implementation of u256 that is using strings for JSON encoding/decoding, such that the full u256 range can be used for clients that convert JSON numbers to floats, like JavaScript and jq.
 *
 * # Examples
 *
 * Use `new` to create instances out of u128, `from` for other primitive uint types or `from_be_bytes` to provide big endian bytes:
 *
 * ``` # use cosmwasm_std::Uint256; let a = Uint256::new(258u128); let b = Uint256::from(258u16); let c = Uint256::from_be_bytes([ 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 1u8, 2u8, ]); assert_eq!(a, b); assert_eq!(a, c); ```
 */
export type Uint256 = string;
/** Fields beyond these are ignored, because the feed is not ours to keep unchanged. */
export interface ReferenceData {
  /** Unix seconds. */
  last_updated_base: Uint64;
  /** Unix seconds. */
  last_updated_quote: Uint64;
  /** The price of the base in the quote, times 10¹⁸. */
  rate: Uint256;
}
/**
 * An implementation of i64 that is using strings for JSON encoding/decoding, such that the full i64 range can be used for clients that convert JSON numbers to floats, like JavaScript and jq.
 *
 * # Examples
 *
 * Use `from` to create instances of this and `i64` to get the value out:
 *
 * ``` # use cosmwasm_std::Int64; let a = Int64::from(258i64); assert_eq!(a.i64(), 258); ```
 */
export type Int64 = string;
export interface PriceFeedResponse {
  price_feed: PriceFeed;
}
export interface PriceFeed {
  id: HexBinary;
  price: Price;
}
/** `price × 10^expo`, give or take `conf × 10^expo`. */
export interface Price {
  conf: Uint64;
  expo: number;
  price: Int64;
  /** Unix seconds. */
  publish_time: number;
}
