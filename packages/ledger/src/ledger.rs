//! The state that one message or query works on.

use cosmwasm_std::{
    Addr, Api, BankMsg, Coin, Env, QuerierWrapper, Response, Storage, SubMsg, Timestamp, coins,
};
use lookout_api::event::Event;
use lookout_game::{Clock, Overflow, Round, Window};
use serde::{Deserialize, Serialize};

use crate::roster::Roster;
use crate::table::{Prefix, Table};
use crate::{Config, Error, Result, SeatSet, config};

const BOOKS: Table<Books> = Table::new(Prefix::Books);

/// What the contract owes. The three amounts together never exceed a `u128`.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Books {
    pub staked: u128,
    pub rewards: u128,
    pub pool: u128,
    /// The round that has alerts and is not yet settled. There is never a second.
    pub tally: Option<Tally>,
    /// The latest onset time that counts in a round, once a commit or an alert has fixed it.
    pub cutoff: Option<(Round, Timestamp)>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub round: Round,
    pub alerters: SeatSet,
}

pub struct Ledger<'a> {
    pub storage: &'a mut dyn Storage,
    pub api: &'a dyn Api,
    pub querier: QuerierWrapper<'a>,
    /// The block that is really executing.
    pub env: &'a Env,
    /// The height that the rules are applied at. Only `check_alert` sets it ahead of `env`'s.
    pub height: u64,
    pub config: Config,
    pub(crate) books: Books,
    pub(crate) roster: Roster,
    /// Penalties to burn when the ledger closes.
    pub(crate) burn_due: u128,
    /// Whether the notices that are raised wait for `retry_notice`.
    pub(crate) holds_notices: bool,
    stored_books: Books,
    response: Response,
}

impl<'a> Ledger<'a> {
    pub(crate) fn open(
        storage: &'a mut dyn Storage,
        api: &'a dyn Api,
        querier: QuerierWrapper<'a>,
        env: &'a Env,
        config: Config,
    ) -> Result<Self> {
        let books = BOOKS.get(storage, &[])?.unwrap_or_default();
        Ok(Self {
            roster: Roster::load(storage)?,
            stored_books: books.clone(),
            books,
            storage,
            api,
            querier,
            env,
            height: env.block.height,
            config,
            burn_due: 0,
            holds_notices: false,
            response: Response::new(),
        })
    }

    /// Writes what changed, and returns the events and outgoing messages.
    pub(crate) fn close(mut self) -> Result<Response> {
        self.burn()?;
        if self.books != self.stored_books {
            BOOKS.set(self.storage, &[], &self.books)?;
        }
        let now = self.now();
        self.roster.save(self.storage, now)?;
        Ok(self.response)
    }

    pub fn clock(&self) -> Clock {
        self.config.clock()
    }

    /// The current round, counting the time before round 0 as part of it.
    pub fn now(&self) -> Round {
        self.clock().round_at(self.height).unwrap_or_default()
    }

    /// The current round, once round 0 has opened.
    pub fn running_round(&self) -> Result<Round> {
        self.clock().round_at(self.height).ok_or(Error::NotStarted {
            start: self.config.start_height,
            height: self.height,
        })
    }

    /// Refuses a height outside the window called `name` of `round`.
    pub fn require_within(&self, name: &'static str, round: Round, window: Window) -> Result<()> {
        let height = self.height;
        if window.contains(height) {
            return Ok(());
        }
        Err(Error::OutsideWindow {
            name,
            round,
            window,
            height,
        })
    }

    /// The seats on duty in `round`, which must be unsettled or the current one.
    pub fn members(&self, round: Round) -> SeatSet {
        self.roster.members(round)
    }

    /// Checks an address that a message gives in `field`.
    pub fn address(&self, field: &'static str, text: &str) -> Result<Addr> {
        config::address(self.api, field, text)
    }

    pub fn emit(&mut self, event: Event) {
        self.response.events.push(event.into());
    }

    pub(crate) fn dispatch(&mut self, message: SubMsg) {
        self.response.messages.push(message);
    }

    /// The amount that a `stake` or `fund` carries.
    pub(crate) fn deposit(&self, funds: &[Coin]) -> Result<u128> {
        let denom = &self.config.params.denom;
        let amount = match funds {
            [coin] if coin.denom == *denom && !coin.amount.is_zero() => coin.amount,
            _ => {
                return Err(Error::WrongCoins {
                    denom: denom.clone(),
                    sent: describe(funds),
                });
            }
        };
        let held = add(add(self.books.staked, self.books.rewards)?, self.books.pool)?;
        let fitting = cosmwasm_std::Uint128::try_from(amount).ok().map(u128::from);
        fitting
            .filter(|amount| held.checked_add(*amount).is_some())
            .ok_or(Error::DepositTooLarge { amount, held })
    }

    /// Sends `amount`, unless it is zero: the bank refuses an empty transfer.
    pub(crate) fn pay(&mut self, recipient: &Addr, amount: u128) {
        if amount > 0 {
            self.dispatch(SubMsg::new(BankMsg::Send {
                to_address: recipient.into(),
                amount: coins(amount, &self.config.params.denom),
            }));
        }
    }
}

pub(crate) fn describe(funds: &[Coin]) -> String {
    if funds.is_empty() {
        return "no coins".into();
    }
    let each: Vec<_> = funds.iter().map(Coin::to_string).collect();
    each.join(", ")
}

pub(crate) fn add(amount: u128, more: u128) -> Result<u128> {
    Ok(amount.checked_add(more).ok_or(Overflow("an amount"))?)
}

/// Takes `part` from the total that is known to include it.
pub(crate) fn take(total: u128, part: u128) -> Result<u128> {
    total
        .checked_sub(part)
        .ok_or(Error::Corrupt("the books do not cover an amount"))
}
