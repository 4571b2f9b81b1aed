//! The choice of protocol: its contract, and the timing that simulations give it.

use cosmwasm_std::Addr;
use cw_multi_test::ContractWrapper;
use lookout_api::config::{
    AttestedRules, CommitRevealRules, InstantiateMsg, LockstepRules, Order, Params, Payout,
    SequentialRules,
};
use lookout_api::limits::REVEAL_MARGIN_BLOCKS;
use lookout_vrf::SecretKey;

use crate::SimError;
use crate::chain::Chain;

const PERIOD_BLOCKS: u32 = 10;
const SLOT_BLOCKS: u32 = 2;
pub(crate) const COMMIT_BLOCKS: u32 = 2;
/// Fixed, so that a run can be repeated.
const VRF_SECRET: [u8; 32] = [1; 32];

#[derive(Clone, Debug, PartialEq)]
pub enum Protocol {
    Lockstep {
        payout: Payout,
    },
    Sequential {
        order: Order,
    },
    CommitReveal {
        slash_absent: bool,
    },
    /// Commit-reveal in attested mode.
    Tee {
        slash_absent: bool,
    },
}

impl Protocol {
    /// Sequential in the private order, with a key that the simulated nodes hold.
    pub fn vrf() -> Self {
        let public_key = SecretKey::from_bytes(&VRF_SECRET)
            .public_key()
            .to_bytes()
            .into();
        Self::Sequential {
            order: Order::Vrf { public_key },
        }
    }

    pub(crate) fn vrf_key(&self) -> Option<SecretKey> {
        let is_private = matches!(
            self,
            Self::Sequential {
                order: Order::Vrf { .. }
            }
        );
        is_private.then(|| SecretKey::from_bytes(&VRF_SECRET))
    }

    /// The protocol's name on the command line.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Lockstep {
                payout: Payout::Share,
            } => "lockstep",
            Self::Lockstep {
                payout: Payout::Burn,
            } => "burned",
            Self::Sequential { .. } => "sequential",
            Self::CommitReveal { .. } => "commit-reveal",
            Self::Tee { .. } => "tee",
        }
    }

    /// Whether nodes commit and reveal, and so can be absent.
    pub fn has_reveals(&self) -> bool {
        matches!(self, Self::CommitReveal { .. } | Self::Tee { .. })
    }

    /// The protocol's rule, in a line.
    pub fn summary(&self) -> &'static str {
        match self {
            Self::Lockstep {
                payout: Payout::Share,
            } => "all nodes choose in one block, and the alerters share the penalties",
            Self::Lockstep {
                payout: Payout::Burn,
            } => "as lockstep, but the penalties are destroyed",
            Self::Sequential { .. } => {
                "nodes take turns, and the first to alert is paid by those before it"
            }
            Self::CommitReveal { .. } => "nodes commit to a hidden choice, then reveal it",
            Self::Tee { .. } => {
                "as commit-reveal, but enclaves keep each choice sealed until all have chosen"
            }
        }
    }

    pub(crate) fn deploy(
        &self,
        chain: &mut Chain,
        owner: &Addr,
        start_height: u64,
        params: Params,
        attested: Option<AttestedRules>,
    ) -> Result<Addr, SimError> {
        // Each contract has its own entry points and its own type of rules.
        macro_rules! deploy {
            ($package:ident, $rules:expr) => {{
                use $package::contract::{execute, instantiate, query, reply};
                let code = ContractWrapper::new(execute, instantiate, query).with_reply(reply);
                let msg = InstantiateMsg {
                    owner: None,
                    allowlist: None,
                    start_height: Some(start_height),
                    params,
                    rules: $rules,
                };
                chain.deploy(owner, self.name(), Box::new(code), &msg)
            }};
        }
        match self.clone() {
            Self::Lockstep { payout } => deploy!(
                lookout_lockstep,
                LockstepRules {
                    period_blocks: PERIOD_BLOCKS,
                    window_blocks: 1,
                    payout
                }
            ),
            Self::Sequential { order } => deploy!(
                lookout_sequential,
                SequentialRules {
                    slot_blocks: SLOT_BLOCKS,
                    order
                }
            ),
            Self::CommitReveal { slash_absent } | Self::Tee { slash_absent } => deploy!(
                lookout_commit_reveal,
                CommitRevealRules {
                    period_blocks: PERIOD_BLOCKS,
                    commit_blocks: COMMIT_BLOCKS,
                    reveal_blocks: COMMIT_BLOCKS + REVEAL_MARGIN_BLOCKS,
                    slash_absent,
                    attested,
                }
            ),
        }
    }
}
