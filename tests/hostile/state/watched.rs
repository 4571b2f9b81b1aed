//! The making of the watched chain's blocks.

use std::sync::{Arc, RwLock};

use cosmwasm_std::Timestamp;
use cw_multi_test::App;
use fastrand::Rng;
use lookout_light::mock::Stores;
use lookout_tests::stores_of;

use super::consensus::{Consensus, Shared, VOTE_SPREAD_MS};
use super::truth::Truth;
use super::vaults::Vaults;
use crate::chain::{CHAIN_ID, Chain};
use crate::history::{Tally, count};
use crate::terms::{MAX_BLOCK_MS, one_in};

const OTHER_ID: &str = "elsewhere-1";
/// Far from the contract's chain's, so that neither can pass for the other.
const OTHER_FIRST_HEIGHT: u64 = 5_000;
const LONGEST_HALT_MS: u64 = 25_000;

/// Which chain the validator watches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Venue {
    Own,
    Other,
}

pub struct Watched {
    pub consensus: Shared,
    vaults: Vaults,
    other: Option<Other>,
    /// Whether a breach has ended since this was last cleared.
    pub has_mended: bool,
}

/// A chain with a pace of its own, which sometimes halts.
struct Other {
    app: App,
    /// As in CometBFT, a header's time is that of the votes for the block before.
    last_made: Timestamp,
    next_made: Timestamp,
}

impl Watched {
    /// Its only block is the checkpoint.
    pub fn new(venue: Venue, chain: &mut Chain, rng: &mut Rng) -> Self {
        let now = chain.time();
        let mut other = (venue == Venue::Other).then(|| Other {
            app: App::default(),
            last_made: now,
            next_made: now.plus_seconds(1),
        });
        let (id, height, app) = match &mut other {
            Some(other) => (OTHER_ID, OTHER_FIRST_HEIGHT, &mut other.app),
            None => (CHAIN_ID, chain.height(), &mut chain.app),
        };
        let (vaults, mut consensus) = (Vaults::new(app), Consensus::new(id, rng));
        let times = [now.minus_seconds(1), now];
        consensus.seal(height, times, bank(app), rng, &mut Tally::new());
        Self {
            consensus: Arc::new(RwLock::new(consensus)),
            vaults,
            other,
            has_mended: false,
        }
    }

    /// The contract's chain has opened a block.
    pub fn open_block(
        &mut self,
        chain: &mut Chain,
        truth: &mut Truth,
        rng: &mut Rng,
        tally: &mut Tally,
    ) {
        let (now, known_at) = (chain.time(), chain.height());
        let mut open =
            |vaults: &mut Vaults, app: &mut App, times, rng: &mut Rng, tally: &mut Tally| {
                let mut consensus = self.consensus.write().unwrap();
                let height = consensus.height() + 1;
                consensus.seal(height, times, bank(app), rng, tally);
                for vault in vaults.short() {
                    truth.record(vault, [height, known_at], times, tally);
                }
                vaults.borrow(app, rng, tally);
            };
        let Some(other) = &mut self.other else {
            let times = [now, now.plus_nanos(VOTE_SPREAD_MS * 1_000_000)];
            return open(&mut self.vaults, &mut chain.app, times, rng, tally);
        };
        while other.next_made <= now {
            let times = [other.last_made, other.next_made];
            open(&mut self.vaults, &mut other.app, times, rng, tally);
            self.has_mended |= self.vaults.run(&mut other.app, rng, tally);
            other.schedule(rng, tally);
        }
    }

    /// Among the transactions of the contract's chain.
    pub fn change(&mut self, chain: &mut Chain, rng: &mut Rng, tally: &mut Tally) {
        if self.other.is_none() {
            self.has_mended |= self.vaults.run(&mut chain.app, rng, tally);
        }
    }
}

impl Other {
    fn schedule(&mut self, rng: &mut Rng, tally: &mut Tally) {
        let halts = one_in(rng, 70);
        count(tally, "watched chain halted", halts);
        let pause = match halts {
            true => rng.u64(MAX_BLOCK_MS..=LONGEST_HALT_MS),
            false => rng.u64(VOTE_SPREAD_MS..=MAX_BLOCK_MS),
        };
        self.last_made = self.next_made;
        self.next_made = self.next_made.plus_nanos(pause * 1_000_000);
    }
}

/// No condition reads the contracts' store, and hashing it in every block would be slow.
fn bank(app: &App) -> Stores {
    let mut stores = stores_of(app);
    stores.retain(|name, _| name == "bank");
    stores
}
