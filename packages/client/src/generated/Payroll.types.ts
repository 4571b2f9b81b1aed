// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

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
/** Only the owner can change later. Epoch 0 starts with the block that creates the payroll. */
export interface InstantiateMsg {
  /** The length of an epoch. At least 1, and at most half of the protocol's notice for leaving, which is `unbonding_rounds` × `period_blocks`. */
  epoch_blocks: number;
  /** May take back the funds that no node has earned or is earning. Defaults to the sender. */
  owner?: string | null;
  /** The protocol contract whose nodes are paid. */
  protocol: string;
  /** What a node earns in an epoch, in the protocol's denomination. Above 0. */
  wage: Uint128;
}
/** What can be sent to a payroll. */
export type ExecuteMsg =
  | {
      /** Shows that a node on duty is awake, once in an epoch. It earns a wage if the node also checked in during the epoch before. Sent by a node or its signer. */
      check_in: {
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
      };
    }
  | {
      /** Pays a node's wages to the node, on duty or not. Sent by anyone. */
      collect: {
        /** Whose wages to pay. Defaults to the sender. */
        node?: string | null;
      };
    }
  | {
      /** Adds the attached coins to the funds, from the next epoch on. Sent by anyone. */
      fund: {};
    }
  | {
      /** Asks for funds back, in place of an earlier request in this epoch. They are set aside when the epoch ends, after the wages that its check-ins have begun to earn. Sent by the owner. */
      recall: {
        /** The most to set aside. 0 takes the request back. */
        amount: Uint128;
      };
    }
  | {
      /** Pays out what `recall` has set aside. Sent by the owner. */
      withdraw_funds: {
        /** Defaults to the owner. */
        recipient?: string | null;
      };
    }
  | {
      /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
      propose_owner: {
        /** Who may accept it. */
        owner?: string | null;
      };
    }
  | {
      /** Completes a transfer of ownership. Sent by the proposed owner. */
      accept_owner: {};
    };
/** What can be asked of a payroll. */
export type QueryMsg =
  | {
      /** What was fixed at instantiation. */
      config: {};
    }
  | {
      /** The current epoch, and what the contract holds for whom. */
      status: {};
    }
  | {
      /** One node's latest check-in and its wages. */
      account: {
        /** The node's own address, not its signer's. */
        node: string;
      };
    }
  | {
      /** Every node that has ever checked in, by address. */
      accounts: {
        /** 30 by default, and at most 100. */
        limit?: number | null;
        /** Lists only addresses above this one. */
        start_after?: string | null;
      };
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
/** One node's account. */
export interface AccountResponse {
  /** `null` if the node has never checked in. */
  account?: Account | null;
}
/** A node's latest check-in and its wages. */
export interface Account {
  /** All of its wages so far, collected or not. */
  earned: Uint128;
  /** The epoch of its latest check-in. */
  last_epoch: number;
  /** The height of its latest check-in. */
  last_height: number;
  /** Whom the wages go to. */
  node: Addr;
  /** The part of them that `collect` would pay. */
  owed: Uint128;
}
/** A page of accounts. */
export interface AccountsResponse {
  /** By address. */
  accounts: Account[];
}
/** A payroll's terms. None of them can change. */
export interface ConfigResponse {
  /** The protocol's denomination, in which wages are paid. */
  denom: string;
  /** The length of an epoch. */
  epoch_blocks: number;
  /** The protocol contract whose nodes are paid. */
  protocol: Addr;
  /** Epoch e starts at `start_height + e × epoch_blocks`. */
  start_height: number;
  /** What a node earns in an epoch, while the funds last. */
  wage: Uint128;
}
export interface OwnershipResponse {
  owner: Addr;
  proposed?: Addr | null;
}
/** The contract's balance is `owed + reserved + withdrawable + available`. */
export interface StatusResponse {
  /** What is left for the wages of later epochs, before `pending_recall` is taken from it. */
  available: Uint128;
  /** How many nodes have checked in during this epoch. */
  check_ins: number;
  /** The current epoch. */
  epoch: number;
  /** What a node earns in this epoch: the wage or, if the funds fell short, an equal share of them. */
  epoch_wage: Uint128;
  /** Earned and not yet collected. */
  owed: Uint128;
  /** The most that will be set aside for the owner when this epoch ends. */
  pending_recall: Uint128;
  /** How many nodes checked in during the epoch before. */
  previous_check_ins: number;
  /** Held until the epoch ends, for the nodes that can still earn its wage. */
  reserved: Uint128;
  /** Every height of the epoch. */
  span: Window;
  /** Set aside for the owner, who may withdraw it. */
  withdrawable: Uint128;
}
/** The heights from `start` up to, and not including, `end`. */
export interface Window {
  end: number;
  start: number;
}
