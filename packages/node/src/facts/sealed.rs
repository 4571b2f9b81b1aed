//! What one header seals.

use std::collections::BTreeMap;
use std::thread;

use lookout_condition::{Condition, Place, State};
use lookout_light::{SignedHeader, StorageProof, time_of};

use super::{Archive, Archives, FactError, Result};
use crate::sync::{at_once, joined};

/// The most proofs that are asked for at once.
const AT_ONCE: usize = 8;

/// `None` for a key that is absent.
type Stored = Option<Vec<u8>>;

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
        let (signed, answers) = thread::scope(|scope| {
            let answers = scope.spawn(|| in_batches(&places, |it| prove(self.first(), it, height)));
            (self.signed_header(height), joined(answers))
        });
        let signed = confirm(signed?)?;
        let app_hash = signed.header.app_hash.as_bytes().to_vec();
        let open_or_ask_again = |(place, answer): (&Place, Result<StorageProof>)| {
            let (place, app_hash) = (place.clone(), app_hash.clone());
            let opened = answer.and_then(|proof| open(proof, &place, &app_hash));
            let again = move |it: &dyn Archive| open(prove(it, &place, height)?, &place, &app_hash);
            opened.or_else(|error| self.ask_again(error, again))
        };
        let opened = in_batches(places.iter().zip(answers), open_or_ask_again);
        let mut sealed = Sealed {
            state: State::at(time_of(signed.header.time)),
            signed,
            proofs: BTreeMap::new(),
            gaps: BTreeMap::new(),
        };
        for (place, opened) in places.into_iter().zip(opened) {
            match opened {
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

fn prove(archive: &dyn Archive, place: &Place, header: u64) -> Result<StorageProof> {
    Ok(archive.prove(&place.store, &place.key, header.saturating_sub(1))?)
}

fn open(proof: StorageProof, place: &Place, app_hash: &[u8]) -> Result<(StorageProof, Stored)> {
    let stored = proof.verify(&place.store, &place.key, app_hash)?;
    Ok((proof.condensed(), stored))
}

fn in_batches<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let (mut items, mut done) = (items.into_iter().peekable(), Vec::new());
    while items.peek().is_some() {
        done.extend(at_once(items.by_ref().take(AT_ONCE), &work));
    }
    done
}
