//! The transactions of a deployment, in order. Each is skipped if the chain shows it done.

use anyhow::{Context, Result, ensure};
use lookout_api::config::{InstantiateMsg, Rules};
use lookout_node::chain::{Rpc, Sender};
use lookout_toolkit::conditions::StateValidator;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::template::{OWNER, PROTOCOL};
use serde_json::to_value;

use crate::creator::{Creation, Creator};
use crate::deployment::Deployment;
use crate::means::Bill;
use crate::next::Step;
use crate::plan::Plan;
use crate::{existing, protocol};

pub struct Steps<'a> {
    plan: &'a Plan,
    rpc: Rpc,
    payer: String,
}

impl<'a> Steps<'a> {
    pub fn new(plan: &'a Plan, payer: &Sender) -> Self {
        let (rpc, payer) = (payer.rpc().clone(), payer.address().into());
        Self { plan, rpc, payer }
    }

    /// Who is to own the protocol.
    fn owner(&self) -> &str {
        self.plan.owner().unwrap_or(&self.payer)
    }

    /// Finds what would stop the deployment halfway, while nothing has been spent.
    pub fn check_chain(&self, creator: &Creator) -> Result<()> {
        let (plan, rpc, payer) = (self.plan, &self.rpc, &self.payer);
        require_conditions_if_needed(plan, rpc)?;
        if let Some(guardian) = &plan.guardian {
            guardian.check_chain(rpc, payer, self.owner())?;
        }
        let pool = match plan.protocol.address().zip(plan.validator.source.address()) {
            Some((protocol, validator)) => self.check_existing(protocol, validator)?,
            None => self.check_start().map(|()| plan.pool)?,
        };
        let funds = plan.payroll.as_ref().map_or(0, |payroll| payroll.funds);
        let bill = Bill {
            gas_price: &plan.chain.gas_price,
            units: &plan.units,
            gifts: &[("the pool", pool), ("the payroll", funds)],
        };
        bill.check(creator, plan.options.purpose)
    }

    /// Gives what its pool still lacks.
    fn check_existing(&self, protocol: &str, validator: &str) -> Result<u128> {
        let (plan, rpc) = (self.plan, &self.rpc);
        let contract = Contract::open(rpc.clone(), protocol)?;
        existing::require_same_terms(plan, &contract, validator)?;
        (plan.payroll.iter()).try_for_each(|it| it.check_existing(rpc, &self.payer, protocol))?;
        existing::pool_shortfall(plan, &contract)
    }

    fn check_start(&self) -> Result<()> {
        let (start, height) = (
            self.plan.start_height.unwrap_or(u64::MAX),
            self.rpc.height()?,
        );
        ensure!(
            start > height,
            "start_height {start} has passed: it is {height}"
        );
        Ok(())
    }

    pub fn deploy(&self, creator: &mut Creator) -> Result<Deployment> {
        let (plan, owner) = (self.plan, self.owner().to_owned());
        let (validator, _) = creator.provide(&self.validator()?)?;
        let verifier = self
            .verifier()?
            .map(|it| creator.provide(&it))
            .transpose()?;
        let protocol =
            self.protocol(&validator, verifier.as_ref().map(|(address, _)| &**address))?;
        let (address, code_id) = creator.provide(&protocol)?;
        let subscribers = (self.subscribers(&address)?.iter())
            .map(|creation| Ok(creator.provide(creation)?.0))
            .collect::<Result<Vec<_>>>()?;

        let contract = Contract::open(self.rpc.clone(), &address)?;
        self.configure(creator, &contract, &subscribers)
            .context("cannot set up the subscribers, the pool and the owner")?;
        let guardian_review = (plan.guardian.as_ref())
            .map(|guardian| guardian.deploy(creator, &address, &owner))
            .transpose()?;
        let hired = (plan.payroll.as_ref())
            .map(|payroll| payroll.deploy(creator, &address))
            .transpose()?;
        Ok(Deployment {
            contract: address,
            code_id,
            validator,
            attested: contract.config.rules.attested().cloned(),
            subscribers,
            start_height: contract.config.start_height,
            ownership: contract.ownership()?,
            guardian: guardian_review.as_ref().map(|it| it.guardian.clone()),
            guardian_review,
            payroll: hired.as_ref().map(|it| it.payroll.clone()),
            hired,
            transactions: creator.transactions(),
            fee: creator.fee(),
        })
    }

    fn configure(
        &self,
        creator: &mut Creator,
        contract: &Contract,
        subscribers: &[String],
    ) -> Result<()> {
        let msgs = existing::settings(self.plan, contract, subscribers)?;
        if !msgs.is_empty() {
            creator
                .progress
                .tell("Setting up the subscribers, the pool and the owner");
            creator.send(&msgs, |_| Some(()))?;
        }
        Ok(())
    }

    /// All that can be sent in one transaction with the addresses that the file has.
    pub fn next_step(&self) -> Result<Step> {
        let (plan, admin) = (self.plan, self.plan.migration_admin.as_deref());
        if let Some(step) = Step::storing(&plan.sources())? {
            return Ok(step);
        }
        let judges = Vec::from_iter([self.validator()?].into_iter().chain(self.verifier()?));
        if let Some(step) = Step::creating(&judges, admin) {
            return Ok(step);
        }
        let validator = plan.validator.source.address().unwrap_or_default();
        let verifier = (plan.verifier.as_ref()).and_then(|it| it.part.source.address());
        if let Some(step) = Step::creating(&[self.protocol(validator, verifier)?], admin) {
            return Ok(step);
        }
        let protocol = plan.protocol.address().unwrap_or_default();
        match Step::creating(&self.companions(protocol)?, admin) {
            Some(step) => Ok(step),
            None => self.last_step(protocol),
        }
    }

    fn last_step(&self, protocol: &str) -> Result<Step> {
        let (plan, rpc, payer) = (self.plan, &self.rpc, &self.payer);
        let listed = plan
            .subscribers
            .iter()
            .filter_map(|(part, _)| part.source.address());
        let contract = Contract::open(rpc.clone(), protocol)?;
        let mut msgs =
            existing::settings(plan, &contract, &Vec::from_iter(listed.map(Into::into)))?;
        if let Some(guardian) = &plan.guardian {
            msgs.extend(guardian.settings(rpc, payer)?);
        }
        if let Some(payroll) = &plan.payroll {
            msgs.extend(payroll.settings(rpc, payer)?);
        }
        Step::finishing(msgs)
    }

    /// Conditions are sent as they were evaluated, with no placeholder filled in.
    fn validator(&self) -> Result<Creation<'a>> {
        let part = &self.plan.validator;
        match &self.plan.state {
            Some(state) => Creation::new(&part.table, &part.source, &state.start.msg),
            None => part.creation(&[(OWNER, self.owner())]),
        }
    }

    fn verifier(&self) -> Result<Option<Creation<'a>>> {
        (self.plan.verifier.as_ref().map(|it| it.part.creation(&[]))).transpose()
    }

    /// The payer starts as the owner, since only the owner can add subscribers. In attested mode the
    /// latest block is the checkpoint.
    fn protocol(&self, validator: &str, verifier: Option<&str>) -> Result<Creation<'a>> {
        let (plan, rpc) = (self.plan, &self.rpc);
        let rules = match plan.verifier.as_ref().zip(verifier) {
            Some((it, address)) => {
                it.attest(&plan.rules, address, rpc.checkpoint(rpc.height()?)?)?
            }
            None => plan.rules.clone(),
        };
        let msg = InstantiateMsg {
            owner: None,
            allowlist: plan.allowlist.clone(),
            start_height: plan.start_height,
            params: plan.params(validator),
            rules: match rules {
                Rules::Lockstep(rules) => to_value(rules),
                Rules::Sequential(rules) => to_value(rules),
                Rules::CommitReveal(rules) => to_value(rules),
            }?,
        };
        Creation::new(protocol::TABLE, &plan.protocol, &msg)
    }

    fn subscribers(&self, protocol: &str) -> Result<Vec<Creation<'a>>> {
        let known = [(OWNER, self.owner()), (PROTOCOL, protocol)];
        let listed = self.plan.subscribers.iter();
        listed.map(|(part, _)| part.creation(&known)).collect()
    }

    /// The contracts that need the protocol's address, and no other.
    fn companions(&self, protocol: &str) -> Result<Vec<Creation<'a>>> {
        let mut creations = self.subscribers(protocol)?;
        if let Some(guardian) = &self.plan.guardian {
            creations.push(guardian.creation(protocol, self.owner())?);
        }
        if let Some(payroll) = &self.plan.payroll {
            creations.push(payroll.creation(protocol)?);
        }
        Ok(creations)
    }
}

/// Without conditions in the file, nothing has made sure that a state validator's evidence fits.
fn require_conditions_if_needed(plan: &Plan, rpc: &Rpc) -> Result<()> {
    if let (Some(address), None) = (plan.validator.source.address(), plan.protocol.address())
        && plan.state.is_none()
    {
        ensure!(
            StateValidator::find(rpc, address)?.is_none(),
            "{address} is a state validator, so the file must have its [[conditions]]"
        );
    }
    Ok(())
}
