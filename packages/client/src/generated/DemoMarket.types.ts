// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

/** The sender becomes the admin. */
export interface InstantiateMsg {}
export type ExecuteMsg =
  | {
      /** Gives the pause role to one address, and takes it from any other. Sent by the admin. */
      set_pauser: {
        /** An account or a contract. */
        address: string;
      };
    }
  | {
      /** Stops borrowing, if it is not stopped already. Sent by the pauser or the admin. */
      pause: {};
    }
  | {
      /** Allows borrowing again. Sent by the pauser or the admin. */
      resume: {};
    }
  | {
      /** Counts a loan. Refused while the market is paused. Sent by anyone. */
      borrow: {
        /** Above 0. */
        amount: Uint128;
      };
    };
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
export type QueryMsg = {
  /** Whether the market is paused, who may pause it, and how much it has lent. */
  status: {};
};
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
export interface StatusResponse {
  /** The instantiator. */
  admin: Addr;
  /** The sum of all loans. */
  borrowed: Uint128;
  /** Whether borrowing is refused. */
  paused: boolean;
  /** The block in which the present pause began; `null` while the market is open. */
  paused_at_height?: number | null;
  /** `null` until the admin sets one. */
  pauser?: Addr | null;
}
