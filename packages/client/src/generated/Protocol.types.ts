// Generated from schema/ by `npm run generate`. Do not edit.

/** An unsigned 128-bit integer, in a decimal string. Coins are counted in their base unit. */
export type Uint128 = string;
/**
 * What becomes of the penalties in a lockstep round.
 *
 * - `share`: The alerters share them equally, with the bounty. What does not divide goes to the pool.
 * - `burn`: They are destroyed, and the alerters share only the bounty. Silence then costs about n, not n².
 */
export type Payout = "share" | "burn";
/** The terms that all protocols have. None of them can change. */
export interface Params {
  /** c: what the pool adds to each alerted round, as far as it can. Defaults to 0. */
  bounty?: Uint128 & string;
  /** The native denomination of stakes, rewards and the pool. Amounts are in it, and other coins are refused. */
  denom: string;
  /** The longest that the chain takes for a block, in milliseconds. It turns `notice_blocks` into a time, for an onset that is a time. At least 1. */
  max_block_time_ms: number;
  /** The most bytes that evidence may have, before base64. From 1 to 65,536; defaults to 4,096. */
  max_evidence_bytes?: number;
  /** The number of seats, and so the most nodes on duty at once. From 1 to 10,000. */
  max_nodes: number;
  /** How many blocks before a round opens an incident must have begun to count in it. At least 1. */
  notice_blocks: number;
  /** λ: what a silent node pays in an alerted round, and the least stake that keeps it on duty. Above 0. */
  penalty: Uint128;
  /** How many rounds a node stays on duty after the one in which it unstakes. At least 1. */
  unbonding_rounds: number;
  /** The address of the contract that judges evidence. It must exist already. */
  validator: string;
}
/** Every node may alert in the same short window. */
export interface LockstepRules {
  /** What becomes of the penalties. Defaults to `share`. */
  payout?: Payout & string;
  /** Blocks from the start of one round to the next. At least 1. */
  period_blocks: number;
  /** Alerts count in this many blocks at the start of each round. From 1, the default, to `period_blocks`. With more than 1, nodes can copy each other's alerts, and the cost of silence is marked "at most". */
  window_blocks?: number;
}
/** What can be sent to a protocol. Each of the three refuses the messages that belong to another. Every message first settles the rounds that are due. Only `stake` and `fund` take coins. */
export type ExecuteMsg =
  | {
      /** Adds the attached coins to the sender's stake, which must then cover from 1 to 4,294,967,295 penalties. A sender that is off duty takes the lowest free seat, or the one that it still has, from the next round. A top-up does not cancel a notice to leave. Sent by anyone, or by an allowlisted address; in attested mode, after `register_enclave`. */
      stake: {};
    }
  | {
      /** Gives notice to leave. The node stays on duty, and can be slashed, for `unbonding_rounds` after this round. Then it may `withdraw`. Sent by a node. */
      unstake: {};
    }
  | {
      /** Pays out all stake and rewards, and forgets the node. Sent by a node whose duty has ended. */
      withdraw: {};
    }
  | {
      /** Pays out the sender's rewards, and leaves its stake. Refused if there are none. Sent by a node. */
      claim: {};
    }
  | {
      /** Names a key that may alert, commit, reveal and register an enclave for the sender, and cannot move its funds. Sent by a node. */
      set_signer: {
        /** The key's address, in place of any earlier one. `null` removes the signer. */
        signer?: string | null;
      };
    }
  | {
      /** Proves an incident, in lockstep's window or in the node's own sequential slot. The `check_alert` query tells beforehand whether it would count. Sent by a node on duty or its signer, once in a round. */
      alert: {
        /** What the validator is to judge, in that validator's format. At most `max_evidence_bytes`. */
        evidence: Binary;
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
        /** The 80-byte proof of this round's order. The `vrf` order needs it, and sequential's other orders refuse it. */
        vrf_proof?: HexBinary | null;
      };
    }
  | {
      /** Commits to a choice without showing it, in commit-reveal's commit window. Sent by a node on duty or its signer, once in every round. */
      commit: {
        /** The 32-byte SHA-256 hash that binds the choice and a secret nonce to this chain, contract, round and node. docs/api.md has its format. */
        commitment: HexBinary;
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
        /** The current round's number, so that a late transaction cannot use up the next round's commit. */
        round: number;
      };
    }
  | {
      /** Opens this round's commitment, in commit-reveal's reveal window. Sent by a node on duty or its signer. */
      reveal: {
        /** The choice that the node committed to. */
        action: Action;
        /** The node that a signer acts for. Defaults to the sender. */
        node?: string | null;
        /** The 32 secret bytes in the commitment. In attested mode the first 8 are the big-endian height at which the enclave sealed it, which may be at most `notice_blocks` before the round opened. */
        nonce: HexBinary;
        /** In attested mode and only there: the enclave's 64-byte Ed25519 signature. It is over the hash of `lookout/reveal/v1`, the commitment and `commit_blocks` (4 big-endian bytes), hashed as a commitment's fields are. */
        signature?: HexBinary | null;
      };
    }
  | {
      /** Names the enclave that opens a node's commitments, in attested mode, in place of any earlier one. Sent by a node or its signer, or by anyone for itself before it stakes. */
      register_enclave: {
        /** The enclave's attestation document, in the verifier's format and of up to 16,384 bytes. It must be for this chain, contract and node, and for the current checkpoint. */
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
      /** Delivers a notice that a subscriber failed to take, or that was held back. Sent by anyone. */
      retry_notice: {
        /** The round whose alert the notice tells of. */
        round: number;
        /** The contract to call. The `undelivered` query must list it for that round. */
        subscriber: string;
      };
    }
  | {
      /** Takes funds from the pool, short of the bounty of an open round. Sent by the owner. */
      withdraw_pool: {
        /** How much to take. Above 0, and at most `pool` less `promised` in the `funds` query. */
        amount: Uint128;
        /** Who receives the coins. Defaults to the owner. */
        recipient?: string | null;
      };
    }
  | {
      /** Changes who may take a seat, by up to 100 addresses. Nodes on duty keep their seats. Refused if entry is open. Sent by the owner. */
      update_allowlist: {
        /** Addresses that may take a seat from now on. Defaults to none. */
        add?: string[];
        /** Addresses that no longer may. None of them may be in `add` too. Defaults to none. */
        remove?: string[];
      };
    }
  | {
      /** Has a contract notified of alerts, or changes its gas limit. A new subscriber, or a higher limit, takes effect from the next round. Sent by the owner. */
      add_subscriber: {
        /** A contract that takes the `lookout_alert` message. There can be 8 subscribers. */
        address: string;
        /** The most gas that one notice may use. At least 1, and all subscribers' limits add up to at most 3,000,000. */
        gas_limit: number;
      };
    }
  | {
      /** Stops notifying a contract. Sent by the owner. */
      remove_subscriber: {
        /** A contract that the `subscribers` query lists. */
        address: string;
      };
    }
  | {
      /** Names a later block for new enclaves to start from, in attested mode. Registered enclaves are not affected. Sent by the owner, who must do so within each trusting period. */
      move_checkpoint: {
        /** A block after the current checkpoint, and not in the future. The contract cannot check its hash. */
        checkpoint: Checkpoint;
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
    }
  | {
      /** Does what `msg` does, but keeps the notices that it raises for `retry_notice`, so that no subscriber can make it fail. Sent by whoever may send `msg`. Version 0.1.0 lacks it. */
      without_notices: {
        /** Any other message, with the coins that it takes. A `retry_notice` here still calls the subscriber that it names. */
        msg: ExecuteMsg1;
      };
    };
/** Bytes, in base64. */
export type Binary = string;
/** Bytes, in hex without `0x`. */
export type HexBinary = string;
/** What a node chooses in a round. */
export type Action =
  | {
      /** The node says that there is an incident. */
      alert: {
        /** What the validator is to judge, in that validator's format. At most `max_evidence_bytes`. */
        evidence: Binary;
      };
    }
  | {
      /** The node sees no incident. It pays the penalty if another node proves one. */
      no_alert: {};
    };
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
  /** The block's height on the protocol's own chain, from 1. */
  height: number;
}
/** What can be asked of a protocol. Each of the three refuses the queries that belong to another. Every query answers as if the rounds that are due had been settled. */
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
      /** The rounds that raised an alert, newest first. */
      alerts: {
        /** The most alerts to list: 30 by default, and never over 100. */
        limit?: number | null;
        /** Lists only rounds below this one. Give the last round of one page to get the next. */
        start_before?: number | null;
      };
    }
  | {
      /** Who paid and who earned in a round, by seat. Empty until the round is settled. */
      payoffs: {
        /** The most payoffs to list: 30 by default, and never over 100. */
        limit?: number | null;
        /** A round that the `alerts` query lists. Any other gives an empty list. */
        round: number;
        /** Lists only seats above this one. */
        start_after?: number | null;
      };
    }
  | {
      /** One node's status, stake and rewards. */
      node: {
        /** The node's own address, not its signer's. */
        address: string;
      };
    }
  | {
      /** Every node that has not withdrawn, by address. */
      nodes: {
        /** The most nodes to list: 30 by default, and never over 100. */
        limit?: number | null;
        /** Lists only addresses above this one. Give the last address of one page to get the next. */
        start_after?: string | null;
      };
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
      /** Whether this evidence from this node would count, and if not, why. In commit-reveal's commit window: whether it would count, once committed to and revealed. */
      check_alert: {
        /** The height at which the transaction would land. Defaults to the current height; a transaction sent now lands at a later one. An onset time is still judged from the current block, so an incident right at the cutoff may be accepted here and refused there. */
        at_height?: number | null;
        /** What the node would send, in the validator's format. */
        evidence: Binary;
        /** The address of the node that would alert, not its signer's. */
        node: string;
        /** The 80-byte proof of the round's order, as `alert` would carry it. It shows that order to the endpoint. */
        vrf_proof?: HexBinary | null;
      };
    }
  | {
      /** Who holds which slot, in sequential. */
      slots: {
        /** The most slots to list: 30 by default, and never over 100. */
        limit?: number | null;
        /** Lists only this node's slot. */
        node?: string | null;
        /** The current round by default. A later one is worked out from today's roster. A past one is refused. */
        round?: number | null;
        /** Lists only slots above this one. */
        start_after?: number | null;
        /** The 80-byte proof of that round's order. The `vrf` order needs it, and the other orders refuse it. It shows the order to the endpoint. */
        vrf_proof?: HexBinary | null;
      };
    }
  | {
      /** A node's latest commitment, in commit-reveal. */
      commitment: {
        /** The node's own address, not its signer's. */
        node: string;
      };
    }
  | {
      /** A node's registered enclave, in attested mode. */
      enclave: {
        /** The node's own address, not its signer's. It need not have staked yet. */
        node: string;
      };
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
      undelivered: {
        /** A round that the `alerts` query lists. Any other gives an empty list. */
        round: number;
      };
    }
  | {
      /** Who may take a seat, by address. Empty when entry is open. */
      allowlist: {
        /** The most addresses to list: 30 by default, and never over 100. */
        limit?: number | null;
        /** Lists only addresses above this one. Give the last address of one page to get the next. */
        start_after?: string | null;
      };
    }
  | {
      /** The owner, and whom it has offered ownership. */
      ownership: {};
    };
/** Moves any Lookout contract to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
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
/** A page of the rounds that raised an alert. */
export interface AlertsResponse {
  /** Newest first. Empty past the last page. */
  alerts: Alert[];
}
/** The one alert that a round raised. */
export interface Alert {
  /** Whether an incident was proven, or the fail-safe went off. */
  cause: Cause;
  /** The block in which the first proof landed or, for missing reveals, at which the reveal window ended. */
  height: number;
  /** The round's first proven incident; `null` for missing reveals. */
  incident?: Incident | null;
  /** The number of the round that raised it. */
  round: number;
  /** The money that moved; `null` while the round is still open. */
  settlement?: Settlement | null;
}
/** Something that went wrong, as a validator names and dates it. */
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  /** When every node could first have proven it. It counts only in rounds that open at least `notice_blocks` later. */
  onset: Onset;
}
/**
 * The money that an alerted round moved.
 *
 * `slashed + bounty` equals `reward_each × alerters + burned + to_pool`.
 */
export interface Settlement {
  /** How many nodes earned `reward_each`. */
  alerters: number;
  /** What the pool added: the configured bounty, or what was left. The fail-safe gets none. */
  bounty: Uint128;
  /** The penalties that were destroyed, under lockstep's `burn` payout. Otherwise 0. */
  burned: Uint128;
  /** n: how many nodes were on duty. */
  members: number;
  /** How many nodes paid the penalty. */
  payers: number;
  /** What one alerter earned, rounded down. */
  reward_each: Uint128;
  /** The sum of the penalties that were paid. */
  slashed: Uint128;
  /** What no alerter got: the remainder of the division, or the penalties of `slash_absent`. */
  to_pool: Uint128;
}
/** An account's or a contract's address, in bech32. */
export type Addr = string;
/** A page of the allowlist. */
export interface AllowlistResponse {
  /** Who may take a seat, in ascending order. Empty when entry is open, or past the last page. */
  addresses: Addr[];
}
/** Whether an alert would count. */
export type CheckAlertResponse =
  | {
      /** The alert would count. */
      accepted: {
        /** What the validator says that the evidence proves. */
        incident: Incident;
        /** The round that it would count in. */
        round: number;
      };
    }
  | {
      /** The alert would not count. */
      refused: {
        /** The cause, for programs. */
        code: RefusalCode;
        /** The cause, as a sentence for people. It may change, and may hold the validator's text. */
        reason: string;
      };
    };
/**
 * Why an alert would not count.
 *
 * - `not_on_duty`: The address has no stake, or is not a member of the round.
 * - `wrong_time`: The height is outside the node's window or slot, or the round has ended.
 * - `repeat`: The node has already alerted or revealed in this round.
 * - `not_committed`: The node has no commitment to reveal.
 * - `bad_vrf_proof`: The order is private, and the round's VRF proof is missing or wrong.
 * - `evidence_too_large`: The evidence has more than `max_evidence_bytes`.
 * - `bad_evidence`: The validator refused the evidence.
 * - `lapsed`: The validator can no longer judge the evidence. Revealing it counts as "no alert".
 * - `too_recent`: The incident is real, but began too late for this round. Revealing it counts as "no alert".
 * - `already_paid`: The incident is real, but paid in an earlier round. Revealing it counts as "no alert".
 * - `validator_failed`: The validator failed, or gave an answer that breaks its interface. Revealing the evidence counts as "no alert".
 */
export type RefusalCode =
  | "not_on_duty"
  | "wrong_time"
  | "repeat"
  | "not_committed"
  | "bad_vrf_proof"
  | "evidence_too_large"
  | "bad_evidence"
  | "lapsed"
  | "too_recent"
  | "already_paid"
  | "validator_failed";
/** Where new enclaves must start from. */
export interface CheckpointResponse {
  /** The block that the owner last named. Compare its hash with the chain's, as the contract cannot. */
  checkpoint: Checkpoint;
}
/** A node's latest commitment. */
export interface CommitmentResponse {
  /** It may be from an earlier round; `null` if the node has never committed. */
  commitment?: PublishedCommitment | null;
}
/** A commitment as the contract keeps it. */
export interface PublishedCommitment {
  /** The 32-byte hash that the node sent. */
  commitment: HexBinary;
  /** The height of the block that stored it. */
  height: number;
  /** Whether the node has opened it. */
  revealed: boolean;
  /** The round that it was made for. */
  round: number;
}
/** Which protocol a contract runs, with its rules. */
export type Rules =
  | {
      /** Every node may alert in the same short window. */
      lockstep: LockstepRules;
    }
  | {
      /** Nodes take turns, and the first alert ends the round. */
      sequential: SequentialRules;
    }
  | {
      /** Every node commits to a choice in each round, and then reveals it. */
      commit_reveal: CommitRevealRules;
    };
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
        /** The 32 bytes of an ECVRF-EDWARDS25519-SHA512-TAI key, as `lookout keys new-vrf` prints it. Every node needs the secret key, which cannot be replaced. */
        public_key: HexBinary;
      };
    };
/** What was fixed when the protocol was instantiated. */
export interface ConfigResponse {
  /** Whether only allowlisted addresses may take a seat. */
  allowlisted: boolean;
  /** The money, the validator and the timing, with every default filled in. */
  params: Params;
  /** Blocks from the start of one round to the next. A sequential round has `max_nodes` slots of `slot_blocks`. */
  period_blocks: number;
  /** Which of the three protocols this is, and when its nodes may act. */
  rules: Rules;
  /** Round r starts at `start_height + r × period_blocks`. */
  start_height: number;
}
/** Nodes take turns. A round has `max_nodes` slots. */
export interface SequentialRules {
  /** Who takes which turn in each round. */
  order: Order;
  /** How many blocks each node's turn lasts. At least 1. */
  slot_blocks: number;
}
/** Every node commits to a choice, then reveals it. */
export interface CommitRevealRules {
  /** Makes every node keep its choice in an enclave. Leave it out for plain commit-reveal. */
  attested?: AttestedRules | null;
  /** Commits count in this many blocks at the start of each round. At least 1. */
  commit_blocks: number;
  /** Blocks from the start of one round to the next. At least both windows together. */
  period_blocks: number;
  /** Reveals count in this many blocks after that. At least `commit_blocks` + 3. */
  reveal_blocks: number;
  /** Whether absent nodes pay the penalty to the pool when nobody proves an incident. A node is absent if it does not commit, does not reveal, or committed to evidence that the validator refuses. Defaults to `false`. */
  slash_absent?: boolean;
}
/** Attested mode, in which each node's enclave keeps it from proving its choice to a briber early. */
export interface AttestedRules {
  /** The first block for enclaves to start from, which must not be in the future. The `checkpoint` query gives the current one. */
  checkpoint: Checkpoint;
  /** How long an enclave may rely on a block's validators, from an hour to a year. Keep it well below the chain's unbonding time. */
  trusting_period_seconds: number;
  /** The address of the contract that checks attestations, such as a `nitro-verifier`. It must answer at instantiation. */
  verifier: string;
}
/** The trusted hardware that one node uses, in attested mode. */
export interface EnclaveResponse {
  /** The latest that it registered; `null` if it has registered none. */
  enclave?: Enclave | null;
}
/** Trusted hardware that keeps a node's commitment shut until the commit window is over. */
export interface Enclave {
  /** The block that it started from. If that is not a real one, the enclave can open early. */
  checkpoint: Checkpoint;
  /** The height of the block that registered it. */
  height: number;
  /** The Ed25519 key that signs the node's reveals. */
  public_key: HexBinary;
}
/**
 * What the contract holds, and for whom.
 *
 * Its balance is `staked + rewards + pool + burn_due`, plus any coins that were sent to it directly or that the chain refused to burn.
 */
export interface FundsResponse {
  /** Penalties that the next message will burn. */
  burn_due: Uint128;
  /** What pays the bounty. Anyone may add to it, and the owner may take all but `promised`. */
  pool: Uint128;
  /** The part of the pool that the owner cannot withdraw, because an open round may earn it. */
  promised: Uint128;
  /** What nodes have earned and not yet claimed. */
  rewards: Uint128;
  /** The sum of all nodes' stakes, on duty or not. */
  staked: Uint128;
}
/**
 * Where a node is between staking and withdrawing.
 *
 * - `joining`: On duty from the next round.
 * - `on_duty`: A member of the current round, which has given no notice to leave.
 * - `leaving`: Has given notice, and can be slashed until `leaves_at_height`.
 * - `off_duty`: Has served its notice, or its stake no longer covers a penalty. It may withdraw or stake again.
 */
export type NodeStatus = "joining" | "on_duty" | "leaving" | "off_duty";
/** One address's standing as a node, if it is one. */
export interface NodeResponse {
  /** Its standing; `null` if the address never staked, or has withdrawn. */
  node?: Node | null;
}
/** An address that has staked, and has not withdrawn. */
export interface Node {
  /** The account that staked, and that is paid. */
  address: Addr;
  /** The height at which its duty ends; `null` unless it is leaving. */
  leaves_at_height?: number | null;
  /** How many whole penalties the stake covers. */
  penalties_left: number;
  /** What `claim` would pay. */
  rewards: Uint128;
  /** The number of its seat, from 1; `null` once off duty. */
  seat?: number | null;
  /** The key that may act for it; `null` if it has named none. */
  signer?: Addr | null;
  /** What it has staked, less the penalties that it has paid. Rewards are apart from it. */
  stake: Uint128;
  /** Whether it is on duty, and so can earn and be slashed. */
  status: NodeStatus;
}
/** A page of the nodes that have not withdrawn. */
export interface NodesResponse {
  /** By address, whether on duty or not. Empty past the last page. */
  nodes: Node[];
}
/** Who owns a contract. That is apart from its migration admin, which the chain keeps. */
export interface OwnershipResponse {
  /** Who may send the owner's messages. */
  owner: Addr;
  /** Who may send `accept_owner`; `null` if no offer stands. */
  proposed?: Addr | null;
}
/** A signed 256-bit integer, in a decimal string. */
export type Int256 = string;
/** A page of who paid and who earned in one round. */
export interface PayoffsResponse {
  /** By seat. A node that neither alerted nor paid is left out. */
  payoffs: Payoff[];
}
/** What one node gained or lost in a round. */
export interface Payoff {
  /** The reward of an alerter, which may be zero, or the penalty as a negative amount. */
  amount: Int256;
  /** Who held the seat in that round. */
  node: Addr;
  /** The seat's number, from 1. Give the last as `start_after` to get the next page. */
  seat: number;
}
/** The cost of silence, which is what a briber must pay to keep one incident from being alerted, and what that figure rests on. */
export interface ResistanceResponse {
  /** Once every node that has staked is on duty and every node that gave notice has left. */
  after_exits: Resistance;
  /** Whether the figures are the price of a known attack, which a cheaper one may beat, rather than a proven floor. */
  at_most: boolean;
  /** The bounty in these figures: the configured one, or what is left of the pool. */
  bounty: Uint128;
  /** Sentences for people, which may change: why the figures are "at most", or else what they assume. Only a contract of version 0.1.0 gives none. */
  caveats?: string[];
  /** For the round that is open, or else the next one. */
  now: Resistance;
}
/** The cost of silence with one set of nodes. */
export interface Resistance {
  /** What a briber must pay for no node to alert on one incident, however many rounds it lasts. */
  cost_of_silence: Uint128;
  /** How many nodes the figure counts. It assumes that they are independent. */
  nodes: number;
}
/**
 * A part of a round, named for what counts in it.
 *
 * - `pending`: Round 0 has not opened.
 * - `alert`: Alerts count: from every member in lockstep, from the slot's member in sequential.
 * - `commit`: Nodes commit to their choices, in commit-reveal.
 * - `reveal`: Nodes open their commitments, in commit-reveal.
 * - `closed`: Nothing counts until the next round.
 */
export type Phase = "pending" | "alert" | "commit" | "reveal" | "closed";
/** Where the current round stands. */
export interface RoundResponse {
  /** Whether the round has raised an alert. */
  alerted: boolean;
  /** The height that this answer is for. */
  height: number;
  /** n: how many nodes are on duty in this round. */
  members: number;
  /** What counts at `height`. */
  phase: Phase;
  /** The round's number, counted from 0. */
  round: number;
  /** Every height of the round. */
  span: Window;
  /** The round's phases in order, with their heights. */
  windows: PhaseWindow[];
}
/** The heights from `start` up to, and not including, `end`. */
export interface Window {
  /** The first height that is past it. */
  end: number;
  /** The first height that is inside. */
  start: number;
}
/** When one phase of a round runs. */
export interface PhaseWindow {
  /** `alert`, `commit` or `reveal`: the phases in which nodes act. */
  phase: Phase;
  /** Its heights. In sequential they span the slots that have a member. */
  window: Window;
}
/** A page of a sequential round's turns. */
export interface SlotsResponse {
  /** The round that was asked about, or else the current one. */
  round: number;
  /** In the order in which they come. Those without a member are left out. */
  slots: Slot[];
}
/** One node's turn to alert. */
export interface Slot {
  /** The only node that may alert in it. */
  node: Addr;
  /** The number of the node's seat, from 1. */
  seat: number;
  /** Its place in the round, from 1. An alert in it slashes the nodes of all earlier slots. */
  slot: number;
  /** The heights at which its alert counts. */
  window: Window;
}
/** The contracts that are told of alerts. */
export interface SubscribersResponse {
  /** Up to 8, in the order in which they are called. */
  subscribers: Subscriber[];
}
/** A contract that is sent `lookout_alert` when a round raises an alert. */
export interface Subscriber {
  /** The contract that is called. */
  address: Addr;
  /** The limit until that round opens. `null` for a new subscriber, whose notices then wait for `retry_notice`. */
  earlier_gas_limit?: number | null;
  /** The first round in which `gas_limit` applies. */
  from_round: number;
  /** The most gas that one notice may use. A call that needs more fails, and waits for `retry_notice`. */
  gas_limit: number;
}
/** The notices of one round that wait for `retry_notice`. */
export interface UndeliveredResponse {
  /** The contracts that have yet to take it. One that has been removed stays listed, and cannot be called. */
  subscribers: Addr[];
}
