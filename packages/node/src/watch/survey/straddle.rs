//! Breaches whose block was voted for on both sides of an onset step.
//!
//! A validator can sign again with an earlier time, and so draw the median as far back as the first
//! honest vote. A node that it helps then has an onset that the others cannot show.
//! Where that recurs, the step is too short for the chain, and a node should leave.

use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, Oracle};
use lookout_light::{SignedHeader, Verified, time_of};
use lookout_state_validator::Terms;

use crate::cosmrs::tendermint::block::CommitSig;

/// The greater one lasts longer.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Straddle {
    counts_until: Timestamp,
    id: String,
    height: u64,
}

impl Straddle {
    /// `shown` is the block as this node's evidence has it, and `signed` has all of its votes.
    pub fn find(
        (terms, oracle): (&Terms, Option<&Oracle>),
        condition: &Condition,
        shown: &Verified,
        signed: &SignedHeader,
    ) -> Option<Self> {
        let mut soonest = shown.clone();
        soonest.vote_time = first_vote(signed)?.min(shown.vote_time);
        let [own, rival] = [shown, &soonest].map(|it| terms.date(condition, it, oracle));
        (rival.incident.onset != own.incident.onset).then(|| Self {
            counts_until: own.counts_until,
            id: own.incident.id,
            height: shown.height(),
        })
    }

    /// While the breach counts.
    pub fn warning(&self, now: Timestamp) -> Option<String> {
        let Self { id, height, .. } = self;
        (now <= self.counts_until).then(|| {
            format!(
                "{id} holds under header {height}, whose votes straddle an onset step. A node that a \
                 validator helps could prove it a round before this one can"
            )
        })
    }
}

fn first_vote(signed: &SignedHeader) -> Option<Timestamp> {
    let time = |vote: &CommitSig| match vote {
        CommitSig::BlockIdFlagCommit { timestamp, .. } => Some(time_of(*timestamp)),
        CommitSig::BlockIdFlagAbsent | CommitSig::BlockIdFlagNil { .. } => None,
    };
    signed.commit.signatures.iter().filter_map(time).min()
}
