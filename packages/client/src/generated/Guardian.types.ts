// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

export type CosmosMsgForEmpty =
  | { bank: BankMsg }
  | { custom: Empty }
  | {
      /**
       * `CosmosMsg::Any` replaces the "stargate message" – a message wrapped in a [protobuf Any](https://protobuf.dev/programming-guides/proto3/#any) that is supported by the chain. It behaves the same as `CosmosMsg::Stargate` but has a better name and slightly improved syntax.
       *
       * This is feature-gated at compile time with `cosmwasm_2_0` because a chain running CosmWasm < 2.0 cannot process this.
       */
      any: AnyMsg;
    }
  | { wasm: WasmMsg };
/**
 * The message types of the bank module.
 *
 * See https://github.com/cosmos/cosmos-sdk/blob/v0.40.0/proto/cosmos/bank/v1beta1/tx.proto
 */
export type BankMsg =
  | {
      /**
       * Sends native tokens from the contract to the given address.
       *
       * This is translated to a [MsgSend](https://github.com/cosmos/cosmos-sdk/blob/v0.40.0/proto/cosmos/bank/v1beta1/tx.proto#L19-L28). `from_address` is automatically filled with the current contract's address.
       */
      send: { amount: Coin[]; to_address: string };
    }
  | {
      /** This will burn the given coins from the contract's account. There is no Cosmos SDK message that performs this, but it can be done by calling the bank keeper. Important if a contract controls significant token supply that must be retired. */
      burn: { amount: Coin[] };
    };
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
/**
 * Binary is a wrapper around Vec<u8> to add base64 de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is only needed as serde-json-{core,wasm} has a horrible encoding for Vec<u8>. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type Binary = string;
/**
 * The message types of the wasm module.
 *
 * See https://github.com/CosmWasm/wasmd/blob/v0.14.0/x/wasm/internal/types/tx.proto
 */
export type WasmMsg =
  | {
      /**
       * Dispatches a call to another contract at a known address (with known ABI).
       *
       * This is translated to a [MsgExecuteContract](https://github.com/CosmWasm/wasmd/blob/v0.14.0/x/wasm/internal/types/tx.proto#L68-L78). `sender` is automatically filled with the current contract's address.
       */
      execute: {
        contract_addr: string;
        funds: Coin[];
        /** msg is the json-encoded ExecuteMsg struct (as raw Binary) */
        msg: Binary;
      };
    }
  | {
      /**
       * Instantiates a new contract from previously uploaded Wasm code.
       *
       * The contract address is non-predictable. But it is guaranteed that when emitting the same Instantiate message multiple times, multiple instances on different addresses will be generated. See also Instantiate2.
       *
       * This is translated to a [MsgInstantiateContract](https://github.com/CosmWasm/wasmd/blob/v0.29.2/proto/cosmwasm/wasm/v1/tx.proto#L53-L71). `sender` is automatically filled with the current contract's address.
       */
      instantiate: {
        admin?: string | null;
        code_id: number;
        funds: Coin[];
        /**
         * A human-readable label for the contract.
         *
         * Valid values should: - not be empty - not be bigger than 128 bytes (or some chain-specific limit) - not start / end with whitespace
         */
        label: string;
        /** msg is the JSON-encoded InstantiateMsg struct (as raw Binary) */
        msg: Binary;
      };
    }
  | {
      /**
       * Instantiates a new contract from previously uploaded Wasm code using a predictable address derivation algorithm implemented in [`cosmwasm_std::instantiate2_address`].
       *
       * This is translated to a [MsgInstantiateContract2](https://github.com/CosmWasm/wasmd/blob/v0.29.2/proto/cosmwasm/wasm/v1/tx.proto#L73-L96). `sender` is automatically filled with the current contract's address. `fix_msg` is automatically set to false.
       */
      instantiate2: {
        admin?: string | null;
        code_id: number;
        funds: Coin[];
        /**
         * A human-readable label for the contract.
         *
         * Valid values should: - not be empty - not be bigger than 128 bytes (or some chain-specific limit) - not start / end with whitespace
         */
        label: string;
        /** msg is the JSON-encoded InstantiateMsg struct (as raw Binary) */
        msg: Binary;
        salt: Binary;
      };
    }
  | {
      /**
       * Migrates a given contract to use new wasm code. Passes a MigrateMsg to allow us to customize behavior.
       *
       * Only the contract admin (as defined in wasmd), if any, is able to make this call.
       *
       * This is translated to a [MsgMigrateContract](https://github.com/CosmWasm/wasmd/blob/v0.14.0/x/wasm/internal/types/tx.proto#L86-L96). `sender` is automatically filled with the current contract's address.
       */
      migrate: {
        contract_addr: string;
        /** msg is the json-encoded MigrateMsg struct that will be passed to the new code */
        msg: Binary;
        /** the code_id of the new logic to place in the given contract */
        new_code_id: number;
      };
    }
  | {
      /** Sets a new admin (for migrate) on the given contract. Fails if this contract is not currently admin of the target contract. */
      update_admin: { admin: string; contract_addr: string };
    }
  | {
      /** Clears the admin on the given contract, so no more migration possible. Fails if this contract is not currently admin of the target contract. */
      clear_admin: { contract_addr: string };
    };
/** Only the owner and the actions can change later. */
export interface InstantiateMsg {
  /** What to do about an incident, in order. From 1 to 16. */
  actions: Action[];
  /** After how many blocks an incident that still stands acts again. At least 1; defaults to 50. */
  cooldown_blocks?: number | null;
  /** How old an incident's onset must be for a report. The protocol's `max_block_time_ms` turns it into a time. Defaults to 0. */
  grace_blocks?: number | null;
  /** May dismiss incidents, change the actions and send any message. Defaults to the sender. */
  owner?: string | null;
  /** The protocol contract whose notices are taken, and whose validator judges reports. */
  protocol: string;
  /** Whether the validator still accepts evidence after its condition has ended. An onset then acts only once. A validator that answers the `nature` query can say so itself. */
  proves_past?: boolean;
  /** For how many blocks a failed action can be run again. At least 1; defaults to 1,000. */
  retry_blocks?: number | null;
}
/** Messages that succeed or fail together, and apart from other actions. */
export interface Action {
  /** The most gas that it may take from a report or a notice. Defaults to 300,000 for each message, or to an equal share of what a notice has left if that is less. */
  gas_limit?: number | null;
  /** Limits the action to incidents whose id starts with this. */
  id_prefix?: string | null;
  /** What the guardian sends, in order. At least one. */
  msgs: CosmosMsgForEmpty[];
  /** 1 to 64 letters, digits, `-`, `_`, `.` or `:`, unlike any other action's. */
  name: string;
  /** Whether commit-reveal's fail-safe runs it too, whatever `id_prefix` is. */
  on_fail_safe?: boolean;
  /** For a target that makes calls of its own and hides their failure: how deep those go, up to 8. The action fails unless the chain allows that many more levels. */
  spare_depth?: number;
}
export interface Coin {
  amount: Uint256;
  denom: string;
}
/**
 * An empty struct that serves as a placeholder in different places, such as contracts that don't set a custom message.
 *
 * It is designed to be expressible in correct JSON and JSON Schema but contains no meaningful data. Previously we used enums without cases, but those cannot be represented as valid JSON Schema (https://github.com/CosmWasm/cosmwasm/issues/451)
 */
export interface Empty {}
/** A message encoded the same way as a protobuf [Any](https://github.com/protocolbuffers/protobuf/blob/master/src/google/protobuf/any.proto). This is the same structure as messages in `TxBody` from [ADR-020](https://github.com/cosmos/cosmos-sdk/blob/master/docs/architecture/adr-020-protobuf-transaction-encoding.md) */
export interface AnyMsg {
  type_url: string;
  value: Binary;
}
export type ExecuteMsg =
  | {
      /** Proves an incident, and runs the actions that are due for it. Refused if there are none. Sent by anyone, in any block. */
      report: {
        /** As in an alert to the protocol. */
        evidence: Binary;
      };
    }
  | {
      /** Runs an action again that failed, with all of the transaction's gas. If it fails again, so does this message, with the target's own error. Sent by anyone. */
      retry: {
        /** The action's name. */
        action: string;
        /** The incident's id, or `missing reveals` for the fail-safe. */
        id: string;
      };
    }
  | {
      /** Runs actions, and then always fails so that nothing changes. The error tells what each did. Sent by anyone, usually as a simulation. */
      rehearse: {
        /** Runs only this one, without its gas limit. If it fails, the error is the target's own. */
        action?: string | null;
      };
    }
  | {
      /** Runs the actions that are due for the notice, and succeeds if there are none. Sent by the protocol. */
      lookout_alert: Notice;
    }
  | {
      /** Ends an incident: its onsets so far act no more, and its failed actions cannot be run again. A later onset still acts. Sent by the owner. */
      dismiss: {
        /** The incident's id, or `missing reveals` for the fail-safe. */
        id: string;
      };
    }
  | {
      /** Replaces the actions. Those that failed before cannot be run again. Sent by the owner. */
      set_actions: {
        /** Up to 16. With none, the guardian does nothing. */
        actions: Action[];
      };
    }
  | {
      /** Sends messages as the guardian, for whatever else its roles allow. Sent by the owner, or by the guardian itself to make one call of an action's messages. */
      send: {
        /** They succeed or fail together. */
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
        /** Who may accept. */
        owner?: string | null;
      };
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
  /** Each has its `gas_limit` filled in. */
  actions: Action[];
  /** After how many blocks an incident that still stands acts again. */
  cooldown_blocks: number;
  /** What a notice takes if every action uses its limit and fails. With a lower limit as a subscriber, one action that burns its gas can block the others. */
  gas_limit: number;
  /** How old an incident's onset must be for a report. */
  grace_blocks: number;
  /** The protocol's size limit of evidence. */
  max_evidence_bytes: number;
  /** The protocol contract whose notices are taken. */
  protocol: Addr;
  /** Whether an onset acts only once, because its evidence outlasts the condition. */
  proves_past: boolean;
  /** For how many blocks a failed action can be run again. */
  retry_blocks: number;
  /** The protocol's, which judges reports. */
  validator: Addr;
}
/**
 * - `report`: Someone sent evidence.
 * - `notice`: The protocol sent a notice.
 */
export type Source = "report" | "notice";
export interface IncidentResponse {
  /** `null` if it was never dismissed. */
  dismissal?: Dismissal | null;
  /** The incident's id, or `missing reveals` for the fail-safe. */
  id: string;
  /** Whether it was dismissed, and has not acted since. */
  is_dismissed: boolean;
  /** `null` if it has never acted. */
  last_run?: Run | null;
}
/** The onsets that act no more. */
export interface Dismissal {
  /** Those up to this height. */
  height: number;
  /** Those up to this time. */
  time: Timestamp;
}
/** A time that an incident's actions were run. */
export interface Run {
  /** The block that ran them. */
  height: number;
  /** The latest onset that has acted. */
  onset: Onset;
  /** How the guardian heard of it. */
  source: Source;
}
export interface OutlookResponse {
  /** As in `status`. */
  failed: Failure[];
  /** One for each incident that was asked about, in that order. */
  incidents: Outlook[];
}
/** An action that `retry` would run. */
export interface Failure {
  /** The action's name. */
  action: string;
  /** What the guardian's part of a retry takes, if the action keeps to its limit. */
  gas_limit: number;
  /** The incident's id, or `missing reveals` for the fail-safe. */
  id: string;
  /** The last block in which it can be run again. */
  last_height: number;
}
export interface Outlook {
  /** The most that the run would take, apart from the transaction and the validator. */
  gas_limit: number;
  /** Whether the id has acted, and has not been dismissed since. */
  has_acted: boolean;
  /** Why a report would not start a new run; `null` if it would. */
  obstacle?: string | null;
}
export interface OwnershipResponse {
  owner: Addr;
  proposed?: Addr | null;
}
export interface StatusResponse {
  /** What can be run again, for the 30 latest incidents that have any. */
  failed: Failure[];
  /** The incident that acted last; `null` if none has. */
  latest?: IncidentResponse | null;
}
