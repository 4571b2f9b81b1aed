//! What is fixed when a protocol is instantiated.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Uint128};

use crate::enclave::Checkpoint;
use crate::limits::DEFAULT_EVIDENCE_BYTES;

/// Instantiates a protocol. `R` is [`LockstepRules`], [`SequentialRules`] or [`CommitRevealRules`].
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[schemars(rename = "InstantiateMsg")]
pub struct InstantiateMsg<R> {
    /// Manages the allowlist, the subscribers and the pool. Defaults to the sender.
    pub owner: Option<String>,
    /// Who may stake. Leave it out for open entry; the choice between the two is final.
    pub allowlist: Option<Vec<String>>,
    /// The first height of round 0. Defaults to the next block.
    pub start_height: Option<u64>,
    pub params: Params,
    pub rules: R,
}

/// The terms that all protocols have. None of them can change.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct Params {
    /// The native denomination of stakes, rewards and the pool.
    pub denom: String,
    /// λ: what a silent node pays in an alerted round, and the least stake that keeps it on duty.
    pub penalty: Uint128,
    /// c: what the pool adds to each alerted round, as far as it can.
    #[serde(default)]
    pub bounty: Uint128,
    /// The contract that judges evidence.
    pub validator: String,
    /// The number of seats, from 1 to 10,000.
    pub max_nodes: u32,
    /// How many rounds a node stays on duty after the one in which it unstakes. At least 1.
    pub unbonding_rounds: u32,
    /// How many blocks before a round opens an incident must have begun to count in it. At least 1.
    pub notice_blocks: u32,
    /// The longest that the chain takes for a block, in milliseconds. It turns `notice_blocks` into
    /// a time.
    pub max_block_time_ms: u32,
    /// The size limit of evidence, up to 65,536.
    #[serde(default = "default_evidence_bytes")]
    pub max_evidence_bytes: u32,
}

fn default_evidence_bytes() -> u32 {
    DEFAULT_EVIDENCE_BYTES
}

/// Every node may alert in the same short window.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct LockstepRules {
    /// Blocks from the start of one round to the next.
    pub period_blocks: u32,
    /// Alerts count in this many blocks at the start of each round.
    #[serde(default = "one_block")]
    pub window_blocks: u32,
    #[serde(default)]
    pub payout: Payout,
}

fn one_block() -> u32 {
    1
}

/// What becomes of the penalties in a lockstep round.
#[cw_serde]
#[derive(Copy, Default, Eq)]
pub enum Payout {
    /// The alerters share them.
    #[default]
    Share,
    /// They are destroyed, and the alerters share only the bounty. Silence then costs about n, not n².
    Burn,
}

/// Nodes take turns. A round has `max_nodes` slots.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct SequentialRules {
    /// The length of one slot.
    pub slot_blocks: u32,
    pub order: Order,
}

/// How a sequential round's members, numbered by seat, are assigned to slots.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum Order {
    /// Round 0 is seat order, and each round is the next permutation of the last. With many nodes
    /// the early slots never change hands.
    Lexicographic,
    /// Round r starts at member r mod n, so everyone holds every slot equally often.
    Rotating,
    /// A fresh shuffle in each round, which only those who hold the secret key can work out.
    Vrf {
        /// Of ECVRF-EDWARDS25519-SHA512-TAI: 32 bytes.
        public_key: HexBinary,
    },
}

/// Every node commits to a choice, then reveals it.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct CommitRevealRules {
    /// Blocks from the start of one round to the next. At least both windows together.
    pub period_blocks: u32,
    /// Commits count in this many blocks at the start of each round.
    pub commit_blocks: u32,
    /// Reveals count in this many blocks after that. At least `commit_blocks` + 3.
    pub reveal_blocks: u32,
    /// Whether absent nodes pay the penalty to the pool when nobody proves an incident.
    #[serde(default)]
    pub slash_absent: bool,
    /// Makes every node keep its choice in an enclave. Leave it out for plain commit-reveal.
    pub attested: Option<AttestedRules>,
}

/// Attested mode: the paper's protocol with trusted hardware.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct AttestedRules {
    /// The contract that checks attestations.
    pub verifier: String,
    /// The first checkpoint. The `checkpoint` query gives the current one.
    pub checkpoint: Checkpoint,
    /// How long an enclave may rely on a block's validators, from an hour to a year. Keep it well
    /// below the chain's unbonding time.
    pub trusting_period_seconds: u32,
}

/// Which protocol a contract runs, with its rules.
#[cw_serde]
pub enum Rules {
    Lockstep(LockstepRules),
    Sequential(SequentialRules),
    CommitReveal(CommitRevealRules),
}

impl Rules {
    /// The key of the `vrf` order, if the protocol has it.
    pub fn vrf_public_key(&self) -> Option<&HexBinary> {
        match self {
            Self::Sequential(SequentialRules {
                order: Order::Vrf { public_key },
                ..
            }) => Some(public_key),
            _ => None,
        }
    }

    /// The rules of attested mode, if the protocol is in it.
    pub fn attested(&self) -> Option<&AttestedRules> {
        match self {
            Self::CommitReveal(rules) => rules.attested.as_ref(),
            Self::Lockstep(_) | Self::Sequential(_) => None,
        }
    }
}

/// Moves any Lookout contract to code of the same name and the same or a later version.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct MigrateMsg {}
