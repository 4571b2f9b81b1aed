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
/**
 * What becomes of the penalties in a lockstep round.
 *
 * - `share`: The alerters share them.
 * - `burn`: They are destroyed, and the alerters share only the bounty. Silence then costs about n, not n².
 */
export type Payout = "share" | "burn";
/** The terms that all protocols have. None of them can change. */
export interface Params {
  /** c: what the pool adds to each alerted round, as far as it can. */
  bounty?: Uint128 & string;
  /** The native denomination of stakes, rewards and the pool. */
  denom: string;
  /** The longest that the chain takes for a block, in milliseconds. It turns `notice_blocks` into a time. */
  max_block_time_ms: number;
  /** The size limit of evidence, up to 65,536. */
  max_evidence_bytes?: number;
  /** The number of seats, from 1 to 10,000. */
  max_nodes: number;
  /** How many blocks before a round opens an incident must have begun to count in it. At least 1. */
  notice_blocks: number;
  /** λ: what a silent node pays in an alerted round, and the least stake that keeps it on duty. */
  penalty: Uint128;
  /** How many rounds a node stays on duty after the one in which it unstakes. At least 1. */
  unbonding_rounds: number;
  /** The contract that judges evidence. */
  validator: string;
}
/** Every node may alert in the same short window. */
export interface LockstepRules {
  payout?: Payout & string;
  /** Blocks from the start of one round to the next. */
  period_blocks: number;
  /** Alerts count in this many blocks at the start of each round. */
  window_blocks?: number;
}
/** Every message first settles the rounds that are due. Only `stake` and `fund` take coins. */
export type ExecuteMsg =
  | {
      /** Adds the attached coins to the sender's stake. A sender that is off duty takes a seat from the next round. Sent by anyone, or by an allowlisted address. */
      stake: {};
    }
  | {
      /** Gives notice. The node stays on duty for `unbonding_rounds` after this round. Sent by a node. */
      unstake: {};
    }
  | {
      /** Pays out all stake and rewards, and forgets the node. Sent by a node whose duty has ended. */
      withdraw: {};
    }
  | {
      /** Pays out the rewards. Sent by a node. */
      claim: {};
    }
  | {
      /** Names a key that may alert, commit and reveal for the sender, or with `null` removes it. Sent by a node. */
      set_signer: { signer?: string | null };
    }
  | {
      /** Proves an incident, in lockstep and sequential. Sent by a node or its signer. */
      alert: {
        evidence: Binary;
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
        /** The round's, with the `vrf` order and only there: 80 bytes. */
        vrf_proof?: HexBinary | null;
      };
    }
  | {
      /** Commits to a choice, in commit-reveal. Sent by a node or its signer. */
      commit: {
        /** 32 bytes. */
        commitment: HexBinary;
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
        /** The round committed to, so that a late transaction cannot use up the next one's commit. */
        round: number;
      };
    }
  | {
      /** Opens this round's commitment, in commit-reveal. Sent by a node or its signer. */
      reveal: {
        action: Action;
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
        /** 32 bytes. */
        nonce: HexBinary;
        /** The enclave's, in attested mode and only there: 64 bytes. */
        signature?: HexBinary | null;
      };
    }
  | {
      /** Names the enclave that opens a node's commitments, in attested mode, in place of any earlier one. Sent by a node or its signer, or by anyone for itself before it stakes. */
      register_enclave: {
        /** In the verifier's format, up to 16,384 bytes. */
        attestation: Binary;
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
      };
    }
  | {
      /** Settles what is due, and otherwise changes nothing. Sent by anyone. */
      settle: {};
    }
  | {
      /** Adds the attached coins to the pool that pays the bounty. Sent by anyone. */
      fund: {};
    }
  | {
      /** Calls a subscriber again that failed to take a round's notice. Sent by anyone. */
      retry_notice: { round: number; subscriber: string };
    }
  | {
      /** Takes funds from the pool, short of the bounty of an open round. Sent by the owner. */
      withdraw_pool: {
        amount: Uint128;
        /** Defaults to the owner. */
        recipient?: string | null;
      };
    }
  | {
      /** Changes who may take a seat. Nodes on duty keep theirs. Sent by the owner. */
      update_allowlist: { add?: string[]; remove?: string[] };
    }
  | {
      /** Has a contract notified of alerts, or changes its gas limit. A new subscriber, or a higher limit, takes effect from the next round. Sent by the owner. */
      add_subscriber: { address: string; gas_limit: number };
    }
  | {
      /** Stops notifying a contract. Sent by the owner. */
      remove_subscriber: { address: string };
    }
  | {
      /** Names a later block for new enclaves to start from, in attested mode. Sent by the owner. */
      move_checkpoint: { checkpoint: Checkpoint };
    }
  | {
      /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
      propose_owner: { owner?: string | null };
    }
  | {
      /** Completes a transfer of ownership. Sent by the proposed owner. */
      accept_owner: {};
    }
  | {
      /** Does what `msg` does, but keeps the notices that it raises for `retry_notice`, so that no subscriber can make it fail. Sent by whoever may send `msg`. */
      without_notices: { msg: ExecuteMsg1 };
    };
/**
 * Binary is a wrapper around Vec<u8> to add base64 de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is only needed as serde-json-{core,wasm} has a horrible encoding for Vec<u8>. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type Binary = string;
/**
 * This is a wrapper around Vec<u8> to add hex de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is similar to `cosmwasm_std::Binary` but uses hex. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type HexBinary = string;
/** What a node chooses in a round. */
export type Action = { alert: { evidence: Binary } } | { no_alert: {} };
export type ExecuteMsg1 =
  | { stake: {} }
  | { unstake: {} }
  | { withdraw: {} }
  | { claim: {} }
  | { set_signer: { signer?: string | null } }
  | { alert: { evidence: Binary; node?: string | null; vrf_proof?: HexBinary | null } }
  | { commit: { commitment: HexBinary; node?: string | null; round: number } }
  | { reveal: { action: Action; node?: string | null; nonce: HexBinary; signature?: HexBinary | null } }
  | { register_enclave: { attestation: Binary; node?: string | null } }
  | { settle: {} }
  | { fund: {} }
  | { retry_notice: { round: number; subscriber: string } }
  | { withdraw_pool: { amount: Uint128; recipient?: string | null } }
  | { update_allowlist: { add?: string[]; remove?: string[] } }
  | { add_subscriber: { address: string; gas_limit: number } }
  | { remove_subscriber: { address: string } }
  | { move_checkpoint: { checkpoint: Checkpoint } }
  | { propose_owner: { owner?: string | null } }
  | { accept_owner: {} }
  | { without_notices: { msg: ExecuteMsg1 } };
/** A block that is trusted without proof. An enclave's light client starts from it. */
export interface Checkpoint {
  /** The block's hash: 32 bytes. */
  hash: HexBinary;
  height: number;
}
/** Every query answers as if the rounds that are due had been settled. A page holds 30 items unless `limit` says otherwise, and at most 100. */
export type QueryMsg =
  | {
      /** What was fixed at instantiation. */
      config: {};
    }
  | {
      /** The current round, or round 0 before it opens. */
      round: {};
    }
  | {
      /** Alerts, newest first. */
      alerts: {
        limit?: number | null;
        /** Lists only rounds below this one. */
        start_before?: number | null;
      };
    }
  | {
      /** Who paid and who earned in a round, by seat. Empty until the round is settled. */
      payoffs: {
        limit?: number | null;
        round: number;
        /** Lists only seats above this one. */
        start_after?: number | null;
      };
    }
  | {
      /** One node. */
      node: { address: string };
    }
  | {
      /** Every node that has not withdrawn, by address. */
      nodes: { limit?: number | null; start_after?: string | null };
    }
  | {
      /** The cost of silence, now and after the announced exits, and what it rests on. */
      resistance: {};
    }
  | {
      /** What the contract holds, and for whom. */
      funds: {};
    }
  | {
      /** What this evidence from this node would do, and why not. In commit-reveal's commit window: whether it would count, once committed to and revealed. */
      check_alert: {
        /** The height at which the transaction would land. Defaults to the current height; a transaction sent now lands at a later one. An onset time is still judged from the current block, so an incident right at the cutoff may be accepted here and refused there. */
        at_height?: number | null;
        evidence: Binary;
        node: string;
        /** The round's, with the `vrf` order and only there: 80 bytes. */
        vrf_proof?: HexBinary | null;
      };
    }
  | {
      /** Who holds which slot, in sequential. */
      slots: {
        limit?: number | null;
        /** Lists only this node's slot. */
        node?: string | null;
        /** The current round by default. A later one is worked out from today's roster. */
        round?: number | null;
        /** Lists only slots above this one. */
        start_after?: number | null;
        /** The round's, with the `vrf` order and only there: 80 bytes. */
        vrf_proof?: HexBinary | null;
      };
    }
  | {
      /** A node's latest commitment, in commit-reveal. */
      commitment: { node: string };
    }
  | {
      /** A node's registered enclave, in attested mode. */
      enclave: { node: string };
    }
  | {
      /** The block that an enclave must have started from to register, in attested mode. */
      checkpoint: {};
    }
  | {
      /** The contracts that are notified of alerts. */
      subscribers: {};
    }
  | {
      /** The subscribers that have yet to take a round's notice. */
      undelivered: { round: number };
    }
  | {
      /** Who may take a seat, by address. Empty when entry is open. */
      allowlist: { limit?: number | null; start_after?: string | null };
    }
  | {
      /** The owner, and whom it has offered ownership. */
      ownership: {};
    };
/** Moves any Lookout contract to code of the same name and the same or a later version. */
export interface MigrateMsg {}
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
export interface AlertsResponse {
  alerts: Alert[];
}
export interface Alert {
  cause: Cause;
  /** Where the first proof landed or, for missing reveals, where the reveal window ended. */
  height: number;
  /** The round's first proven incident; `null` for missing reveals. */
  incident?: Incident | null;
  round: number;
  /** `null` while the round is still open. */
  settlement?: Settlement | null;
}
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  onset: Onset;
}
/** `slashed + bounty = reward_each × alerters + burned + to_pool`. */
export interface Settlement {
  /** How many nodes earned `reward_each`. */
  alerters: number;
  bounty: Uint128;
  burned: Uint128;
  /** n: how many nodes were on duty. */
  members: number;
  /** How many nodes paid the penalty. */
  payers: number;
  reward_each: Uint128;
  slashed: Uint128;
  to_pool: Uint128;
}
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
export interface AllowlistResponse {
  addresses: Addr[];
}
export type CheckAlertResponse =
  | {
      /** The alert would count. */
      accepted: { incident: Incident; round: number };
    }
  | {
      /** It would not. Programs read `code`, and people `reason`. */
      refused: { code: RefusalCode; reason: string };
    };
/**
 * - `not_on_duty`: The address has no stake, or is not a member of the round.
 * - `wrong_time`: The height is outside the node's window or slot, or the round has ended.
 * - `repeat`: The node has already alerted or revealed in this round.
 * - `not_committed`: The node has no commitment to reveal.
 * - `bad_vrf_proof`: The order is private, and the round's VRF proof is missing or wrong.
 * - `bad_evidence`: The validator refused the evidence.
 * - `lapsed`: The validator can no longer judge the evidence. Revealing it counts as "no alert".
 * - `too_recent`: The incident is real, but began too late for this round. Revealing it counts as "no alert".
 * - `already_paid`: The incident is real, but paid in an earlier round. Revealing it counts as "no alert".
 * - `validator_failed`: The validator failed, or gave an answer that breaks its interface. Revealing the evidence counts as "no alert".
 */
export type RefusalCode =
  | "evidence_too_large"
  | "not_on_duty"
  | "wrong_time"
  | "repeat"
  | "not_committed"
  | "bad_vrf_proof"
  | "bad_evidence"
  | "lapsed"
  | "too_recent"
  | "already_paid"
  | "validator_failed";
export interface CheckpointResponse {
  checkpoint: Checkpoint;
}
export interface CommitmentResponse {
  commitment?: PublishedCommitment | null;
}
export interface PublishedCommitment {
  commitment: HexBinary;
  /** The block that stored it. */
  height: number;
  revealed: boolean;
  round: number;
}
/** Which protocol a contract runs, with its rules. */
export type Rules =
  { lockstep: LockstepRules } | { sequential: SequentialRules } | { commit_reveal: CommitRevealRules };
/**
 * How a sequential round's members, numbered by seat, are assigned to slots.
 *
 * - `lexicographic`: Round 0 is seat order, and each round is the next permutation of the last. With many nodes the early slots never change hands.
 * - `rotating`: Round r starts at member r mod n, so everyone holds every slot equally often.
 */
export type Order =
  | "lexicographic"
  | "rotating"
  | {
      /** A fresh shuffle in each round, which only those who hold the secret key can work out. */
      vrf: {
        /** Of ECVRF-EDWARDS25519-SHA512-TAI: 32 bytes. */
        public_key: HexBinary;
      };
    };
export interface ConfigResponse {
  /** Whether only allowlisted addresses may take a seat. */
  allowlisted: boolean;
  params: Params;
  period_blocks: number;
  rules: Rules;
  /** Round r starts at `start_height + r × period_blocks`. */
  start_height: number;
}
/** Nodes take turns. A round has `max_nodes` slots. */
export interface SequentialRules {
  order: Order;
  /** The length of one slot. */
  slot_blocks: number;
}
/** Every node commits to a choice, then reveals it. */
export interface CommitRevealRules {
  /** Makes every node keep its choice in an enclave. Leave it out for plain commit-reveal. */
  attested?: AttestedRules | null;
  /** Commits count in this many blocks at the start of each round. */
  commit_blocks: number;
  /** Blocks from the start of one round to the next. At least both windows together. */
  period_blocks: number;
  /** Reveals count in this many blocks after that. At least `commit_blocks` + 3. */
  reveal_blocks: number;
  /** Whether absent nodes pay the penalty to the pool when nobody proves an incident. */
  slash_absent?: boolean;
}
/** Attested mode: the paper's protocol with trusted hardware. */
export interface AttestedRules {
  /** The first checkpoint. The `checkpoint` query gives the current one. */
  checkpoint: Checkpoint;
  /** How long an enclave may rely on a block's validators, from an hour to a year. Keep it well below the chain's unbonding time. */
  trusting_period_seconds: number;
  /** The contract that checks attestations. */
  verifier: string;
}
export interface EnclaveResponse {
  /** `null` if the node has registered none. */
  enclave?: Enclave | null;
}
export interface Enclave {
  /** The block that it started from. If that is not a real one, the enclave can open early. */
  checkpoint: Checkpoint;
  /** The block that registered it. */
  height: number;
  /** The Ed25519 key that signs the node's reveals. */
  public_key: HexBinary;
}
/** The contract's balance is `staked + rewards + pool + burn_due`, plus any coins that were sent to it directly or that the chain refused to burn. */
export interface FundsResponse {
  /** Penalties that the next message will burn. */
  burn_due: Uint128;
  pool: Uint128;
  /** The part of the pool that the owner cannot withdraw, because an open round may earn it. */
  promised: Uint128;
  /** Earned and not yet claimed. */
  rewards: Uint128;
  staked: Uint128;
}
/**
 * - `joining`: On duty from the next round.
 * - `leaving`: Has given notice, and can be slashed until `leaves_at_height`.
 * - `off_duty`: Has served its notice, or its stake no longer covers a penalty. It may withdraw or stake again.
 */
export type NodeStatus = "on_duty" | "joining" | "leaving" | "off_duty";
export interface NodeResponse {
  /** `null` if the address never staked, or has withdrawn. */
  node?: Node | null;
}
export interface Node {
  address: Addr;
  /** For a node that is leaving: the height at which its duty ends. */
  leaves_at_height?: number | null;
  /** How many whole penalties the stake covers. */
  penalties_left: number;
  /** What `claim` would pay. */
  rewards: Uint128;
  /** From 1; `null` once off duty. */
  seat?: number | null;
  signer?: Addr | null;
  stake: Uint128;
  status: NodeStatus;
}
export interface NodesResponse {
  nodes: Node[];
}
export interface OwnershipResponse {
  owner: Addr;
  proposed?: Addr | null;
}
/**
 * An implementation of i256 that is using strings for JSON encoding/decoding, such that the full i256 range can be used for clients that convert JSON numbers to floats, like JavaScript and jq.
 *
 * # Examples
 *
 * Use `new` to create instances out of i128, `from` for other primitive uint/int types or `from_be_bytes` to provide big endian bytes:
 *
 * ``` # use cosmwasm_std::Int256; let a = Int256::new(258i128); let b = Int256::from(258u16); let c = Int256::from_be_bytes([ 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 0u8, 1u8, 2u8, ]); assert_eq!(a, b); assert_eq!(a, c); ```
 */
export type Int256 = string;
export interface PayoffsResponse {
  payoffs: Payoff[];
}
export interface Payoff {
  /** The reward of an alerter, which may be zero, or the penalty as a negative amount. */
  amount: Int256;
  /** Who held the seat in that round. */
  node: Addr;
  seat: number;
}
/** The cost of silence, and what it rests on. */
export interface ResistanceResponse {
  /** Once every node that has staked is on duty and every node that gave notice has left. */
  after_exits: Resistance;
  /** Whether the figures are the price of a known attack, which a cheaper one may beat, rather than a proven floor. */
  at_most: boolean;
  /** The bounty in these figures: the configured one, or what is left of the pool. */
  bounty: Uint128;
  /** Sentences for people: why the figures are "at most", or else what they assume. Only a contract of version 0.1.0 gives none. */
  caveats?: string[];
  /** For the round that is open, or else the next one. */
  now: Resistance;
}
export interface Resistance {
  /** What a briber must pay for no node to alert on one incident, however many rounds it lasts. */
  cost_of_silence: Uint128;
  nodes: number;
}
/**
 * - `pending`: Round 0 has not opened.
 * - `alert`: Alerts count: from every member in lockstep, from the slot's member in sequential.
 * - `commit`: Commits count.
 * - `reveal`: Reveals count.
 * - `closed`: Nothing counts until the next round.
 */
export type Phase = "pending" | "alert" | "commit" | "reveal" | "closed";
export interface RoundResponse {
  /** Whether the round has raised an alert. */
  alerted: boolean;
  /** The height that this answer is for. */
  height: number;
  /** n: how many nodes are on duty in this round. */
  members: number;
  phase: Phase;
  round: number;
  /** Every height of the round. */
  span: Window;
  /** The round's phases in order, with their heights. */
  windows: PhaseWindow[];
}
/** The heights from `start` up to, and not including, `end`. */
export interface Window {
  end: number;
  start: number;
}
export interface PhaseWindow {
  phase: Phase;
  window: Window;
}
export interface SlotsResponse {
  round: number;
  slots: Slot[];
}
export interface Slot {
  node: Addr;
  seat: number;
  /** From 1. */
  slot: number;
  window: Window;
}
export interface SubscribersResponse {
  subscribers: Subscriber[];
}
export interface Subscriber {
  address: Addr;
  /** The limit until that round opens. `null` for a new subscriber, whose notices then wait for `retry_notice`. */
  earlier_gas_limit?: number | null;
  /** The first round in which `gas_limit` applies. */
  from_round: number;
  gas_limit: number;
}
export interface UndeliveredResponse {
  subscribers: Addr[];
}
