//! What one header seals.

use std::collections::BTreeMap;
use std::{panic, thread};

use lookout_condition::{Condition, Place, State};
use lookout_light::{SignedHeader, StorageProof, time_of};

use super::{Archive, Archives, FactError, Result};

/// The most proofs that are asked for at once.
const AT_ONCE: usize = 8;

/// Some entries of the state after the block before a header, each proven against that header.
#[non_exhaustive]
pub struct Sealed {
    pub signed: SignedHeader,
    pub state: State,
    pub proofs: BTreeMap<Place, StorageProof>,
    /// Why the other places have no proof.
    pub gaps: BTreeMap<Place, FactError>,
}

impl Sealed {
    pub fn height(&self) -> u64 {
        self.signed.header.height.value()
    }

    /// A sentence on each reading of `condition` that has no proof.
    pub fn gaps_in<'a>(&'a self, condition: &'a Condition) -> impl Iterator<Item = String> + 'a {
        condition.readings.iter().filter_map(|reading| {
            let reason = self.gaps.get(&reading.source.place().ok()??)?;
            Some(format!("`{}` cannot be read: {reason}", reading.name))
        })
    }
}

impl Archives {
    /// Reads what header `height` seals for these conditions, taking the header on an endpoint's word.
    pub fn read(&self, conditions: &[Condition], height: u64) -> Result<Sealed> {
        self.read_checked(conditions, height, Ok)
    }

    /// `confirm` gives the true header, for the one that an endpoint gave.
    pub(crate) fn read_checked(
        &self,
        conditions: &[Condition],
        height: u64,
        confirm: impl FnOnce(SignedHeader) -> Result<SignedHeader>,
    ) -> Result<Sealed> {
        let mut places = Vec::from_iter(conditions.iter().flat_map(Condition::places));
        places.sort();
        places.dedup();
        let ask = |archive: &dyn Archive, place: &Place| -> Result<StorageProof> {
            Ok(archive.prove(&place.store, &place.key, height.saturating_sub(1))?)
        };
        let (signed, answers) = thread::scope(|scope| {
            let answers = scope.spawn(|| at_once(&places, |place| ask(self.first(), place)));
            (self.signed_header(height), joined(answers))
        });
        let signed = confirm(signed?)?;
        let app_hash = signed.header.app_hash.clone();
        let mut sealed = Sealed {
            state: State::at(time_of(signed.header.time)),
            signed,
            proofs: BTreeMap::new(),
            gaps: BTreeMap::new(),
        };
        for (place, answer) in places.into_iter().zip(answers) {
            let open = |proof: StorageProof| {
                let stored = proof.verify(&place.store, &place.key, app_hash.as_bytes())?;
                Ok((proof, stored))
            };
            let again = |error| self.ask_again(error, |it| ask(it, &place).and_then(open));
            match answer.and_then(open).or_else(again) {
                Ok((proof, stored)) => {
                    sealed.state.entries.insert(place.clone(), stored);
                    sealed.proofs.insert(place, proof);
                }
                Err(error) => drop(sealed.gaps.insert(place, error)),
            }
        }
        Ok(sealed)
    }
}

fn at_once<T: Send>(places: &[Place], ask: impl Fn(&Place) -> T + Sync) -> Vec<T> {
    let ask_all = |places: &[Place]| {
        thread::scope(|scope| {
            let asked = Vec::from_iter(places.iter().map(|place| scope.spawn(|| ask(place))));
            Vec::from_iter(asked.into_iter().map(joined))
        })
    };
    places.chunks(AT_ONCE).flat_map(ask_all).collect()
}

fn joined<T>(thread: thread::ScopedJoinHandle<T>) -> T {
    (thread.join()).unwrap_or_else(|cause| panic::resume_unwind(cause))
}
