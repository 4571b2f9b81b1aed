//! What is fixed when a protocol is instantiated.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Uint128};

use crate::enclave::Checkpoint;
use crate::limits::DEFAULT_EVIDENCE_BYTES;

/// Creates a protocol contract, and takes no coins. Only the owner, the allowlist's entries and
/// attested mode's checkpoint can change later.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[schemars(rename = "InstantiateMsg")]
pub struct InstantiateMsg<R> {
    /// Manages the allowlist, the subscribers and the pool, and cannot touch a stake. Defaults to
    /// the sender.
    pub owner: Option<String>,
    /// Who may stake: up to 100 addresses, and more later with `update_allowlist`. Leave it out for
    /// open entry; the choice between the two is final.
    pub allowlist: Option<Vec<String>>,
    /// The first height of round 0, which must not be in the past. Defaults to the next block.
    pub start_height: Option<u64>,
    /// The money, the validator and the timing that all three protocols have.
    pub params: Params,
    /// When nodes may act in a round. Each of the three protocols has its own shape here.
    pub rules: R,
}

/// The terms that all protocols have. None of them can change.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct Params {
    /// The native denomination of stakes, rewards and the pool. Amounts are in it, and other coins
    /// are refused.
    pub denom: String,
    /// λ: what a silent node pays in an alerted round, and the least stake that keeps it on duty.
    /// Above 0.
    pub penalty: Uint128,
    /// c: what the pool adds to each alerted round, as far as it can. Defaults to 0.
    #[serde(default)]
    pub bounty: Uint128,
    /// The address of the contract that judges evidence. It must exist already.
    pub validator: String,
    /// The number of seats, and so the most nodes on duty at once. From 1 to 10,000.
    pub max_nodes: u32,
    /// How many rounds a node stays on duty after the one in which it unstakes. At least 1.
    pub unbonding_rounds: u32,
    /// How many blocks before a round opens an incident must have begun to count in it. At least 1.
    pub notice_blocks: u32,
    /// The longest that the chain takes for a block, in milliseconds. It turns `notice_blocks` into
    /// a time, for an onset that is a time. At least 1.
    pub max_block_time_ms: u32,
    /// The most bytes that evidence may have, before base64. From 1 to 65,536; defaults to 4,096.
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
    /// Blocks from the start of one round to the next. At least 1.
    pub period_blocks: u32,
    /// Alerts count in this many blocks at the start of each round. From 1, the default, to
    /// `period_blocks`. With more than 1, nodes can copy each other's alerts, and the cost of
    /// silence is marked "at most".
    #[serde(default = "one_block")]
    pub window_blocks: u32,
    /// What becomes of the penalties. Defaults to `share`.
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
    /// The alerters share them equally, with the bounty. What does not divide goes to the pool.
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
    /// How many blocks each node's turn lasts. At least 1.
    pub slot_blocks: u32,
    /// Who takes which turn in each round.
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
        /// The 32 bytes of an ECVRF-EDWARDS25519-SHA512-TAI key, as `lookout keys new-vrf` prints
        /// it. Every node needs the secret key, which cannot be replaced.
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
    /// Commits count in this many blocks at the start of each round. At least 1.
    pub commit_blocks: u32,
    /// Reveals count in this many blocks after that. At least `commit_blocks` + 3.
    pub reveal_blocks: u32,
    /// Whether absent nodes pay the penalty to the pool when nobody proves an incident. A node is
    /// absent if it does not commit, does not reveal, or committed to evidence that the validator
    /// refuses. Defaults to `false`.
    #[serde(default)]
    pub slash_absent: bool,
    /// Makes every node keep its choice in an enclave. Leave it out for plain commit-reveal.
    pub attested: Option<AttestedRules>,
}

/// Attested mode, in which each node's enclave keeps it from proving its choice to a briber early.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct AttestedRules {
    /// The address of the contract that checks attestations, such as a `nitro-verifier`. It must
    /// answer at instantiation.
    pub verifier: String,
    /// The first block for enclaves to start from, which must not be in the future. The
    /// `checkpoint` query gives the current one.
    pub checkpoint: Checkpoint,
    /// How long an enclave may rely on a block's validators, from an hour to a year. Keep it well
    /// below the chain's unbonding time.
    pub trusting_period_seconds: u32,
}

/// Which protocol a contract runs, with its rules.
#[cw_serde]
pub enum Rules {
    /// Every node may alert in the same short window.
    Lockstep(LockstepRules),
    /// Nodes take turns, and the first alert ends the round.
    Sequential(SequentialRules),
    /// Every node commits to a choice in each round, and then reveals it.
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

/// Moves any Lookout contract to code of the same name and the same or a later version. Sent by the
/// contract's migration admin.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct MigrateMsg {}
