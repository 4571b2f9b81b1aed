// Generated from schema/ by `npm run generate`. Do not edit.

import type { Emitted } from "../layout.js";
import type * as Protocol from "./Protocol.types.js";

/** An event of any Lookout contract. `type` is its type on chain, without `wasm-lookout_`. */
export type LookoutEvent =
  CircuitBreakerEvent | GuardianEvent | PayrollEvent | StateValidatorEvent | ProtocolEvent;

/** An event of a CircuitBreaker contract. */
export type CircuitBreakerEvent = Emitted &
  (
    | {
        /** A notice tripped the breaker, or a proven notice took the place of a fail-safe. */
        type: "breaker_tripped";
        /** The protocol's round that raised the alert. */
        round: number;
      }
    | {
        /** The owner cleared a trip. */
        type: "breaker_reset";
        /** The protocol's round whose notice is cleared. */
        round: number;
      }
    | {
        /** The owner offered ownership, or took the offer back. */
        type: "owner_proposed";
        /** The present owner. */
        owner: Protocol.Addr;
        /** Who may accept. Left out if the offer was taken back. */
        proposed?: Protocol.Addr;
      }
    | {
        /** The proposed owner accepted. */
        type: "owner_changed";
        /** The new owner. */
        owner: Protocol.Addr;
      }
  );

/** An event of a Guardian contract. */
export type GuardianEvent = Emitted &
  (
    | {
        /** An action is being run. It succeeded unless `lookout_guardian_failed` follows. */
        type: "guardian_acted";
        /** The name of the action that is run. */
        action: string;
        /** The incident's id, or `missing reveals` for the fail-safe. */
        incident: string;
        /** How the guardian heard of the incident. */
        source: "report" | "notice";
      }
    | {
        /** An action failed, and anyone can run it again with `retry`. */
        type: "guardian_failed";
        /** The name to give `retry`. */
        action: string;
        /** The first 200 characters of the cause. Most chains give only a code; rehearse the action alone for more. */
        error: string;
        /** The incident's id, or `missing reveals` for the fail-safe. */
        incident: string;
      }
    | {
        /** An action that had failed has succeeded in a `retry`. */
        type: "guardian_retried";
        /** The name of the action that succeeded. */
        action: string;
        /** The incident's id, or `missing reveals` for the fail-safe. */
        incident: string;
      }
    | {
        /** A notice found nothing due. */
        type: "guardian_ignored";
        /** Why nothing was due, for people. */
        reason: string;
        /** The protocol's round that raised the alert. */
        round: number;
      }
    | {
        /** The owner ended an incident. */
        type: "guardian_dismissed";
        /** The incident's id, or `missing reveals` for the fail-safe. */
        incident: string;
      }
    | {
        /** The owner replaced the actions. */
        type: "guardian_actions_set";
        /** How many there are now. */
        count: number;
      }
    | {
        /** The owner sent messages as the guardian. */
        type: "guardian_sent";
        /** How many were sent. */
        count: number;
      }
    | {
        /** The owner offered ownership, or took the offer back. */
        type: "owner_proposed";
        /** The present owner. */
        owner: Protocol.Addr;
        /** Who may accept. Left out if the offer was taken back. */
        proposed?: Protocol.Addr;
      }
    | {
        /** The proposed owner accepted. */
        type: "owner_changed";
        /** The new owner. */
        owner: Protocol.Addr;
      }
  );

/** An event of a Payroll contract. */
export type PayrollEvent = Emitted &
  (
    | {
        /** A node showed that it is awake. */
        type: "payroll_checked_in";
        /** The wage that it earned, which is 0 if it did not check in during the epoch before. */
        amount: Protocol.Uint128;
        /** The number of the epoch, from 0. */
        epoch: number;
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
      }
    | {
        /** A node's wages were paid out. */
        type: "payroll_collected";
        /** All that it was owed. */
        amount: Protocol.Uint128;
        /** Who received them, whoever sent the message. */
        node: Protocol.Addr;
      }
    | {
        /** Someone added to the funds, with `fund` or at instantiation. A plain transfer emits nothing. */
        type: "payroll_funded";
        /** The coins that were attached. */
        amount: Protocol.Uint128;
        /** Who gave the coins. */
        funder: Protocol.Addr;
      }
    | {
        /** The owner asked for funds back. */
        type: "payroll_recalled";
        /** The most that will be set aside. */
        amount: Protocol.Uint128;
        /** The start of the next epoch, from which it can be withdrawn. */
        from_height: number;
      }
    | {
        /** The owner took what a recall had set aside. */
        type: "payroll_withdrawn";
        /** What was paid out. */
        amount: Protocol.Uint128;
        /** Who received the coins. */
        recipient: Protocol.Addr;
      }
    | {
        /** The owner offered ownership, or took the offer back. */
        type: "owner_proposed";
        /** The present owner. */
        owner: Protocol.Addr;
        /** Who may accept. Left out if the offer was taken back. */
        proposed?: Protocol.Addr;
      }
    | {
        /** The proposed owner accepted. */
        type: "owner_changed";
        /** The new owner. */
        owner: Protocol.Addr;
      }
  );

/** An event of a StateValidator contract. */
export type StateValidatorEvent = Emitted &
  (
    | {
        /** The contract trusts another block: the checkpoint, or a header of an `advance`. */
        type: "state_anchored";
        /** The number that routes call it by. The checkpoint is 0. */
        anchor: number;
        /** The block's 32-byte hash. */
        hash: Protocol.HexBinary;
        /** The block's height on the watched chain. */
        height: number;
      }
    | {
        /** Someone showed two conflicting headers. A later conflict at a lower height emits it again. */
        type: "state_frozen";
        /** The watched chain's first height whose header proves nothing. */
        from_height: number;
      }
  );

/** An event of a Protocol contract. */
export type ProtocolEvent = Emitted &
  (
    | {
        /** A node added to its stake. */
        type: "staked";
        /** The coins that were attached. */
        amount: Protocol.Uint128;
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The node's whole stake afterwards. */
        stake: Protocol.Uint128;
      }
    | {
        /** A node took a seat. */
        type: "joined";
        /** The first round in which it is on duty. */
        from_round: number;
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The number of its seat, from 1. */
        seat: number;
      }
    | {
        /** A node gave notice to leave. */
        type: "unstaked";
        /** The height at which its duty ends, and from which it may withdraw. */
        leaves_at_height: number;
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
      }
    | {
        /** A node took its stake and rewards, and is gone. */
        type: "withdrawn";
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The rewards that were paid out. */
        rewards: Protocol.Uint128;
        /** The stake that was paid out. */
        stake: Protocol.Uint128;
      }
    | {
        /** A node took its rewards. */
        type: "claimed";
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The rewards that were paid out. */
        rewards: Protocol.Uint128;
      }
    | {
        /** A node named or removed its signer. */
        type: "signer_set";
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The key that may act for it. Left out if the signer was removed. */
        signer?: Protocol.Addr;
      }
    | {
        /** A node registered an enclave, in place of any earlier one. */
        type: "enclave_registered";
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The Ed25519 key that signs the node's reveals. */
        public_key: Protocol.HexBinary;
      }
    | {
        /** A node committed to a choice. */
        type: "committed";
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The number of the round, from 0. */
        round: number;
      }
    | {
        /** A node opened its commitment. */
        type: "revealed";
        /** Whether the reveal proved an incident. */
        alert: boolean;
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The number of the round, from 0. */
        round: number;
      }
    | {
        /** A node's evidence proved an incident. */
        type: "proven";
        /** The incident's id, as the validator gave it. */
        incident: string;
        /** The node's own address, not its signer's. */
        node: Protocol.Addr;
        /** The number of the round, from 0. */
        round: number;
      }
    | {
        /** The round raised its alert, and subscribers are being called. At most once per round. */
        type: "alerted";
        /** Whether an incident was proven, or the fail-safe went off. */
        cause: Protocol.Cause;
        /** The id of the round's first incident. Left out for missing reveals. */
        incident?: string;
        /** The number of the round, from 0. */
        round: number;
      }
    | {
        /** An alerted round's money moved. The `payoffs` query names the nodes. */
        type: "settled";
        /** How many nodes earned `reward_each`. */
        alerters: number;
        /** What the pool added. */
        bounty: Protocol.Uint128;
        /** The penalties that lockstep's `burn` payout destroyed. */
        burned: Protocol.Uint128;
        /** How many nodes were on duty. */
        members: number;
        /** How many nodes paid the penalty. */
        payers: number;
        /** What one alerter earned. */
        reward_each: Protocol.Uint128;
        /** The number of the round, from 0. */
        round: number;
        /** The sum of the penalties. */
        slashed: Protocol.Uint128;
        /** What no alerter got. */
        to_pool: Protocol.Uint128;
      }
    | {
        /** A subscriber failed, ran out of gas or was not called: it is too new, or the message was sent `without_notices`. `retry_notice` calls it. */
        type: "notice_failed";
        /** The round whose notice is waiting. */
        round: number;
        /** The contract that has yet to take it. */
        subscriber: Protocol.Addr;
      }
    | {
        /** A subscriber is being called again. It succeeded unless `lookout_notice_failed` follows. */
        type: "notice_retried";
        /** The round whose notice is delivered. */
        round: number;
        /** The contract that is called. */
        subscriber: Protocol.Addr;
      }
    | {
        /** The chain refused to burn penalties. They stay in the contract, out of everyone's reach. */
        type: "burn_failed";
        /** What should have been burned. */
        amount: Protocol.Uint128;
      }
    | {
        /** Someone added to the pool. */
        type: "funded";
        /** The coins that were attached. */
        amount: Protocol.Uint128;
        /** What the pool holds afterwards. */
        pool: Protocol.Uint128;
        /** Who gave the coins. */
        sender: Protocol.Addr;
      }
    | {
        /** The owner took from the pool. */
        type: "pool_withdrawn";
        /** What was paid out. */
        amount: Protocol.Uint128;
        /** What the pool holds afterwards. */
        pool: Protocol.Uint128;
        /** Who received the coins. */
        recipient: Protocol.Addr;
      }
    | {
        /** An address was put on the allowlist or taken off it. */
        type: "allowlist_changed";
        /** Whose entry changed. */
        address: Protocol.Addr;
        /** Whether it may now take a seat. */
        allowed: boolean;
      }
    | {
        /** A subscriber was added, or given a new gas limit. */
        type: "subscriber_added";
        /** The most gas that one notice may use. */
        gas_limit: number;
        /** The contract that is called. */
        subscriber: Protocol.Addr;
      }
    | {
        /** A subscriber was removed. */
        type: "subscriber_removed";
        /** The contract that is called no more. */
        subscriber: Protocol.Addr;
      }
    | {
        /** New enclaves start from this block. */
        type: "checkpoint_set";
        /** Its 32-byte hash, as the owner gave it. */
        hash: Protocol.HexBinary;
        /** The block's height on this chain. */
        height: number;
      }
    | {
        /** The owner offered ownership, or took the offer back. */
        type: "owner_proposed";
        /** The present owner. */
        owner: Protocol.Addr;
        /** Who may accept. Left out if the offer was taken back. */
        proposed?: Protocol.Addr;
      }
    | {
        /** The proposed owner accepted. */
        type: "owner_changed";
        /** The new owner. */
        owner: Protocol.Addr;
      }
  );
