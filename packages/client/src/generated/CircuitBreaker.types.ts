// Generated from schema/ by `npm run generate`. Do not edit.

/** Creates a breaker, which trips on an alert of either cause. The protocol's owner must then add it with `add_subscriber`. */
export interface InstantiateMsg {
  /** May reset the breaker. Defaults to the sender. */
  owner?: string | null;
  /** The protocol contract whose alerts trip the breaker. It cannot change. */
  protocol: string;
}
/** What can be sent to a breaker. No message takes coins. */
export type ExecuteMsg =
  | {
      /** Trips the breaker. One that is already tripped keeps its notice, except that a proven one replaces a fail-safe. Sent by the protocol. */
      lookout_alert: Notice;
    }
  | {
      /** Clears a trip, and is refused if there is none. An incident alerts only once, so check first that it is over. Sent by the owner. */
      reset: {};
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
/**
 * Why a round raised an alert.
 *
 * - `proven`: A node proved an incident.
 * - `missing_reveals`: Commit-reveal's fail-safe: nobody proved an incident, and a node was absent.
 */
export type Cause = "proven" | "missing_reveals";
/** The moment from which every node could have proven an incident. */
export type Onset =
  | {
      /** A block height of the protocol's own chain. */
      height: number;
    }
  | {
      /** A moment, in nanoseconds since 1970. */
      time: Timestamp;
    };
/** Nanoseconds since the start of 1970 in UTC, in a decimal string. */
export type Timestamp = Uint64;
/** An unsigned 64-bit integer, in a decimal string. */
export type Uint64 = string;
/** What a protocol tells each subscriber, once per alerted round, in the message `lookout_alert`. Anyone can send that message, so check that the sender is the protocol. A notice that is retried may arrive late and out of order. */
export interface Notice {
  /** Why it was raised. Act on both causes, since a briber can pay nodes to be absent. */
  cause: Cause;
  /** The round's first proven incident; `null` for missing reveals. */
  incident?: Incident | null;
  /** The number of the round that raised the alert. */
  round: number;
}
/** Something that went wrong, as a validator names and dates it. */
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  /** When every node could first have proven it. It counts only in rounds that open at least `notice_blocks` later. */
  onset: Onset;
}
/** What can be asked of a breaker. */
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
/** Moves any Lookout contract to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
/** An account's or a contract's address, in bech32. */
export type Addr = string;
/** What was fixed when the breaker was instantiated. */
export interface ConfigResponse {
  /** The only contract whose notices trip it. */
  protocol: Addr;
}
/** Who owns a contract. That is apart from its migration admin, which the chain keeps. */
export interface OwnershipResponse {
  /** Who may send the owner's messages. */
  owner: Addr;
  /** Who may send `accept_owner`; `null` if no offer stands. */
  proposed?: Addr | null;
}
/** Whether the breaker is tripped, and by what. */
export interface StatusResponse {
  /** The block in which that notice arrived; `null` unless tripped. */
  height?: number | null;
  /** The proven notice of the latest round after `notice`'s; `null` if there is none. */
  later_proven?: Notice | null;
  /** The first proven notice since the last reset, or else the first fail-safe; `null` unless tripped. */
  notice?: Notice | null;
  /** Whether an alert has arrived since the last reset. A contract that should pause checks this before it acts. */
  tripped: boolean;
}
