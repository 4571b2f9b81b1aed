//! What the rogue tries on a state validator. It has every block, and knows the truth.

use cosmwasm_std::{Binary, Timestamp};
use fastrand::Rng;
use lookout_state_validator::evidence::{Evidence, MAX_HOPS, Route};
use lookout_state_validator::msg::ExecuteMsg;

use super::routes::Atlas;
use super::truth::{Fact, Truth};
use super::vaults::VAULTS;
use crate::terms::{MAX_BLOCK_MS, one_in};

/// How far back it looks for a header to forge or to advance to.
const RECENT_BLOCKS: u64 = 30;

/// Each is named as it is counted once its evidence is in a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trick {
    /// The oldest proof of an unpaid id that still counts.
    Hoarded,
    /// A proof that lapses within a block or two.
    LastMoment,
    /// Any block of an unpaid id, of which a watcher keeps only some.
    Unpaid,
    Paid,
    Lapsed,
    /// From an anchor that the rogue can add after it has committed.
    Hopeful,
    Forged,
}

impl Trick {
    pub fn kind(self) -> &'static str {
        match self {
            Self::Hoarded => "hoarded proof sent",
            Self::LastMoment => "proof sent at its last moment",
            Self::Unpaid => "other block's proof sent",
            Self::Paid => "paid proof sent",
            Self::Lapsed => "lapsed proof sent",
            Self::Hopeful => "proof from a promised anchor revealed",
            Self::Forged => "forgery sent",
        }
    }
}

pub struct Workshop<'a> {
    pub atlas: Atlas<'a>,
    pub truth: &'a Truth,
    /// Of the contract's latest block.
    pub now: Timestamp,
}

impl Workshop<'_> {
    /// `None` if the past has nothing that suits the trick.
    pub fn evidence(&self, trick: Trick, rng: &mut Rng) -> Option<Binary> {
        if trick == Trick::Forged {
            return self.forgery(rng);
        }
        let fact = self.fact(trick, rng)?;
        let route = self.atlas.route(fact.header, rng);
        Some(self.atlas.evidence(route, fact.vault, fact.header))
    }

    /// Evidence from the next anchor, and the advance that would make it good. Any other makes it bad.
    pub fn hope(&self, rng: &mut Rng) -> Option<(Binary, ExecuteMsg)> {
        let (atlas, fact) = (&self.atlas, self.fact(Trick::Hopeful, rng)?);
        let (promised, start) = (fact.header - 1, atlas.nearest(fact.header));
        let way = atlas.along(start.number, atlas.stops(start.height, promised), rng);
        let number = (atlas.anchors.len() + way.hops.len().checked_sub(1)?) as u32;
        let route = atlas.along(number, vec![promised, fact.header], rng);
        Some((
            atlas.evidence(route, fact.vault, fact.header),
            advance(&way),
        ))
    }

    /// An advance to the top or to a block behind it, as many anchors as a route takes, or a freeze
    /// without a conflict.
    pub fn meddle(&self, rng: &mut Rng) -> Option<ExecuteMsg> {
        let (atlas, header) = (&self.atlas, self.recent_header(rng)?);
        Some(match rng.u32(..6) {
            0 => advance(&atlas.route(atlas.consensus.height(), rng)),
            1 | 2 => advance(&atlas.route(header, rng)),
            3 | 4 => {
                let start = atlas.nearest(header);
                let stops = (start.height..=header).take(MAX_HOPS + 1).collect();
                advance(&atlas.along(start.number, stops, rng))
            }
            _ => ExecuteMsg::Freeze {
                first: atlas.route(header, rng).encode(),
                second: atlas.route(header, rng).encode(),
            },
        })
    }

    fn fact(&self, trick: Trick, rng: &mut Rng) -> Option<&Fact> {
        let next = self.now.plus_nanos(MAX_BLOCK_MS * 1_000_000);
        let suits = |fact: &&Fact| {
            let (lapse, is_paid) = (self.truth.lapse(fact)[1], self.truth.is_paid(fact));
            match trick {
                Trick::LastMoment => (self.now..next.plus_seconds(2)).contains(&lapse),
                Trick::Paid => is_paid && next < lapse,
                Trick::Lapsed => lapse < self.now,
                _ => !is_paid && next < lapse,
            }
        };
        let mut facts = Vec::from_iter(self.truth.facts.iter().filter(suits));
        if trick != Trick::Hoarded {
            rng.shuffle(&mut facts);
        }
        facts.into_iter().min_by_key(|it| self.truth.is_paid(it))
    }

    /// That a vault was short under a header under which it was not.
    fn forgery(&self, rng: &mut Rng) -> Option<Binary> {
        let (atlas, header) = (&self.atlas, self.recent_header(rng)?);
        let real = rng.choice(&self.truth.facts).filter(|_| !one_in(rng, 3));
        let vault = real.map_or(rng.usize(..VAULTS), |it| it.vault);
        if self.truth.is_breach(vault, header) || one_in(rng, 10) {
            return Some(Evidence::Freeze.encode());
        }
        let mut route = atlas.route(header, rng);
        if let Some(real) = real.filter(|_| rng.bool()) {
            let (start, block) = (
                atlas.nearest(header),
                atlas.consensus.counterfeit(header, real.header),
            );
            route = Route::new(start.number, vec![atlas.pack(start.height, &block)]);
        }
        Some(atlas.evidence(route, vault, real.map_or(header, |it| it.header)))
    }

    fn recent_header(&self, rng: &mut Rng) -> Option<u64> {
        let top = self.atlas.consensus.height();
        let first = (self.atlas.anchors[0].height + 1).max(top.saturating_sub(RECENT_BLOCKS));
        (first <= top).then(|| rng.u64(first..=top))
    }
}

fn advance(route: &Route) -> ExecuteMsg {
    ExecuteMsg::Advance {
        route: route.encode(),
    }
}
