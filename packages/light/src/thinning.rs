//! Leaving out the votes that a header can do without.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use tendermint::account;
use tendermint::block::CommitSig;
use tendermint::validator::Set;

use crate::block::{set_of, to_time};
use crate::signatures::{Precommit, precommits};
use crate::{HeaderError, LightBlock, Trusted, time_of};

/// Which votes to keep.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Preference {
    /// The strongest, which makes them few.
    Fewest,
    /// The first, which makes their median time early.
    Earliest,
}

impl LightBlock {
    /// Keeps only as many votes as `from` needs to verify the block, or all if they are too few.
    pub fn thin(&self, from: &Trusted, preference: Preference) -> Result<Self, HeaderError> {
        let (header, set) = (&self.signed_header.header, set_of(&self.validators)?);
        let mut votes = precommits(&self.signed_header, &set);
        // A validator can date its vote so that it would not survive packing.
        votes.retain(|vote| {
            let time = time_of(vote.time);
            let gap = time
                .nanos()
                .checked_signed_diff(time_of(header.time).nanos());
            gap.is_some() && to_time(time) == Ok(vote.time)
        });
        match preference {
            Preference::Fewest => votes.sort_by_key(|vote| Reverse(vote.validator.power())),
            Preference::Earliest => votes.sort_by_key(|vote| vote.time),
        }
        let mut kept = BTreeSet::new();
        keep_over(2, &set, &votes, &mut kept);
        if header.height.value() != from.height().saturating_add(1) {
            keep_over(1, from.set(), &votes, &mut kept);
        }
        let mut block = self.clone();
        for vote in &mut block.signed_header.commit.signatures {
            if !(vote.validator_address()).is_some_and(|address| kept.contains(&address)) {
                *vote = CommitSig::BlockIdFlagAbsent;
            }
        }
        Ok(block)
    }
}

/// Adds voters to `kept`, in order, until they hold over this many thirds of the set's power.
fn keep_over(thirds: u64, set: &Set, votes: &[Precommit], kept: &mut BTreeSet<account::Id>) {
    let power_of = |address: &account::Id| set.validator(*address).map_or(0, |it| it.power());
    let needed = set.total_voting_power().value().saturating_mul(thirds);
    let mut power = kept.iter().map(power_of).fold(0, u64::saturating_add);
    for address in votes.iter().map(|vote| vote.validator.address) {
        if power.saturating_mul(3) > needed {
            return;
        }
        if power_of(&address) > 0 && kept.insert(address) {
            power = power.saturating_add(power_of(&address));
        }
    }
}
