//! An alert that is worked out, and left to someone else to send.

use lookout_api::ExecuteMsg;

use super::turn::next_turn;
use super::{AlertByHand, Awaited};
use crate::chain::{Estimate, Simulation};
use crate::watch::gas::{Budget, Work};
use crate::watch::view::View;
use crate::watch::{Link, Live, Post, Result};

#[non_exhaustive]
pub struct DraftAlert {
    pub msg: ExecuteMsg,
    /// The first window in which it would count.
    pub turn: Awaited,
    /// A window that has not opened cannot be simulated, so this has no events, and counts all of
    /// the gas as used.
    pub estimate: Estimate,
}

impl AlertByHand {
    /// What [`Self::send`] would send. It waits for nothing, and `link` needs no key.
    pub fn draft(&self, link: &mut Live) -> Result<DraftAlert> {
        let height = link.sender.rpc().height()?;
        let mut post = Post::find(link, &self.contract, self.node.as_deref(), height)?;
        post.equip(self.vrf_key.as_ref())?;
        let budget = Budget::new(link, self.extra_gas);
        let view = &mut View::new(link, &post, height);
        let turn = next_turn(view, &self.evidence)?;
        let msg = ExecuteMsg::Alert {
            node: view.acting_for(),
            evidence: self.evidence.clone(),
            vrf_proof: view.vrf_proof(turn.round)?,
        };
        let evidence_bytes = self.evidence.len();
        let gas = budget.for_duty(view, &msg, Work::MayAlert { evidence_bytes }, turn.window)?;
        let estimate = Estimate {
            simulation: Simulation {
                gas_used: gas.limit,
                events: Vec::new(),
            },
            gas_limit: gas.limit,
            fee: link.fee(gas.limit),
        };
        Ok(DraftAlert {
            msg,
            turn,
            estimate,
        })
    }
}
