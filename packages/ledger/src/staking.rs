//! Joining, leaving and being paid.

use cosmwasm_std::{Addr, Coin};
use lookout_api::event::Event;

use crate::account::{ACCOUNTS, Account};
use crate::ledger::{add, take};
use crate::roster::Duty;
use crate::{Error, Ledger, Result, Seat};

impl Ledger<'_> {
    /// Tops up a node that is on duty, or puts one on duty from the next round.
    pub(crate) fn stake(&mut self, node: Addr, funds: &[Coin]) -> Result<()> {
        let amount = self.deposit(funds)?;
        let mut account = self.find_account(&node)?.unwrap_or_default();
        let stake = add(self.stake_of(&account)?, amount)?;
        let (cover, spare) = self.divide_stake(stake)?;
        self.emit(Event::Staked {
            node: node.clone(),
            amount: amount.into(),
            stake: stake.into(),
        });

        let (seat, duty) = match self.binding_duty(&account)? {
            Some(current) => current,
            None => self.join(&node, &account)?,
        };
        self.roster.assign(seat, Duty { cover, ..duty });
        account.seat = Some(seat);
        account.spare = spare;
        self.books.staked = add(self.books.staked, amount)?;
        self.save_account(&node, &account)
    }

    pub(crate) fn unstake(&mut self, node: Addr) -> Result<()> {
        let Some((seat, duty)) = self.binding_duty(&self.account(&node)?)? else {
            return Err(Error::AlreadyOffDuty { node });
        };
        let clock = self.clock();
        if let Some(until) = duty.until {
            return Err(Error::AlreadyLeaving {
                node,
                height: clock.start_of(until)?,
            });
        }
        let notice = self.config.params.unbonding_rounds;
        let until = clock.upcoming(self.height)?.plus(notice.into())?;
        self.roster.assign(
            seat,
            Duty {
                until: Some(until),
                ..duty
            },
        );
        self.emit(Event::Unstaked {
            node,
            leaves_at_height: clock.start_of(until)?,
        });
        Ok(())
    }

    pub(crate) fn withdraw(&mut self, node: Addr) -> Result<()> {
        let account = self.account(&node)?;
        if let Some((_, duty)) = self.binding_duty(&account)? {
            return Err(match duty.until {
                None => Error::NoNotice { node },
                Some(until) => Error::Unbonding {
                    node,
                    until: self.clock().start_of(until)?,
                    height: self.height,
                },
            });
        }
        let (stake, rewards) = (self.stake_of(&account)?, account.rewards);
        if let Some((seat, duty)) = self.duty_of(&account)? {
            self.roster.assign(seat, Duty { cover: 0, ..duty });
        }
        ACCOUNTS.remove(self.storage, node.as_bytes());
        self.books.staked = take(self.books.staked, stake)?;
        self.books.rewards = take(self.books.rewards, rewards)?;
        self.pay(&node, add(stake, rewards)?);
        self.emit(Event::Withdrawn {
            node,
            stake: stake.into(),
            rewards: rewards.into(),
        });
        Ok(())
    }

    pub(crate) fn claim(&mut self, node: Addr) -> Result<()> {
        let mut account = self.account(&node)?;
        let rewards = std::mem::take(&mut account.rewards);
        if rewards == 0 {
            return Err(Error::NothingToClaim { node });
        }
        self.save_account(&node, &account)?;
        self.books.rewards = take(self.books.rewards, rewards)?;
        self.pay(&node, rewards);
        self.emit(Event::Claimed {
            node,
            rewards: rewards.into(),
        });
        Ok(())
    }

    pub(crate) fn set_signer(&mut self, node: Addr, signer: Option<String>) -> Result<()> {
        let mut account = self.account(&node)?;
        account.signer = signer
            .map(|signer| self.address("signer", &signer))
            .transpose()?;
        self.save_account(&node, &account)?;
        self.emit(Event::SignerSet {
            node,
            signer: account.signer,
        });
        Ok(())
    }

    /// Splits a stake into the whole penalties that the roster holds, and the rest.
    fn divide_stake(&self, stake: u128) -> Result<(u32, u128)> {
        let penalty = self.config.penalty()?;
        let (cover, spare) = penalty.divide(stake);
        match u32::try_from(cover) {
            Ok(0) => Err(Error::StakeTooSmall { stake, penalty }),
            Ok(cover) => Ok((cover, spare)),
            Err(_) => Err(Error::StakeTooLarge { stake, penalty }),
        }
    }

    /// Finds `node` a seat from the next round: its old one if it still has it. The caller sets the
    /// cover.
    fn join(&mut self, node: &Addr, account: &Account) -> Result<(Seat, Duty)> {
        self.require_allowed(node)?;
        let upcoming = self.clock().upcoming(self.height)?;
        let (seat, from) = match self.duty_of(account)? {
            // Its cover ran out in this very round, whose members must not change.
            Some((seat, old)) if old.includes(self.now()) => (seat, old.from),
            Some((seat, _)) => (seat, upcoming),
            None => {
                let seat = self.vacate_a_seat()?;
                self.record_tenure(seat, upcoming, node)?;
                (seat, upcoming)
            }
        };
        self.emit(Event::Joined {
            node: node.clone(),
            seat: seat.number(),
            from_round: upcoming.0,
        });
        Ok((
            seat,
            Duty {
                cover: 0,
                from,
                until: None,
            },
        ))
    }

    /// A free seat. If its last holder has not withdrawn, that stake moves to its account, so
    /// nobody can hold a seat without serving.
    fn vacate_a_seat(&mut self) -> Result<Seat> {
        let (now, max_nodes) = (self.now(), self.config.params.max_nodes);
        let seat = self
            .roster
            .free_seat(now, max_nodes)
            .ok_or(Error::Full { max_nodes })?;
        if let Some(holder) = self.find_holder(seat, now)?
            && let Some(mut account) = self.find_account(&holder)?
            && account.seat == Some(seat)
        {
            account.spare = self.stake_of(&account)?;
            account.seat = None;
            self.save_account(&holder, &account)?;
        }
        Ok(seat)
    }
}
