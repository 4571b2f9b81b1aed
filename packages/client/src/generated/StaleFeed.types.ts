// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

/** One price in one feed contract. */
export type Feed =
  | {
      /** A contract that answers `get_reference_data`, as Band's and Ojo's do. */
      band: {
        address: string;
        /** The symbol that is priced, such as `BTC`. */
        base: string;
        /** The symbol that it is priced in, such as `USD`. */
        quote: string;
      };
    }
  | {
      /** A contract that answers `price_feed`, as Pyth's does. */
      pyth: {
        address: string;
        /** 64 hex digits, without `0x`. */
        id: HexBinary;
      };
    };
/**
 * This is a wrapper around Vec<u8> to add hex de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is similar to `cosmwasm_std::Binary` but uses hex. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type HexBinary = string;
/** Neither value can change. Coins are refused. */
export interface InstantiateMsg {
  /** Must answer at instantiation. */
  feed: Feed;
  /** The feed is stale once its last update is older than this. At least 1. */
  max_age_seconds: number;
}
export type QueryMsg =
  | {
      /** Judges evidence. */
      validate_alert: {
        /** The Unix time of the stale update, in ASCII decimal without sign or leading zeros. */
        evidence: Binary;
        /** The incident that another node has already proven in this round. */
        proven?: Incident | null;
      };
    }
  | {
      /** The evidence to send, while the feed is stale. */
      evidence: {};
    }
  | {
      /** What was fixed at instantiation. */
      config: {};
    };
/**
 * Binary is a wrapper around Vec<u8> to add base64 de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is only needed as serde-json-{core,wasm} has a horrible encoding for Vec<u8>. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type Binary = string;
/** The moment from which every node could have proven an incident. */
export type Onset = { height: number } | { time: Timestamp };
/**
 * A point in time in nanosecond precision.
 *
 * This type can represent times from 1970-01-01T00:00:00Z to 2554-07-21T23:34:33Z.
 *
 * ## Examples
 *
 * ``` # use cosmwasm_std::Timestamp; let ts = Timestamp::from_nanos(1_000_000_202); assert_eq!(ts.nanos(), 1_000_000_202); assert_eq!(ts.seconds(), 1); assert_eq!(ts.subsec_nanos(), 202);
 *
 * let ts = ts.plus_seconds(2); assert_eq!(ts.nanos(), 3_000_000_202); assert_eq!(ts.seconds(), 3); assert_eq!(ts.subsec_nanos(), 202); ```
 */
export type Timestamp = Uint64;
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
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  onset: Onset;
}
/** Moves any Lookout contract to code of the same name and the same or a later version. */
export interface MigrateMsg {}
export interface ConfigResponse {
  feed: Feed;
  max_age_seconds: number;
}
export interface EvidenceResponse {
  /** `null` when all is well. */
  evidence?: Binary | null;
}
export type Verdict =
  | {
      /** The evidence proves this incident. */
      incident: Incident;
    }
  | {
      /** The evidence is false or malformed. */
      refused: { reason: string };
    }
  | {
      /** The evidence may have been true a while ago, and can no longer be checked. It raises no alert, but a node that committed to it is not counted absent. */
      lapsed: { reason: string };
    };
