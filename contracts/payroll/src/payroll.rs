//! The payroll as it stands in the current block, and all that changes it.

use cosmwasm_std::{Addr, BankMsg, Coin, Deps, DepsMut, Env, Response, Storage, Uint128, Uint256};

use crate::accounts::{ACCOUNTS, Account, CheckIn};
use crate::books::Books;
use crate::error::{ContractError, Result};
use crate::event::Event;
use crate::protocol::Protocol;
use crate::response::ConfigResponse;
use crate::terms::Terms;

pub struct Payroll {
    pub config: ConfigResponse,
    pub books: Books,
    protocol: Protocol,
    height: u64,
}

impl Payroll {
    /// Opens the current epoch, unless an earlier message has. The `attached` coins are in the balance
    /// already, and are left out so that it does not matter which message comes first in an epoch.
    pub fn load(deps: Deps, env: &Env, attached: &[Coin]) -> Result<Self> {
        let (terms, height) = (Terms::load(deps.storage)?, env.block.height);
        let (config, mut books) = (terms.config(), Books::load(deps.storage)?);
        let epoch = config.epoch_at(height);
        if epoch > books.epoch {
            let balance = balance_before(deps, env, &config.denom, attached)?;
            books.open(epoch, config.wage, balance)?;
        }
        Ok(Self {
            config,
            books,
            protocol: terms.protocol,
            height,
        })
    }

    pub fn check_in(mut self, deps: DepsMut, node: &Addr, sender: &Addr) -> Result<Response> {
        let check_in = (self.protocol).admit(deps.querier, node, sender, self.height)?;
        let account = ACCOUNTS.may_load(deps.storage, node)?;
        let last = account.as_ref().map(|account| account.last);
        self.require_first_of_epoch(node, last)?;

        self.books.count_check_in();
        let amount = match last.is_some_and(|last| self.completes_a_wage(last)) {
            true => self.books.earn()?,
            false => Uint128::zero(),
        };
        let (earned, owed) = account.map_or_else(Default::default, |it| (it.earned, it.owed));
        let account = Account {
            last: check_in,
            // It is only shown, so it must not be able to stop a wage.
            earned: earned.saturating_add(amount),
            owed: owed.checked_add(amount)?,
        };
        ACCOUNTS.save(deps.storage, node, &account)?;
        let epoch = self.books.epoch;
        self.finish(
            deps.storage,
            Event::CheckedIn {
                node,
                epoch,
                amount,
            },
        )
    }

    pub fn collect(mut self, storage: &mut dyn Storage, node: &Addr) -> Result<Response> {
        let account = ACCOUNTS.may_load(storage, node)?;
        let Some(mut account) = account.filter(|account| !account.owed.is_zero()) else {
            return Err(ContractError::NothingToCollect { node: node.clone() });
        };
        let amount = std::mem::take(&mut account.owed);
        self.books.owed = self.books.owed.checked_sub(amount)?;
        ACCOUNTS.save(storage, node, &account)?;
        let response = self.finish(storage, Event::Collected { node, amount })?;
        Ok(response.add_message(self.payment(node, amount)))
    }

    pub fn fund(
        self,
        storage: &mut dyn Storage,
        funder: &Addr,
        amount: Uint128,
    ) -> Result<Response> {
        self.finish(storage, Event::Funded { funder, amount })
    }

    pub fn recall(mut self, storage: &mut dyn Storage, amount: Uint128) -> Result<Response> {
        self.books.pending_recall = amount;
        let event = Event::Recalled {
            amount,
            from_height: self.next_epoch_start(),
        };
        self.finish(storage, event)
    }

    pub fn withdraw(mut self, storage: &mut dyn Storage, recipient: &Addr) -> Result<Response> {
        let amount = std::mem::take(&mut self.books.withdrawable);
        if amount.is_zero() {
            return Err(ContractError::NothingToWithdraw);
        }
        let response = self.finish(storage, Event::Withdrawn { recipient, amount })?;
        Ok(response.add_message(self.payment(recipient, amount)))
    }

    fn require_first_of_epoch(&self, node: &Addr, last: Option<CheckIn>) -> Result<()> {
        let epoch = self.books.epoch;
        if last.is_some_and(|last| self.epoch_of(last) == epoch) {
            let (node, next) = (node.clone(), self.next_epoch_start());
            return Err(ContractError::AlreadyCheckedIn { node, epoch, next });
        }
        Ok(())
    }

    /// Whether a check-in now earns the wage that `last` began.
    fn completes_a_wage(&self, last: CheckIn) -> bool {
        self.books.epoch.checked_sub(1) == Some(self.epoch_of(last))
            && !last.has_left_by(self.height)
    }

    fn epoch_of(&self, check_in: CheckIn) -> u64 {
        self.config.epoch_at(check_in.height)
    }

    fn next_epoch_start(&self) -> u64 {
        self.config.span_of(self.books.epoch).end
    }

    fn payment(&self, recipient: &Addr, amount: Uint128) -> BankMsg {
        BankMsg::Send {
            to_address: recipient.into(),
            amount: vec![Coin::new(amount, &self.config.denom)],
        }
    }

    fn finish(&self, storage: &mut dyn Storage, event: Event) -> Result<Response> {
        self.books.save(storage)?;
        Ok(Response::new().add_event(event))
    }
}

/// Read from the bank, so that a plain transfer funds the payroll too.
pub fn balance_before(deps: Deps, env: &Env, denom: &str, attached: &[Coin]) -> Result<Uint128> {
    let balance = deps.querier.query_balance(&env.contract.address, denom)?;
    let attached = attached.iter().filter(|coin| coin.denom == denom);
    let amounts = attached.map(|coin| coin.amount);
    Ok(narrow(
        amounts.fold(balance.amount, Uint256::saturating_sub),
    ))
}

/// The books count up to 2¹²⁸ − 1. Anything above that waits until they have paid some out.
pub fn narrow(amount: Uint256) -> Uint128 {
    amount.try_into().unwrap_or(Uint128::MAX)
}
