// Generated from schema/ by `npm run generate`. Do not edit.

/** An unsigned 128-bit integer, in a decimal string. Coins are counted in their base unit. */
export type Uint128 = string;
/** Creates a payroll. Epoch 0 starts with this block, and any attached coins are the first funds. Only the owner can change later. */
export interface InstantiateMsg {
  /** How many blocks an epoch lasts. At least 1, and at most half of the protocol's notice for leaving, which is `unbonding_rounds` × `period_blocks`. */
  epoch_blocks: number;
  /** May take back the funds that no node has earned or is earning. Defaults to the sender. */
  owner?: string | null;
  /** The protocol contract whose nodes are paid. */
  protocol: string;
  /** What a node earns in an epoch, in the protocol's denomination. Above 0. */
  wage: Uint128;
}
/** What can be sent to a payroll. Only `fund` takes coins, in the protocol's denomination. */
export type ExecuteMsg =
  | {
      /** Shows that a node on duty is awake, once in an epoch. It earns a wage if the node also checked in during the epoch before, and has not served out a notice to leave since. Sent by a node or its signer. */
      check_in: {
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
      };
    }
  | {
      /** Pays a node's wages to the node, on duty or not. Wages wait without limit. Refused if none are owed. Sent by anyone. */
      collect: {
        /** Whose wages to pay. Defaults to the sender. */
        node?: string | null;
      };
    }
  | {
      /** Adds the attached coins to the funds, from the next epoch on. A plain transfer funds the payroll too, but coins of another denomination are then lost. Sent by anyone. */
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
        /** Who receives the coins. Defaults to the owner. */
        recipient?: string | null;
      };
    }
  | {
      /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
      propose_owner: {
        /** Who may accept, in place of any earlier offer. `null` takes the offer back. */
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
        /** The most accounts to list: 30 by default, and never over 100. */
        limit?: number | null;
        /** Lists only addresses above this one. */
        start_after?: string | null;
      };
    }
  | {
      /** The owner, and whom it has offered ownership. */
      ownership: {};
    };
/** Moves any Lookout contract to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
/** An account's or a contract's address, in bech32. */
export type Addr = string;
/** One node's account. */
export interface AccountResponse {
  /** Its check-ins and wages; `null` if the node has never checked in. */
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
  /** In ascending order of address. Empty past the last page. */
  accounts: Account[];
}
/** A payroll's terms. None of them can change. */
export interface ConfigResponse {
  /** The protocol's denomination, in which wages are paid. */
  denom: string;
  /** How many blocks an epoch lasts. */
  epoch_blocks: number;
  /** The protocol contract whose nodes are paid. */
  protocol: Addr;
  /** Epoch e starts at `start_height + e × epoch_blocks`. */
  start_height: number;
  /** What a node earns in an epoch, while the funds last. */
  wage: Uint128;
}
/** Who owns a contract. That is apart from its migration admin, which the chain keeps. */
export interface OwnershipResponse {
  /** Who may send the owner's messages. */
  owner: Addr;
  /** Who may send `accept_owner`; `null` if no offer stands. */
  proposed?: Addr | null;
}
/**
 * The current epoch, and the funds.
 *
 * The contract's balance is `owed + reserved + withdrawable + available`.
 */
export interface StatusResponse {
  /** What is left for the wages of later epochs, before `pending_recall` is taken from it. */
  available: Uint128;
  /** How many nodes have checked in during this epoch. */
  check_ins: number;
  /** The number of the current epoch, counted from 0. */
  epoch: number;
  /** What a node earns in this epoch: the wage or, if the funds fell short, an equal share of them. */
  epoch_wage: Uint128;
  /** Wages that nodes have earned and not yet collected. */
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
  /** The first height that is past it. */
  end: number;
  /** The first height that is inside. */
  start: number;
}
