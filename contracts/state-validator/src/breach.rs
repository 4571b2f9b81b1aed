//! Whether proofs and prices show a condition to hold under a verified header. Nothing here depends
//! on when it is asked.

use cosmwasm_std::Api;
use lookout_condition::{Condition, Oracle, Place, Problem, Quotes, State, Truth};
use lookout_light::{ProofError, Verified};
use lookout_redstone::PayloadError;

use crate::evidence::Breach;

#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error("the condition reads {needed} places, and the evidence is about {given}")]
    ProofCount { needed: usize, given: usize },
    #[error("the proof of {place} fails: {flaw}")]
    Proof { place: Place, flaw: ProofError },
    #[error("the condition reads no price, and the evidence has some")]
    NeedlessPrices,
    #[error("the prices are malformed: {0}")]
    Prices(#[from] PayloadError),
    #[error("the condition does not hold")]
    False,
    #[error(transparent)]
    Unknown(Problem),
    #[error(
        "the condition holds for {found} trusted signers at both {before} and {after} ms, and it \
         takes {threshold}"
    )]
    TooFewSigners {
        found: usize,
        threshold: usize,
        before: u64,
        after: u64,
    },
}

pub fn require_true(
    api: &dyn Api,
    (condition, oracle): (&Condition, Option<&Oracle>),
    block: &Verified,
    breach: &Breach,
) -> Result<(), Flaw> {
    let oracle = oracle.filter(|_| condition.reads_prices());
    let quotes = match (&breach.prices, oracle) {
        (None, _) => Quotes::default(),
        (Some(payload), Some(_)) => quotes(api, payload)?,
        (Some(_), None) => return Err(Flaw::NeedlessPrices),
    };
    let state = state(condition, block, breach)?;
    let assessment = condition.assess(&state, oracle.map(|oracle| (oracle, &quotes)));
    match (assessment.truth, assessment.problems.first(), oracle) {
        (Truth::True, ..) => Ok(()),
        (Truth::Unknown, Some(problem), _) => Err(Flaw::Unknown(problem.clone())),
        (Truth::Unknown, None, Some(oracle)) => {
            let [before, after] = oracle.moments(state.time);
            Err(Flaw::TooFewSigners {
                found: assessment.witnesses.len(),
                threshold: oracle.threshold(),
                before,
                after,
            })
        }
        (Truth::False | Truth::Unknown, ..) => Err(Flaw::False),
    }
}

fn state(condition: &Condition, block: &Verified, breach: &Breach) -> Result<State, Flaw> {
    let (places, mut state) = (condition.places(), State::at(block.time()));
    let (needed, given) = (places.len(), breach.proofs.len());
    if needed != given {
        return Err(Flaw::ProofCount { needed, given });
    }
    for (place, proof) in places.into_iter().zip(&breach.proofs) {
        let Some(proof) = proof else { continue };
        match proof.verify(&place.store, &place.key, block.header.app_hash.as_bytes()) {
            Ok(stored) => state.entries.insert(place, stored),
            Err(flaw) => return Err(Flaw::Proof { place, flaw }),
        };
    }
    Ok(state)
}

/// Only those of trusted signers, and of the block's two moments, are ever looked up.
fn quotes(api: &dyn Api, payload: &[u8]) -> Result<Quotes, PayloadError> {
    let mut quotes = Quotes::default();
    for package in lookout_redstone::parse(payload)? {
        quotes.add(package.signer(api)?, &package);
    }
    Ok(quotes)
}
