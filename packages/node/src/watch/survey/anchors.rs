//! The blocks that the contract trusts, as an endpoint has listed them.
//!
//! Whoever made the checkpoint could have made it up, and any anchor that descends from it. Since a
//! made-up anchor can lead on to true ones, the latest alone shows nothing.

use std::cmp::Reverse;
use std::time::Instant;

use cosmwasm_std::Timestamp;
use lookout_light::Validator;
use lookout_state_validator::response::Anchor;

use crate::facts::Trail;

/// How an anchor stands with the watched chain's endpoints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Same,
    Untried,
    /// They lack the block.
    Unavailable,
    /// One has another block of that height, and nothing tells which is true.
    Differs,
    /// The true header of this height conflicts with it.
    Conflicts(u64),
}

pub struct Entry {
    pub anchor: Anchor,
    pub comparison: Comparison,
    /// When to compare it again, unless the answer is final.
    pub due: Option<Instant>,
    /// While blocks that count may be verified from it.
    pub trail: Option<Trail>,
}

impl Entry {
    fn new(anchor: Anchor) -> Self {
        Self {
            anchor,
            comparison: Comparison::Untried,
            due: Some(Instant::now()),
            trail: None,
        }
    }

    pub fn differs(&self) -> bool {
        matches!(
            self.comparison,
            Comparison::Differs | Comparison::Conflicts(_)
        )
    }

    /// The higher, the better a start for a route. One that differs serves only if there is no other,
    /// as it may be the endpoint that lies.
    fn merit(&self) -> (bool, bool, u64) {
        let is_same = self.comparison == Comparison::Same;
        (is_same, !self.differs(), self.anchor.height)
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

    /// Takes in some of the contract's `count` anchors. Returns whether an earlier answer said
    /// otherwise: no anchor ever changes, so one of the two was false.
    pub fn learn(&mut self, anchors: Vec<Anchor>, count: u32) -> bool {
        let mut is_contradicted = self.count() > count;
        self.0.truncate(count as usize);
        for anchor in anchors {
            let is_next = anchor.number == self.count() && anchor.number < count;
            match self.0.get_mut(anchor.number as usize) {
                Some(known) if known.anchor != anchor => {
                    (*known, is_contradicted) = (Entry::new(anchor), true);
                }
                None if is_next => self.0.push(Entry::new(anchor)),
                _ => {}
            }
        }
        is_contradicted
    }

    /// Keeps a trail for each anchor since `horizon`, and for the best before it. Gives those that lack
    /// one: that best one, which reaches every block that counts, and then the latest first.
    pub fn select(&mut self, horizon: Timestamp) -> Vec<Anchor> {
        let older = self.0.iter().filter(|it| it.anchor.time < horizon);
        let base = older.max_by_key(|it| (!it.differs(), it.anchor.height));
        let base = base.map_or(0, |it| it.anchor.number);
        let mut needed = Vec::new();
        for Entry { anchor, trail, .. } in &mut self.0 {
            match anchor.number == base || anchor.time >= horizon {
                true => needed.extend(trail.is_none().then(|| anchor.clone())),
                false => *trail = None,
            }
        }
        needed.sort_by_key(|it| (it.number != base, Reverse(it.height)));
        needed
    }

    /// Those of an anchor with a trail, if it names the same as this one.
    pub fn validators_like(&self, anchor: &Anchor) -> Option<Vec<Validator>> {
        let hash = &anchor.next_validators_hash;
        let mut alike = (self.0.iter()).filter(|it| it.anchor.next_validators_hash == *hash);
        alike.find_map(|it| Some(it.trail.as_ref()?.validators()))
    }

    /// Takes a new trail, or one back that has found bridges.
    pub fn keep(&mut self, anchor: &Anchor, trail: Trail) {
        if let Some(entry) = self.entry(anchor) {
            entry.trail = Some(trail);
        }
    }

    pub fn note(&mut self, anchor: &Anchor, comparison: Comparison, due: Option<Instant>) {
        if let Some(entry) = self.entry(anchor) {
            (entry.comparison, entry.due) = (comparison, due);
        }
    }

    /// The best anchor below a header.
    pub fn below(&self, height: u64) -> Option<(Anchor, Trail)> {
        let lower = self.0.iter().filter(|it| it.anchor.height < height);
        let usable = lower.filter_map(|it| Some((it, it.trail.as_ref()?)));
        let (entry, trail) = usable.max_by_key(|(entry, _)| entry.merit())?;
        Some((entry.anchor.clone(), trail.clone()))
    }

    /// Whether the contract has an anchor of that height that is not known to be false.
    pub fn has(&self, height: u64) -> bool {
        (self.0.iter()).any(|it| it.anchor.height == height && !it.differs())
    }

    fn entry(&mut self, anchor: &Anchor) -> Option<&mut Entry> {
        (self.0.get_mut(anchor.number as usize)).filter(|entry| entry.anchor == *anchor)
    }
}
