// Generated from schema/ by `npm run generate`. Do not edit.

/** A message that a contract has the chain carry out, with itself as the sender. */
export type CosmosMsgForEmpty =
  | {
      /** Moves or burns the sender's coins. */
      bank: BankMsg;
    }
  | {
      /** Stands for a chain's own messages, and can hold none here. Use `any` for those. */
      custom: Empty;
    }
  | {
      /** Any message that the chain knows, in protobuf. */
      any: AnyMsg;
    }
  | {
      /** Calls, creates or administers a contract. */
      wasm: WasmMsg;
    };
/** What a contract can do with its own coins. */
export type BankMsg =
  | {
      /** Pays coins from the sending contract's balance. */
      send: {
        /** The coins to pay, one entry for each denomination. */
        amount: Coin[];
        /** Who receives them. */
        to_address: string;
      };
    }
  | {
      /** Destroys coins from the sending contract's balance. */
      burn: {
        /** The coins to destroy, one entry for each denomination. */
        amount: Coin[];
      };
    };
/** An unsigned 256-bit integer, in a decimal string. Coins are counted in their base unit. */
export type Uint256 = string;
/** Bytes, in base64. */
export type Binary = string;
/** What a contract can do to other contracts. */
export type WasmMsg =
  | {
      /** Calls a contract, for instance with its pause message. */
      execute: {
        /** The address of the contract to call. */
        contract_addr: string;
        /** Coins to attach, from the sending contract's balance. `[]` attaches none. */
        funds: Coin[];
        /** The target's own message: JSON, in base64. */
        msg: Binary;
      };
    }
  | {
      /** Creates a contract, at an address that the chain chooses. */
      instantiate: {
        /** Who may migrate the new contract; `null` for nobody. */
        admin?: string | null;
        /** The number that the chain gave the code when it was uploaded. */
        code_id: number;
        /** Coins to attach, from the sending contract's balance. `[]` attaches none. */
        funds: Coin[];
        /** A name for people. It must not be blank. */
        label: string;
        /** The new contract's instantiate message: JSON, in base64. */
        msg: Binary;
      };
    }
  | {
      /** Creates a contract, at an address that follows from the code, the sender and a salt. */
      instantiate2: {
        /** Who may migrate the new contract; `null` for nobody. */
        admin?: string | null;
        /** The number that the chain gave the code when it was uploaded. */
        code_id: number;
        /** Coins to attach, from the sending contract's balance. `[]` attaches none. */
        funds: Coin[];
        /** A name for people. It must not be blank. */
        label: string;
        /** The new contract's instantiate message: JSON, in base64. */
        msg: Binary;
        /** 1 to 64 bytes that choose the address. A sender can use them once for each code. */
        salt: Binary;
      };
    }
  | {
      /** Replaces a contract's code. The sender must be its migration admin. */
      migrate: {
        /** The address of the contract whose code is replaced. */
        contract_addr: string;
        /** The new code's migrate message: JSON, in base64. */
        msg: Binary;
        /** The number that the chain gave the new code when it was uploaded. */
        new_code_id: number;
      };
    }
  | {
      /** Hands over the right to migrate a contract. The sender must hold it. */
      update_admin: {
        /** Who holds it from now on. */
        admin: string;
        /** The address of the contract whose admin changes. */
        contract_addr: string;
      };
    }
  | {
      /** Gives up the right to migrate a contract, for good. The sender must hold it. */
      clear_admin: {
        /** The address of the contract that is left without an admin. */
        contract_addr: string;
      };
    };
/** Creates a guardian, which runs fixed actions when an incident is proven. For it to take notices, the protocol's owner must add it with `add_subscriber`. Only the owner and the actions can change later. */
export interface InstantiateMsg {
  /** What to do about an incident, in order. From 1 to 16, of 32,768 bytes of JSON in all. With their gas limits they must fit in a notice's 3,000,000 gas. */
  actions: Action[];
  /** After how many blocks an incident that still stands acts again. At least 1; defaults to 50. */
  cooldown_blocks?: number | null;
  /** How many blocks old an incident's onset must be for a report; a notice is not held to it. For an onset that is a time, a block counts as the protocol's `max_block_time_ms`. Evidence has to stay good for that long. Defaults to 0. */
  grace_blocks?: number | null;
  /** May dismiss incidents, change the actions and send any message. Defaults to the sender. */
  owner?: string | null;
  /** The protocol contract whose notices are taken, and whose validator judges reports. */
  protocol: string;
  /** Whether the validator still accepts evidence after its condition has ended. An onset then acts only once. A validator that answers the `nature` query can say so itself. Defaults to `false`. */
  proves_past?: boolean;
  /** For how many blocks a failed action can be run again. At least 1; defaults to 1,000. */
  retry_blocks?: number | null;
}
/** Messages that succeed or fail together, and apart from other actions. One incident can run an action many times, so it must be safe to repeat. */
export interface Action {
  /** The most gas that it may take from a report or a notice, and at least 20,000. Defaults to 300,000 for each message, or to an equal share of what a notice has left if that is less. */
  gas_limit?: number | null;
  /** Limits the action to incidents whose id starts with this: 1 to 128 printable ASCII characters, without spaces. `null` runs it for every incident. */
  id_prefix?: string | null;
  /** What the guardian sends, in order. At least one. A target must be a contract other than the guardian and the protocol, and its message must be JSON. A `custom` message is refused, and an `any` message is not checked. */
  msgs: CosmosMsgForEmpty[];
  /** 1 to 64 letters, digits, `-`, `_`, `.` or `:`, unlike any other action's. */
  name: string;
  /** Whether commit-reveal's fail-safe runs it too, whatever `id_prefix` is. One absent node can cause that, and attested mode's cost of silence relies on it. Defaults to `false`. */
  on_fail_safe?: boolean;
  /** For a target that makes calls of its own and hides their failure: how deep those go, up to 8. The action fails unless the chain allows that many more levels. Defaults to 0. */
  spare_depth?: number;
}
/** An amount of one native denomination. */
export interface Coin {
  /** How many, in the base unit. */
  amount: Uint256;
  /** The bank's name for the coins, such as `inj`. */
  denom: string;
}
/** An object without keys. */
export interface Empty {}
/** A protobuf message with its type, as a transaction would hold it. */
export interface AnyMsg {
  /** The message's type, such as `/cosmos.bank.v1beta1.MsgSend`. */
  type_url: string;
  /** The message's protobuf bytes. Its signer must be the sending contract. */
  value: Binary;
}
/** What can be sent to a guardian. Only `send` takes coins. */
export type ExecuteMsg =
  | {
      /** Proves an incident, and runs the actions that are due for it. Refused if there are none. A new id or a later onset acts at once, and the same one again after `cooldown_blocks` unless the guardian has `proves_past`. Until then only failed actions run. It earns nothing. Sent by anyone, in any block. */
      report: {
        /** What the protocol's validator is to judge, as in an alert. At most the protocol's `max_evidence_bytes`. */
        evidence: Binary;
      };
    }
  | {
      /** Runs an action again that failed, with all of the transaction's gas. If it fails again, so does this message, with the target's own error. That is possible until the action succeeds, the incident is dismissed or acts again, the actions change, or `retry_blocks` is over. Sent by anyone. */
      retry: {
        /** The name of an action that `status` lists as failed for that id. */
        action: string;
        /** The incident's id, or `missing reveals` for the fail-safe. */
        id: string;
      };
    }
  | {
      /** Runs actions, and then always fails so that nothing changes. The error holds JSON whose `actions` give each one's `name`, `error`, `gas_used`, `calls` and `attributes`. Sent by anyone, usually as a simulation. */
      rehearse: {
        /** Runs only the action of this name, without its gas limit. If it fails, the error is the target's own. `null` runs them all. */
        action?: string | null;
      };
    }
  | {
      /** Runs the actions that are due for the notice, and succeeds if there are none. Sent by the protocol. */
      lookout_alert: Notice;
    }
  | {
      /** Ends an incident: its onsets so far act no more, and its failed actions cannot be run again. A later onset still acts. Send it before reopening, or a late notice can pause again. Sent by the owner. */
      dismiss: {
        /** The incident's id, or `missing reveals` for the fail-safe. */
        id: string;
      };
    }
  | {
      /** Replaces the actions. Those that failed before cannot be run again. Sent by the owner. */
      set_actions: {
        /** Up to 16, within the same bounds as at instantiation. With none, the guardian does nothing. */
        actions: Action[];
      };
    }
  | {
      /** Sends messages as the guardian, for whatever else its roles allow. Sent by the owner, or by the guardian itself to make one call of an action's messages. */
      send: {
        /** Any messages, which are sent in order and succeed or fail together. */
        msgs: CosmosMsgForEmpty[];
      };
    }
  | {
      /** Calls itself, and so fails unless the chain allows that much more depth. Sent by the guardian itself, for `spare_depth`. */
      descend: {
        /** How many calls are still to be made, each within the last. */
        levels: number;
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
/** What can be asked of a guardian. */
export type QueryMsg =
  | {
      /** The terms and the actions. */
      config: {};
    }
  | {
      /** The incident that acted last, and the actions that can be run again. */
      status: {};
    }
  | {
      /** What is recorded of one incident. */
      incident: {
        /** The incident's id, or `missing reveals` for the fail-safe. */
        id: string;
      };
    }
  | {
      /** What a reporter can do now: which of its incidents would act, and what can be run again. */
      outlook: {
        /** Up to 32, as the validator gave them. They are taken on trust. */
        incidents: Incident[];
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
/** A guardian's terms and actions. Only the actions, and the gas that they need, can change. */
export interface ConfigResponse {
  /** In the order in which they run. Each has its `gas_limit` filled in. */
  actions: Action[];
  /** After how many blocks an incident that still stands acts again. */
  cooldown_blocks: number;
  /** What a notice takes if every action uses its limit and fails. With a lower limit as a subscriber, one action that burns its gas can block the others. */
  gas_limit: number;
  /** How many blocks old an incident's onset must be for a report. */
  grace_blocks: number;
  /** The most bytes that a report's evidence may have, which is the protocol's limit. */
  max_evidence_bytes: number;
  /** The protocol contract whose notices are taken. */
  protocol: Addr;
  /** Whether an onset acts only once, because its evidence outlasts the condition. */
  proves_past: boolean;
  /** For how many blocks a failed action can be run again. */
  retry_blocks: number;
  /** The protocol's validator, which judges reports. */
  validator: Addr;
}
/**
 * How a guardian heard of an incident.
 *
 * - `report`: Someone sent evidence.
 * - `notice`: The protocol sent a notice.
 */
export type Source = "report" | "notice";
/** What a guardian has recorded under one incident's id. */
export interface IncidentResponse {
  /** What the owner's latest dismissal covers; `null` if it was never dismissed. */
  dismissal?: Dismissal | null;
  /** The incident's id, or `missing reveals` for the fail-safe. */
  id: string;
  /** Whether it was dismissed, and has not acted since. */
  is_dismissed: boolean;
  /** When its actions last ran; `null` if they never have. */
  last_run?: Run | null;
}
/** The onsets that act no more. */
export interface Dismissal {
  /** An onset that is a height is covered up to and including this one. */
  height: number;
  /** An onset that is a time is covered up to and including this one. */
  time: Timestamp;
}
/** A time that an incident's actions were run. */
export interface Run {
  /** The height of the block that ran them. */
  height: number;
  /** The latest onset that has acted. */
  onset: Onset;
  /** How the guardian heard of it. */
  source: Source;
}
/** What a reporter can do now. */
export interface OutlookResponse {
  /** The actions that can be run again, as in `status`. */
  failed: Failure[];
  /** One for each incident that was asked about, in that order. */
  incidents: Outlook[];
}
/** An action that `retry` would run. */
export interface Failure {
  /** The name to give `retry`. */
  action: string;
  /** What the guardian's part of a retry takes, if the action keeps to its limit. */
  gas_limit: number;
  /** The incident's id, or `missing reveals` for the fail-safe. */
  id: string;
  /** The last block in which it can be run again. */
  last_height: number;
}
/** What a report of one incident would do now. */
export interface Outlook {
  /** The most gas that the run would take, apart from the transaction and the validator. */
  gas_limit: number;
  /** Whether the id has acted, and has not been dismissed since. */
  has_acted: boolean;
  /** Why a report would not start a new run; `null` if it would. */
  obstacle?: string | null;
}
/** Who owns a contract. That is apart from its migration admin, which the chain keeps. */
export interface OwnershipResponse {
  /** Who may send the owner's messages. */
  owner: Addr;
  /** Who may send `accept_owner`; `null` if no offer stands. */
  proposed?: Addr | null;
}
/** What a guardian did last, and what it has left undone. */
export interface StatusResponse {
  /** What can be run again, for the 30 latest incidents that have any. */
  failed: Failure[];
  /** The incident that acted last; `null` if none has. */
  latest?: IncidentResponse | null;
}
