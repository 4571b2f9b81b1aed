//! Keeping a guardian's actions, their gas limits and its limit as a subscriber in step.

use anyhow::{Context, Result};
use lookout_api::limits::MAX_SUBSCRIBER_GAS;
use lookout_guardian::limits::{MAX_SPARE_DEPTH, SELF_CALL_GAS};
use lookout_guardian::msg::{Action, ExecuteMsg, QueryMsg};
use lookout_node::chain::{Msg, Receipt, Sender};

use super::check::{Sandbox, calls_to_the_condition};
use super::deployed::Guardian;
use super::margin::{GOOD_MARGIN, LEAST_MARGIN, retuned};
use super::rehearsal::{Trial, rehearse};
use super::review::{Review, warnings_of};
use crate::progress::Progress;
use crate::text::printable;

/// Each step is skipped if the chain shows it done.
pub struct Setup<'a> {
    pub guardian: Guardian,
    sender: &'a mut Sender,
    progress: &'a dyn Progress,
    sandbox: Sandbox,
    trials: Vec<Trial>,
    warnings: Vec<String>,
    pub receipts: Vec<Receipt>,
}

impl<'a> Setup<'a> {
    pub fn new(
        guardian: Guardian,
        sender: &'a mut Sender,
        prefix: &str,
        progress: &'a dyn Progress,
    ) -> Self {
        Self {
            guardian,
            sender,
            progress,
            sandbox: Sandbox::new(prefix),
            trials: vec![],
            warnings: vec![],
            receipts: vec![],
        }
    }

    pub fn set_actions(&mut self, actions: Vec<Action>) -> Result<()> {
        let failed = self.guardian.status()?.failed;
        self.execute(&ExecuteMsg::SetActions { actions })?;
        self.guardian.config = self.guardian.query(QueryMsg::Config {})?;
        self.warnings.extend(failed.iter().map(|failure| {
            format!(
                "{} had failed in incident {}, and can no longer be retried. It runs again when the \
                 incident next acts; `lookout guardian send` acts at once.",
                printable(&failure.action),
                printable(&failure.id)
            )
        }));
        Ok(())
    }

    pub fn rehearse(&mut self) -> Result<()> {
        self.trials = rehearse(&self.guardian, self.sender).context("cannot rehearse")?;
        Ok(())
    }

    /// For after a change that stands whether or not it can be rehearsed.
    pub fn rehearse_if_possible(&mut self) {
        if let Err(error) = self.rehearse() {
            self.warnings.push(format!("{error:#}"));
        }
    }

    /// Gives the rehearsed actions their gas with a margin, and the depth for their targets' own calls,
    /// except those that `fixed` gives a limit.
    pub fn set_gas(&mut self, fixed: &[Action]) -> Result<()> {
        let is_open = |action: &Action| {
            !(fixed.iter()).any(|it| it.name == action.name && it.gas_limit.is_some())
        };
        // Making sure of the depth takes gas, so it is set first and rehearsed with.
        self.set_first_that_fits([self.with_depth(is_open)], "spare depths")?;
        let choices = [GOOD_MARGIN, LEAST_MARGIN].map(|margin| self.with_limits(margin, is_open));
        self.set_first_that_fits(choices, "gas limits")
    }

    /// The first change that [`Self::set_gas`] would make, if any.
    pub fn next_tuning(&self) -> Result<Option<Vec<Action>>> {
        let is_change = |actions: &Vec<Action>| *actions != self.guardian.config.actions;
        let (deeper, _) = self.first_that_fits([self.with_depth(|_| true)])?;
        let choices = [GOOD_MARGIN, LEAST_MARGIN].map(|margin| self.with_limits(margin, |_| true));
        let (limited, _) = self.first_that_fits(choices)?;
        Ok(deeper.into_iter().chain(limited).find(is_change))
    }

    /// With the gas that the protocol has for this subscriber.
    fn first_that_fits(
        &self,
        choices: impl IntoIterator<Item = Vec<Action>>,
    ) -> Result<(Option<Vec<Action>>, u64)> {
        let Guardian {
            address, protocol, ..
        } = &self.guardian;
        let room = protocol
            .room_for(Some(address))?
            .unwrap_or(MAX_SUBSCRIBER_GAS);
        let current = &self.guardian.config.actions;
        let fits = |actions: &Vec<Action>| {
            let need = || self.sandbox.need(&protocol.address, actions);
            actions == current || need().is_ok_and(|need| need <= room)
        };
        Ok((choices.into_iter().find(fits), room))
    }

    fn set_first_that_fits(
        &mut self,
        choices: impl IntoIterator<Item = Vec<Action>>,
        what: &str,
    ) -> Result<()> {
        let (fitting, room) = self.first_that_fits(choices)?;
        match fitting {
            Some(actions) if actions == self.guardian.config.actions => {}
            Some(actions) => {
                self.progress.tell(&format!("Setting the actions' {what}"));
                self.set_actions(actions)?;
                self.rehearse_if_possible();
            }
            None => self.warnings.push(format!(
                "the {what} were left alone: the gas for them does not fit in the {room} that \
                 the protocol has for this subscriber."
            )),
        }
        Ok(())
    }

    /// However the further calls are nested, they go no deeper than there are of them.
    fn with_depth(&self, is_open: impl Fn(&Action) -> bool) -> Vec<Action> {
        let mut actions = self.guardian.config.actions.clone();
        for (action, trial) in actions.iter_mut().zip(&self.trials) {
            if trial.needs_spare_depth && is_open(action) {
                let further = (trial.calls as usize).saturating_sub(action.msgs.len());
                action.spare_depth = further.min(MAX_SPARE_DEPTH.into()) as u8;
                let self_calls = u64::from(action.spare_depth) + 2;
                action.gas_limit = Some(trial.gas_limit + self_calls * SELF_CALL_GAS);
            }
        }
        actions
    }

    fn with_limits(&self, margin: u64, is_open: impl Fn(&Action) -> bool) -> Vec<Action> {
        let mut actions = self.guardian.config.actions.clone();
        for (action, trial) in actions.iter_mut().zip(&self.trials) {
            if let Some(gas) = trial.gas_used.filter(|_| is_open(action)) {
                action.gas_limit = Some(retuned(trial.gas_limit, gas, margin));
            }
        }
        actions
    }

    /// Subscribes it with `gas_limit`, or else with what it needs. If this key cannot, says who can.
    pub fn subscribe(&mut self, gas_limit: Option<u64>) -> Result<()> {
        let gas_limit = gas_limit.unwrap_or(self.guardian.config.gas_limit);
        if self.guardian.subscriber_gas_limit()? == Some(gas_limit) {
            return Ok(());
        }
        let (protocol, address) = (&self.guardian.protocol, self.guardian.address.clone());
        let command = add_subscriber(&address, gas_limit);
        let (owner, room) = (protocol.owner()?, protocol.room_for(Some(&address))?);
        if room.is_none_or(|room| room < gas_limit) {
            self.warnings.push(format!(
                "the other subscribers leave no room for a limit of {gas_limit}. The protocol's \
                 owner must lower or remove one, and run {command}."
            ));
        } else if owner != self.sender.address() {
            self.warnings.push(format!(
                "only the protocol's owner {} can set the limit for notices, with {command}.",
                printable(&owner)
            ));
        } else {
            self.progress
                .tell(&format!("Subscribing the guardian with {gas_limit} gas"));
            let add = lookout_api::ExecuteMsg::AddSubscriber { address, gas_limit };
            let add = Msg::execute(&protocol.address, &add, vec![])?;
            let receipt = self.sender.send(&[add]);
            (self.receipts).push(receipt.with_context(|| format!("cannot do {command}"))?);
        }
        Ok(())
    }

    /// As [`Self::subscribe`], but a guardian that the protocol's owner has left out stays out.
    pub fn resubscribe(&mut self, gas_limit: Option<u64>) -> Result<()> {
        match self.guardian.subscriber_gas_limit()? {
            Some(_) => self.subscribe(gas_limit),
            None => Ok(()),
        }
    }

    pub fn offer_to(&mut self, owner: &str) -> Result<()> {
        let ownership = self.guardian.ownership()?;
        let mut heirs = ownership.proposed.iter().chain([&ownership.owner]);
        if heirs.any(|heir| heir.as_str() == owner) {
            return Ok(());
        }
        let owner = Some(owner.into());
        self.execute(&ExecuteMsg::ProposeOwner { owner })
    }

    fn execute(&mut self, msg: &ExecuteMsg) -> Result<()> {
        let receipt = self.sender.send(&[self.guardian.message(msg, vec![])?])?;
        self.receipts.push(receipt);
        Ok(())
    }

    pub fn review(&mut self) -> Result<Review> {
        let (guardian, need) = (&self.guardian, self.guardian.config.gas_limit);
        let limit = guardian.subscriber_gas_limit()?;
        let mut warnings: Vec<_> = self.trials.iter().flat_map(warnings_of).collect();
        warnings.extend(warning_of_limit(&guardian.address, limit, need));
        warnings.extend(calls_to_the_condition(
            &guardian.protocol.rpc,
            &guardian.config,
        ));
        warnings.append(&mut self.warnings);
        Ok(Review {
            guardian: guardian.address.clone(),
            ownership: guardian.ownership()?,
            actions: std::mem::take(&mut self.trials),
            needed_gas: need,
            subscriber_gas_limit: limit,
            warnings,
            transactions: self.receipts.iter().map(|each| each.hash.clone()).collect(),
        })
    }
}

fn warning_of_limit(guardian: &str, limit: Option<u64>, need: u64) -> Option<String> {
    let flaw = match limit {
        None => "it is no subscriber, so it gets no notices, and watchers do not find it".into(),
        Some(limit) if limit < need => format!(
            "its limit as a subscriber, {limit}, is below the {need} that it needs, so one action \
             can block the others"
        ),
        Some(limit) if limit / 2 > need => format!(
            "its limit as a subscriber, {limit}, is needlessly high, and every alert must carry it"
        ),
        Some(_) => return None,
    };
    Some(format!(
        "{flaw}; {} mends that.",
        add_subscriber(guardian, need)
    ))
}

fn add_subscriber(guardian: &str, gas_limit: u64) -> String {
    format!("`lookout owner add-subscriber {guardian} --gas-limit {gas_limit}`")
}
