//! How large a condition's evidence is, whether or not it holds.

use lookout_condition::{Condition, Oracle};
use lookout_light::Validator;

use super::Sealed;

/// A header, its commit's round and parts, and the lengths and tags around them.
const HEADER_BYTES: usize = 560;
/// A known validator's place and power.
const MEMBER_BYTES: usize = 10;
/// A vote's signature and time.
const VOTE_BYTES: usize = 71;
/// The tag and the two lengths of a proof.
const PROOF_FRAME_BYTES: usize = 6;
/// A RedStone package of one price.
const PACKAGE_BYTES: usize = 142;

/// Which validators have voted for a block.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Turnout {
    /// All, so that the strongest are enough.
    Full,
    /// Just over two thirds of the power, and the weakest of it.
    Least,
}

/// For one hop from an anchor with these validators, and the proofs that `sealed` has.
pub fn evidence_bytes(
    (condition, oracle): (&Condition, Option<&Oracle>),
    sealed: &Sealed,
    validators: &[Validator],
    turnout: Turnout,
) -> usize {
    let places = condition.places();
    let proofs = places.iter().filter_map(|place| sealed.proofs.get(place));
    let proofs = proofs.map(|proof| PROOF_FRAME_BYTES + proof.entry.len() + proof.store.len());
    let packages = 2 * condition.feeds().count() * oracle.map_or(0, Oracle::threshold);
    HEADER_BYTES
        + MEMBER_BYTES * validators.len()
        + VOTE_BYTES * votes(validators, turnout)
        + proofs.sum::<usize>()
        + PACKAGE_BYTES * packages
}

fn votes(validators: &[Validator], turnout: Turnout) -> usize {
    let powers = validators
        .iter()
        .map(|it| u128::from(it.voting_power.value()));
    let mut powers = Vec::from_iter(powers);
    powers.sort_unstable();
    if matches!(turnout, Turnout::Full) {
        powers.reverse();
    }
    let (total, mut signed) = (powers.iter().sum::<u128>(), 0);
    let is_needed = |power: &&u128| {
        let is_short = 3 * signed <= 2 * total;
        signed += **power;
        is_short
    };
    powers.iter().take_while(is_needed).count()
}
