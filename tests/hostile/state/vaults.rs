//! The watched accounts, each of which must hold a floor, and whoever drains and refills them.

use cosmwasm_std::{Addr, coins};
use cw_multi_test::App;
use fastrand::Rng;
use lookout_condition::Condition;
use lookout_tests::{DENOM, account, balance_floor};

use crate::history::{Tally, count};
use crate::terms::{one_in, pick};

/// More than the rounds that a short maximum age spans, so that ids can lapse while they queue.
pub const VAULTS: usize = 4;
const FLOOR: u128 = 1_000;

pub fn name(vault: usize) -> String {
    format!("vault{vault}")
}

pub fn conditions() -> Vec<Condition> {
    let condition = |vault| balance_floor(&name(vault), &address(vault), FLOOR);
    (0..VAULTS).map(condition).collect()
}

pub fn address(vault: usize) -> Addr {
    account(&name(vault))
}

pub struct Vaults {
    /// For how many blocks each stays short, counting the last that was run.
    short_for: [u64; VAULTS],
    /// One that is empty only within the current block.
    borrowed: Option<usize>,
}

impl Vaults {
    pub fn new(app: &mut App) -> Self {
        // One more is never drained, as an empty store can prove no absence.
        (0..=VAULTS).for_each(|vault| set(app, vault, FLOOR));
        Self {
            short_for: [0; VAULTS],
            borrowed: None,
        }
    }

    /// Those that are under their floor, between two blocks.
    pub fn short(&self) -> Vec<usize> {
        (0..VAULTS).filter(|it| self.short_for[*it] > 0).collect()
    }

    /// At a block's start, a sound one may be emptied.
    pub fn borrow(&mut self, app: &mut App, rng: &mut Rng, tally: &mut Tally) {
        let vault = rng.usize(..VAULTS);
        if self.short_for[vault] == 0 && one_in(rng, 10) {
            set(app, vault, 0);
            self.borrowed = Some(vault);
            count(tally, "breach undone in its block", true);
        }
    }

    /// Later in the block, it is repaid, and breaches begin and end. Returns whether one has ended.
    pub fn run(&mut self, app: &mut App, rng: &mut Rng, tally: &mut Tally) -> bool {
        let mended = Vec::from_iter((0..VAULTS).filter(|it| self.short_for[*it] == 1));
        for vault in mended.iter().copied().chain(self.borrowed.take()) {
            set(app, vault, pick(rng, &[FLOOR, 2 * FLOOR]));
        }
        self.short_for = self.short_for.map(|blocks| blocks.saturating_sub(1));
        let odds = if self.short().is_empty() { 20 } else { 80 };
        if one_in(rng, odds) {
            self.drain(app, rng, tally);
        }
        !mended.is_empty()
    }

    fn drain(&mut self, app: &mut App, rng: &mut Rng, tally: &mut Tally) {
        let (first, lasting) = (rng.usize(..VAULTS), rng.u64(15..55));
        let blocks = pick(rng, &[1, 1, 1, 1, 2, 6, lasting, lasting]);
        count(tally, "breach of one block", blocks == 1);
        let victims = if one_in(rng, 5) {
            0..VAULTS
        } else {
            first..first + 1
        };
        for vault in victims {
            set(app, vault, pick(rng, &[0, FLOOR - 1]));
            self.short_for[vault] = blocks;
        }
    }
}

fn set(app: &mut App, vault: usize, amount: u128) {
    let (address, held) = (address(vault), coins(amount, DENOM));
    let set =
        app.init_modules(|router, _, storage| router.bank.init_balance(storage, &address, held));
    set.unwrap();
}
