//! The blocks that the contract trusts, and whether the endpoint has the same.
//!
//! Whoever made the checkpoint could have made it up, and any anchor that descends from it. Since a
//! made-up anchor can lead on to true ones, the latest alone shows nothing.

use std::time::Instant;

use cosmwasm_std::Timestamp;
use lookout_light::Trusted;
use lookout_state_validator::response::Anchor;

use crate::facts::Trail;

#[derive(Clone, PartialEq)]
pub enum Comparison {
    Untried,
    /// The endpoint lacks the block. It is asked again from then on.
    Unavailable(Instant),
    Same,
    /// The endpoint's header of this height conflicts with it.
    Differs(u64),
}

pub struct Entry {
    pub anchor: Anchor,
    pub comparison: Comparison,
    /// While blocks that count may be verified from it.
    pub trail: Option<Trail>,
}

impl Entry {
    pub fn differs(&self) -> bool {
        matches!(self.comparison, Comparison::Differs(_))
    }
}

/// By number.
#[derive(Default)]
pub struct Anchors(Vec<Entry>);

impl Anchors {
    pub fn count(&self) -> u32 {
        self.0.len().try_into().unwrap_or(u32::MAX)
    }

    pub fn checkpoint(&self) -> Option<&Anchor> {
        Some(&self.0.first()?.anchor)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.0
    }

    pub fn extend(&mut self, page: Vec<Anchor>) {
        for anchor in page {
            if anchor.number == self.count() {
                self.0.push(Entry {
                    anchor,
                    comparison: Comparison::Untried,
                    trail: None,
                });
            }
        }
    }

    /// Keeps a trail for each anchor since `horizon`, and for the last before it. Gives those that
    /// lack one: that last one, which reaches every block that counts, and then the latest first.
    pub fn select(&mut self, horizon: Timestamp) -> Vec<Anchor> {
        let older = self
            .0
            .iter()
            .filter(|it| it.anchor.time < horizon && !it.differs());
        let base = older.max_by_key(|it| it.anchor.height);
        let base = base.map_or(0, |it| it.anchor.number);
        let mut needed = Vec::new();
        for Entry { anchor, trail, .. } in &mut self.0 {
            match anchor.number == base || anchor.time >= horizon {
                true => needed.extend(trail.is_none().then(|| anchor.clone())),
                false => *trail = None,
            }
        }
        needed.sort_by_key(|it| (it.number != base, std::cmp::Reverse(it.height)));
        needed
    }

    pub fn add_trail(&mut self, number: u32, trusted: Trusted) {
        self.keep(Trail::new(number, trusted));
    }

    /// Takes back a trail that may have found bridges.
    pub fn keep(&mut self, trail: Trail) {
        if let Some(entry) = self.0.get_mut(trail.anchor() as usize) {
            entry.trail = Some(trail);
        }
    }

    pub fn note(&mut self, number: u32, comparison: Comparison) {
        if let Some(entry) = self.0.get_mut(number as usize) {
            entry.comparison = comparison;
        }
    }

    /// The highest anchor below a header. One that differs serves only if there is no other, as it
    /// may be the endpoint that lies.
    pub fn below(&self, height: u64) -> Option<(Anchor, Trail)> {
        let lower = self.0.iter().filter(|it| it.anchor.height < height);
        let usable = lower.filter_map(|it| Some((it, it.trail.as_ref()?)));
        let (entry, trail) = usable.max_by_key(|(it, _)| (!it.differs(), it.anchor.height))?;
        Some((entry.anchor.clone(), trail.clone()))
    }

    /// Whether the contract has an anchor of that height that is not known to be false.
    pub fn has(&self, height: u64) -> bool {
        (self.0.iter()).any(|it| it.anchor.height == height && !it.differs())
    }
}
