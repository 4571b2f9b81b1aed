// Generated from schema/ by `npm run generate`. Do not edit.

/** Creates a stand-in lending market that knows nothing of Lookout. The sender becomes the admin. */
export interface InstantiateMsg {}
/** What can be sent to a demo market. No message takes coins. */
export type ExecuteMsg =
  | {
      /** Gives the pause role to one address, and takes it from any other. Sent by the admin. */
      set_pauser: {
        /** The account or contract that may pause and resume, such as a guardian. */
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
        /** What to add to `borrowed`. Above 0. No coins move. */
        amount: Uint128;
      };
    };
/** An unsigned 128-bit integer, in a decimal string. Coins are counted in their base unit. */
export type Uint128 = string;
/** What can be asked of a demo market. */
export type QueryMsg = {
  /** Whether the market is paused, who may pause it, and how much it has lent. */
  status: {};
};
/** Moves a demo market to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
/** An account's or a contract's address, in bech32. */
export type Addr = string;
/** How the market stands. */
export interface StatusResponse {
  /** The instantiator, who gives out the pause role. */
  admin: Addr;
  /** The sum of all loans. */
  borrowed: Uint128;
  /** Whether borrowing is refused. */
  paused: boolean;
  /** The block in which the present pause began; `null` while the market is open. */
  paused_at_height?: number | null;
  /** Who may pause and resume besides the admin; `null` until the admin sets one. */
  pauser?: Addr | null;
}
