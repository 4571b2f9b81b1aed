// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

export interface InstantiateMsg {
  /** May reset the breaker. Defaults to the sender. */
  owner?: string | null;
  /** The protocol contract whose alerts trip the breaker. It cannot change. */
  protocol: string;
}
export type ExecuteMsg =
  | {
      /** Trips the breaker. One that is already tripped keeps its notice, except that a proven one replaces a fail-safe. Sent by the protocol. */
      lookout_alert: Notice;
    }
  | {
      /** Clears a trip. Sent by the owner. */
      reset: {};
    }
  | {
      /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
      propose_owner: { owner?: string | null };
    }
  | {
      /** Completes a transfer of ownership. Sent by the proposed owner. */
      accept_owner: {};
    };
/**
 * - `proven`: A node proved an incident.
 * - `missing_reveals`: Commit-reveal's fail-safe: nobody proved an incident, and a node was absent.
 */
export type Cause = "proven" | "missing_reveals";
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
/** A subscriber takes one notice per alerted round. One that is retried may arrive out of order. */
export interface Notice {
  cause: Cause;
  /** `null` for missing reveals. */
  incident?: Incident | null;
  round: number;
}
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  onset: Onset;
}
export type QueryMsg =
  | {
      /** Whether the breaker is tripped, and by what. */
      status: {};
    }
  | {
      /** What was fixed at instantiation. */
      config: {};
    }
  | {
      /** The owner, and whom it has offered ownership. */
      ownership: {};
    };
/** Moves any Lookout contract to code of the same name and the same or a later version. */
export interface MigrateMsg {}
/**
 * A human-readable address.
 *
 * In Cosmos, this is typically bech32 encoded. But for multichain smart contracts no assumptions should be made other than being UTF-8 encoded and of reasonable length.
 *
 * This type represents a validated address. It can be created in the following ways 1. Use `Addr::unchecked(input)` 2. Use `let checked: Addr = deps.api.addr_validate(input)?` 3. Use `let checked: Addr = deps.api.addr_humanize(canonical_addr)?` 4. Deserialize from JSON. This must only be done from JSON that was validated before such as a contract's state. `Addr` must not be used in messages sent by the user because this would result in unvalidated instances.
 *
 * This type is immutable. If you really need to mutate it (Really? Are you sure?), create a mutable copy using `let mut mutable = Addr::to_string()` and operate on that `String` instance.
 */
export type Addr = string;
export interface ConfigResponse {
  protocol: Addr;
}
export interface OwnershipResponse {
  owner: Addr;
  proposed?: Addr | null;
}
/** Whether the breaker is tripped, and by what. */
export interface StatusResponse {
  /** Where that notice arrived; `null` unless tripped. */
  height?: number | null;
  /** The proven notice of the latest round after `notice`'s; `null` if there is none. */
  later_proven?: Notice | null;
  /** The first proven notice since the last reset, or else the first fail-safe; `null` unless tripped. */
  notice?: Notice | null;
  tripped: boolean;
}
