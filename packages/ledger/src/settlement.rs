//! Moving a round's money. This is the only place where a stake shrinks without being paid out.

use std::num::NonZeroU32;

use cosmwasm_std::{BankMsg, SubMsg, coins};
use lookout_api::event::Event;
use lookout_game::{Overflow, Round, Split, Terms};
use serde::{Deserialize, Serialize};

use crate::alerts::Alert;
use crate::ledger::{Tally, add, take};
use crate::reply_id::BURN_FAILED;
use crate::table::{Prefix, Table, encode};
use crate::{Error, Ledger, Result, SeatSet};

/// By round. An entry is written once.
const SETTLEMENTS: Table<Settlement> = Table::new(Prefix::Settlements);

#[derive(Serialize, Deserialize)]
pub(crate) struct Settlement {
    pub members: u32,
    pub alerters: SeatSet,
    pub payers: SeatSet,
    pub split: Split,
}

impl Ledger<'_> {
    /// Settles the round that has alerts: every other member pays, and `payout` divides the money.
    pub fn slash_silent(
        &mut self,
        payout: fn(Terms, u32, NonZeroU32) -> Result<Split, Overflow>,
    ) -> Result<()> {
        let (Tally { round, alerters }, count) = self.take_tally()?;
        let silent = self.members(round).without(&alerters);
        let split = payout(self.terms()?, silent.count(), count)?;
        self.settle(round, alerters, silent, split)
    }

    /// Settles the round that has one alert: the members in `earlier` slots pay.
    pub fn slash_earlier(&mut self, earlier: SeatSet) -> Result<()> {
        let (Tally { round, alerters }, _) = self.take_tally()?;
        let split = self.terms()?.sequential(earlier.count())?;
        self.settle(round, alerters, earlier, split)
    }

    /// Raises and settles the fail-safe alert of a round that ended at `height` with no proof.
    /// `payers` forfeit a penalty to the pool.
    pub fn fail_safe(&mut self, round: Round, height: u64, payers: SeatSet) -> Result<()> {
        self.raise(
            round,
            Alert {
                height,
                incident: None,
            },
        )?;
        let split = self.terms()?.forfeited(payers.count())?;
        self.settle(round, SeatSet::default(), payers, split)
    }

    pub(crate) fn settlement(&self, round: Round) -> Result<Option<Settlement>> {
        SETTLEMENTS.get(self.storage, &round.0.to_be_bytes())
    }

    /// Burns what settlement destroyed. Every message settles first, so a chain that refuses the
    /// burn would otherwise lock all stakes; its refusal is caught instead.
    pub(crate) fn burn(&mut self) -> Result<()> {
        if self.burn_due > 0 {
            let burn = BankMsg::Burn {
                amount: coins(self.burn_due, &self.config.params.denom),
            };
            let payload = encode(&self.burn_due)?;
            self.dispatch(SubMsg::reply_on_error(burn, BURN_FAILED).with_payload(payload));
        }
        Ok(())
    }

    fn take_tally(&mut self) -> Result<(Tally, NonZeroU32)> {
        let counted = self.books.tally.take().and_then(|tally| {
            let alerters = NonZeroU32::new(tally.alerters.count())?;
            Some((tally, alerters))
        });
        counted.ok_or(Error::Corrupt("no alert awaits settlement"))
    }

    fn settle(
        &mut self,
        round: Round,
        alerters: SeatSet,
        payers: SeatSet,
        split: Split,
    ) -> Result<()> {
        let members = self.members(round).count();
        let earned = split.reward_each.checked_mul(alerters.count().into());
        let books = &mut self.books;
        books.staked = take(books.staked, split.slashed)?;
        books.pool = add(take(books.pool, split.bounty)?, split.to_pool)?;
        books.rewards = add(books.rewards, earned.ok_or(Overflow("a round's rewards"))?)?;
        self.burn_due = add(self.burn_due, split.burned)?;
        self.roster.slash(&payers, round)?;

        self.emit(Event::Settled {
            round: round.0,
            members,
            alerters: alerters.count(),
            payers: payers.count(),
            slashed: split.slashed.into(),
            bounty: split.bounty.into(),
            reward_each: split.reward_each.into(),
            burned: split.burned.into(),
            to_pool: split.to_pool.into(),
        });
        let settlement = Settlement {
            members,
            alerters,
            payers,
            split,
        };
        SETTLEMENTS.set(self.storage, &round.0.to_be_bytes(), &settlement)
    }
}
