//! The rogue's routes and proofs, made without the watcher's code.

use cosmwasm_std::{Addr, Binary};
use fastrand::Rng;
use lookout_light::{Hop, LightBlock, Preference};
use lookout_state_validator::evidence::{Breach, Evidence, MAX_HOPS, Route};
use lookout_state_validator::msg::QueryMsg;
use lookout_state_validator::response::{Anchor, AnchorsResponse};
use lookout_tests::{DENOM, balance_key};

use super::consensus::Consensus;
use super::vaults;
use crate::chain::Chain;
use crate::terms::one_in;

pub struct Atlas<'a> {
    pub consensus: &'a Consensus,
    /// By number.
    pub anchors: Vec<Anchor>,
}

impl<'a> Atlas<'a> {
    pub fn new(consensus: &'a Consensus, chain: &Chain, validator: &Addr) -> Self {
        let mut anchors = Vec::<Anchor>::new();
        loop {
            let query = QueryMsg::Anchors {
                start_after: anchors.last().map(|it| it.number),
                limit: None,
            };
            let page: AnchorsResponse = chain.query(validator, &query);
            if page.anchors.is_empty() {
                return Self { consensus, anchors };
            }
            anchors.extend(page.anchors);
        }
    }

    /// To a header after the checkpoint. Mostly from the nearest anchor, and otherwise from any.
    pub fn route(&self, header: u64, rng: &mut Rng) -> Route {
        let anchor = match one_in(rng, 3) {
            true => rng.choice(Vec::from_iter(self.below(header))).unwrap(),
            false => self.nearest(header),
        };
        let mut stops = self.stops(anchor.height, header);
        stops.extend(one_in(rng, 4).then(|| rng.u64(anchor.height..header)));
        self.along(anchor.number, stops, rng)
    }

    pub fn nearest(&self, header: u64) -> &Anchor {
        self.below(header).max_by_key(|it| it.height).unwrap()
    }

    /// Both ends, and each handover between them.
    pub fn stops(&self, from: u64, to: u64) -> Vec<u64> {
        let handovers = self.consensus.handovers.iter().copied();
        let between = handovers.filter(|it| (from..to).contains(it));
        (between.flat_map(|it| [it, it + 1]).chain([from, to])).collect()
    }

    /// The lowest stop is the anchor's height.
    pub fn along(&self, anchor: u32, mut stops: Vec<u64>, rng: &mut Rng) -> Route {
        stops.sort();
        stops.dedup();
        let hops = stops.windows(2).take(MAX_HOPS);
        Route::new(anchor, hops.map(|it| self.hop(it[0], it[1], rng)).collect())
    }

    pub fn pack(&self, from: u64, block: &LightBlock) -> Hop {
        Hop::pack(block, &self.consensus.trusted(from)).unwrap()
    }

    /// With the proof of the vault's balance in the state that `header` seals.
    pub fn evidence(&self, route: Route, vault: usize, header: u64) -> Binary {
        let key = balance_key(&vaults::address(vault), DENOM);
        let proof = self.consensus.mock.prove("bank", &key, header - 1).unwrap();
        Evidence::Breach(Breach::new(vault as u8, route, vec![Some(proof)])).encode()
    }

    fn below(&self, header: u64) -> impl Iterator<Item = &Anchor> {
        self.anchors.iter().filter(move |it| it.height < header)
    }

    /// The choice of votes moves their median time.
    fn hop(&self, from: u64, to: u64, rng: &mut Rng) -> Hop {
        let (whole, trusted) = (self.consensus.block(to), self.consensus.trusted(from));
        let block = match rng.u32(..4) {
            0 => whole.clone(),
            1 => self.consensus.block_less_a_vote(to, rng),
            2 => whole.thin(&trusted, Preference::Earliest).unwrap(),
            _ => whole.thin(&trusted, Preference::Fewest).unwrap(),
        };
        self.pack(from, &block)
    }
}
