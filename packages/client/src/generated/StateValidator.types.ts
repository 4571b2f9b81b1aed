// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

/**
 * Binary is a wrapper around Vec<u8> to add base64 de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is only needed as serde-json-{core,wasm} has a horrible encoding for Vec<u8>. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type Binary = string;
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
/** Something that is true, false or unknown. */
export type Test =
  | {
      /** True if any is true, even if others are unknown. */
      any: Test[];
    }
  | {
      /** False if any is false, even if others are unknown. */
      all: Test[];
    }
  | { not: Test }
  | {
      /** The reading of this name is proven to have no value. */
      missing: string;
    }
  | { compare: { is: Comparison; left: Term; right: Term } }
  | {
      /** The two are the same, byte for byte. */
      same_text: { left: Text; right: Text };
    };
export type Comparison = "less" | "at_most" | "equal" | "unequal" | "at_least" | "greater";
/** An exact number. Nothing is rounded, and nothing overflows. */
export type Term =
  | {
      /** In decimal, such as `1.01`. */
      constant: string;
    }
  | {
      /** The reading of this name. */
      reading: string;
    }
  | {
      /** The time of the header that seals the state, in whole Unix seconds. */
      time: {};
    }
  | { abs: Term }
  | { negate: Term }
  | { add: { left: Term; right: Term } }
  | { subtract: { left: Term; right: Term } }
  | { multiply: { left: Term; right: Term } }
  | {
      /** `by` is a constant other than zero. A reading there would go quiet just when it reaches zero. */
      divide: { by: string; left: Term };
    };
export type Text =
  | { constant: string }
  | {
      /** The reading of this name. */
      reading: string;
    };
/** Addresses are the watched chain's, in bech32. */
export type Source =
  | {
      /** An account's bank balance. An absent one is 0. */
      balance: { address: string; denom: string };
    }
  | {
      /** A denomination's bank supply. An absent one is 0. */
      supply: { denom: string };
    }
  | {
      /** A part of the JSON that a contract keeps in an `Item`. */
      item: { contract: string; item: string; path: Step[] };
    }
  | {
      /** A part of the JSON that a contract keeps in a `Map`. A key that is a tuple has several parts. */
      entry: { contract: string; key: KeyPart[]; map: string; path: Step[] };
    }
  | { code_id: { contract: string } }
  | {
      /** A contract's migration admin. It is the empty text if there is none. */
      admin: { contract: string };
    }
  | {
      /** Any entry of any store. `fields` are the protobuf field numbers that lead into its value. */
      raw: { encoding?: Encoding & string; fields: number[]; key: HexBinary; store: string };
    }
  | {
      /** A price that RedStone's signers give on both sides of the block's time. */
      redstone: { feed: string };
    };
/** One step into JSON. */
export type Step =
  | {
      /** Into an object. */
      key: string;
    }
  | {
      /** Into an array, counting from 0. */
      index: number;
    };
/** A part of a map's key, which becomes bytes as it does in cw-storage-plus. */
export type KeyPart =
  | {
      /** A `String`, or an `Addr`. */
      text: string;
    }
  | { bytes: HexBinary }
  | { u8: number }
  | { u16: number }
  | { u32: number }
  | { u64: Uint64 }
  | { u128: Uint128 };
/**
 * This is a wrapper around Vec<u8> to add hex de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is similar to `cosmwasm_std::Binary` but uses hex. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type HexBinary = string;
/**
 * A thin wrapper around u128 that is using strings for JSON encoding/decoding, such that the full u128 range can be used for clients that convert JSON numbers to floats, like JavaScript and jq.
 *
 * # Examples
 *
 * Use `from` to create instances of this and `u128` to get the value out:
 *
 * ``` # use cosmwasm_std::Uint128; let a = Uint128::from(123u128); assert_eq!(a.u128(), 123);
 *
 * let b = Uint128::from(42u64); assert_eq!(b.u128(), 42);
 *
 * let c = Uint128::from(70u32); assert_eq!(c.u128(), 70); ```
 */
export type Uint128 = string;
/**
 * How a raw value, or the protobuf field within it, becomes a reading.
 *
 * - `plain`: An integer field is unsigned, and bytes are UTF-8, such as the digits of an amount.
 * - `signed`: An integer field is in two's complement, as protobuf's `int64` is.
 * - `big_endian`: Bytes are an unsigned integer, with the most significant first.
 * - `hex`: Bytes become lower-case hex.
 */
export type Encoding = "plain" | "signed" | "big_endian" | "hex";
/** No value can change, and the contract has no owner. */
export interface InstantiateMsg {
  /** It names the chain that is watched. The state after this block is the first that counts. */
  checkpoint: Checkpoint;
  /** From 1 to 16, with different names. `lookout deploy` compiles them. */
  conditions: Condition[];
  /** Needed if a condition reads a RedStone price. */
  redstone?: Redstone | null;
  timing: Timing;
}
/** The block that all trust starts from. The contract cannot check it, so each node must. */
export interface Checkpoint {
  /** A CometBFT header, as protobuf. */
  header: Binary;
  /** The validators that it names for the next block. At most 512. */
  next_validators: Validator[];
}
export interface Validator {
  /** The 32 bytes of its Ed25519 consensus key. */
  key: Binary;
  power: Uint64;
}
export interface Condition {
  /** It is an incident when this is true. */
  alert_if: Test;
  /** The start of its incidents' ids: 1 to 32 letters, digits, `_` and `-`. */
  name: string;
  /** At most 8, each used by `alert_if`. */
  readings: Reading[];
}
export interface Reading {
  /** As a number, the value is divided by 10 to this power. At most 36. */
  decimals?: number;
  /** Stands in for a value that is missing, before `decimals` is applied. */
  default?: string | null;
  /** What the condition calls it. */
  name: string;
  source: Source;
}
/** Whose prices count. */
export interface Redstone {
  /** How long after its date every node can have a package. */
  delay_seconds?: number;
  /** The signers date their packages at the multiples of this. */
  interval_seconds?: number;
  /** The Ethereum addresses of 1 to 32 trusted signers, as hex with or without `0x`. */
  signers: string[];
  /** For how many of them a condition must hold. */
  threshold: number;
}
export interface Timing {
  /** How long evidence counts. At most a third of `trusting_period_seconds`. */
  max_age_seconds: number;
  /** The time of a block's votes is rounded up to a whole number of these after its header's. Make it at least twice what a block usually takes. From 1 to 600. */
  onset_step_seconds: number;
  /** How long an id lasts, so that a lasting violation pays once in this time. At least a sixtieth of `max_age_seconds`. */
  period_seconds: number;
  /** How long a block's validators are trusted. Keep it well under the watched chain's unbonding period. At most a year. */
  trusting_period_seconds: number;
}
/** Anyone may send either. A route is in the encoding of the `evidence` module. */
export type ExecuteMsg =
  | {
      /** Makes an anchor of each header on the route that is none yet. It fails if all are. */
      advance: { route: Binary };
    }
  | {
      /** Shows two headers that no honest chain has both of: two of one height, or a higher one that is not later. From the lower of their heights on, nothing can be proven any more. */
      freeze: { first: Binary; second: Binary };
    };
export type QueryMsg =
  | {
      /** Judges evidence. */
      validate_alert: {
        evidence: Binary;
        /** The incident that another node has already proven in this round. */
        proven?: Incident | null;
      };
    }
  | {
      /** The evidence of a freeze. Without one it fails, as a contract cannot tell that all is well. */
      evidence: {};
    }
  | {
      /** Says that evidence is about the past. */
      nature: {};
    }
  | {
      /** What was fixed at instantiation. */
      config: {};
    }
  | {
      /** How the light client stands. */
      light_client: {};
    }
  | {
      /** The trusted blocks, in the order in which they were added. Number 0 is the checkpoint. */
      anchors: {
        /** By default 30, and at most 100. */
        limit?: number | null;
        start_after?: number | null;
      };
    }
  | {
      /** The validators that an anchor names for the block after it. */
      validators: { anchor: number };
    };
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
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  onset: Onset;
}
/** Moves any Lookout contract to code of the same name and the same or a later version. */
export interface MigrateMsg {}
export interface AnchorsResponse {
  anchors: Anchor[];
}
/** A block of the watched chain that the contract trusts. */
export interface Anchor {
  hash: HexBinary;
  height: number;
  next_validators_hash: HexBinary;
  /** What a route calls it. */
  number: number;
  time: Timestamp;
}
export interface ConfigResponse {
  /** Evidence names one by its place here, from 0. */
  conditions: Condition[];
  terms: Terms;
}
export interface Terms {
  /** Of the chain that is watched. */
  chain_id: string;
  /** Whether the contract is on that chain. */
  is_own_chain: boolean;
  redstone?: Redstone | null;
  timing: Timing;
}
export interface EvidenceResponse {
  /** `null` when all is well. */
  evidence?: Binary | null;
}
export interface ClientResponse {
  anchor_count: number;
  /** From then on the client cannot be advanced either. */
  expires_at: Timestamp;
  freeze?: Freeze | null;
  /** The anchor with the latest time. */
  latest: Anchor;
  /** A block whose onset is this late or later cannot be proven without an advance. */
  proves_until: Timestamp;
  /** The time of the block that answers. */
  time: Timestamp;
}
export interface Freeze {
  /** The watched chain's first height whose header proves nothing. */
  from_height: number;
  /** The height, on the contract's chain, of the transaction that first froze it. */
  recorded_height: number;
  /** That block's time. No header with a later one proves anything, whatever its height. */
  recorded_time: Timestamp;
}
export interface Nature {
  /** Whether evidence stays good after its condition has ended, as a proof about a past block does. */
  proves_past: boolean;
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
export interface ValidatorsResponse {
  /** In CometBFT's order, which is how a route counts them. */
  validators: Validator[];
}
