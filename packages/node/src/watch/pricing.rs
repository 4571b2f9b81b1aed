//! Choosing the [`Form`] of a message to the protocol, and with it the gas and the timeout.

use lookout_api::ExecuteMsg;
use lookout_api::config::Rules;
use lookout_game::Window;
use tracing::warn;

use super::form::{Form, Support, last_plain_height};
use super::gas::{Budget, Gas, Trial, Work};
use super::view::View;
use super::{Link, Result};

/// How to send a duty.
pub(super) struct Terms {
    pub form: Form,
    pub gas: Gas,
    pub last_height: u64,
}

pub(super) struct Pricer<'a> {
    pub budget: Budget,
    pub support: &'a mut Support,
    /// Whether the last try of the same message came to nothing.
    pub has_failed: bool,
}

impl Pricer<'_> {
    /// Nothing here looks into `msg`, so the terms of a commit do not betray its vote.
    pub fn duty<L: Link>(
        &mut self,
        view: &mut View<L>,
        msg: &ExecuteMsg,
        work: Work,
        window: Window,
    ) -> Result<Terms> {
        let budget = self.budget;
        let in_form = |view: &mut View<L>, form| -> Result<Terms> {
            Ok(Terms {
                form,
                gas: budget.in_form(form).for_duty(view, msg, work, window)?,
                last_height: window.end.saturating_sub(1),
            })
        };
        let plain_until = last_plain_height(view, window).filter(|_| !self.has_failed);
        let Some(plain_until) = plain_until else {
            // The owner can add a subscriber after a duty has been prepared.
            let may_be_called = view.is_looking_ahead() || !view.subscribers()?.is_empty();
            let is_exposed = may_be_called && self.is_supported(view);
            return match is_exposed {
                true => in_form(view, Form::WithoutNotices),
                false => in_form(view, Form::Plain),
            };
        };
        match in_form(view, Form::Plain) {
            Ok(terms) if self.may_be_crowded(view, terms.gas)? && self.support.recall(view) => {
                Ok(Terms {
                    last_height: plain_until,
                    ..terms
                })
            }
            plain => self.unless_failed(view, plain, |view| in_form(view, Form::WithoutNotices)),
        }
    }

    /// Whether the subscribers' gas can keep a plain try waiting until no block is left for another.
    /// Only then is it worth an early timeout, which an endpoint that lags would miss.
    fn may_be_crowded(&self, view: &View<impl Link>, gas: Gas) -> Result<bool> {
        let (config, block_gas) = (&view.post.config, self.budget.block_gas);
        let overflow =
            |nodes: u32| block_gas.is_some_and(|all| all / gas.limit.max(1) < nodes.into());
        let is_shared = !matches!(config.rules, Rules::Sequential(_));
        Ok(gas.is_for_subscribers
            && is_shared
            && overflow(config.params.max_nodes)
            && overflow(view.members()?))
    }

    /// For a message without a window. `price` is [`Budget::estimate`] or [`Budget::try_out`].
    pub fn chore<L: Link>(
        &mut self,
        view: &mut View<L>,
        msg: &ExecuteMsg,
        price: fn(Budget, &mut View<L>, &ExecuteMsg) -> Result<Trial>,
    ) -> Result<(Form, Trial)> {
        let budget = self.budget;
        let in_form =
            |view: &mut View<L>, form| Ok((form, price(budget.in_form(form), view, msg)?));
        match in_form(view, Form::Plain) {
            Ok((_, trial))
                if self.has_failed && trial.gas.is_for_subscribers && self.is_supported(view) =>
            {
                in_form(view, Form::WithoutNotices)
            }
            plain => self.unless_failed(view, plain, |view| in_form(view, Form::WithoutNotices)),
        }
    }

    /// For `retry_notice`, which calls its subscriber in either form. It has few tries, so another
    /// subscriber's fail-safe must not be able to waste one.
    pub fn retry(&mut self, view: &mut View<impl Link>, msg: &ExecuteMsg) -> Result<(Form, Trial)> {
        let has_fail_safes = matches!(view.post.config.rules, Rules::CommitReveal(_));
        let form = match has_fail_safes && self.is_supported(view) {
            true => Form::WithoutNotices,
            false => Form::Plain,
        };
        Ok((form, self.budget.in_form(form).estimate(view, msg)?))
    }

    fn is_supported(&mut self, view: &mut View<impl Link>) -> bool {
        match self.has_failed {
            true => self.support.ask(view),
            false => self.support.recall(view),
        }
    }

    /// `plain`, or else `other` if only the plain form cannot be priced.
    fn unless_failed<L: Link, T>(
        &mut self,
        view: &mut View<L>,
        plain: Result<T>,
        other: impl FnOnce(&mut View<L>) -> Result<T>,
    ) -> Result<T> {
        match plain {
            Err(reason) if self.support.ask(view) => {
                let found = other(view)?;
                warn!(%reason, "a subscriber fails the message, so it goes without notices");
                Ok(found)
            }
            plain => plain,
        }
    }
}
