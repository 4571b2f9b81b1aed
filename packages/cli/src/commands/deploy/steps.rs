//! The transactions of a deployment, in order. Each is skipped if the chain shows it done.

use anyhow::{Context, Result, ensure};
use cosmwasm_std::{Uint128, coins};
use lookout_api::config::{AttestedRules, InstantiateMsg, Rules};
use lookout_api::response::{FundsResponse, OwnershipResponse, SubscribersResponse};
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_node::chain::{Msg, Sender};
use serde::Serialize;
use serde_json::{Value, to_value};

use super::creator::{Creation, Creator};
use super::payroll::Hired;
use super::plan::{Part, Plan};
use super::state;
use crate::contract::Contract;
use crate::guardian::Review;
use crate::output::progress;
use crate::template::{Addresses, OWNER, PROTOCOL};

const PROTOCOL_TABLE: &str = "[protocol]";

#[derive(Serialize)]
pub struct Deployment {
    pub contract: String,
    /// The protocol's; `None` if the contract existed.
    pub code_id: Option<u64>,
    pub validator: String,
    /// In attested mode.
    pub attested: Option<AttestedRules>,
    pub subscribers: Vec<String>,
    pub guardian: Option<String>,
    pub guardian_review: Option<Review>,
    pub payroll: Option<String>,
    #[serde(skip)]
    pub hired: Option<Hired>,
    pub start_height: u64,
    pub ownership: OwnershipResponse,
    pub transactions: Vec<String>,
    pub fee: Uint128,
}

pub struct Deployer<'a> {
    plan: &'a Plan,
    pub creator: Creator,
}

impl<'a> Deployer<'a> {
    pub fn new(plan: &'a Plan, sender: Sender) -> Self {
        let creator = Creator::new(sender, plan.migration_admin.clone());
        Self { plan, creator }
    }

    pub fn address(&self) -> &str {
        self.creator.sender.address()
    }

    /// Who is to own the protocol.
    fn owner(&self) -> &str {
        self.plan.owner.as_deref().unwrap_or(self.address())
    }

    /// Finds what would stop the deployment halfway, while nothing has been spent.
    pub fn check_chain(&self) -> Result<()> {
        let (plan, rpc, payer) = (self.plan, self.creator.sender.rpc(), self.address());
        let denom = &plan.config.params.denom;
        self.creator.require_fees(&plan.chain)?;
        state::require_conditions_if_needed(plan, rpc)?;
        if let Some(guardian) = &plan.guardian {
            guardian.check_chain(rpc, payer, self.owner())?;
        }
        let funds = plan.payroll.as_ref().map_or(0, |payroll| payroll.funds);
        let require_funds = |pool| {
            let gifts = [("the pool", pool), ("the payroll", funds)];
            self.creator.require_funds(&plan.chain, denom, &gifts)
        };
        if let (Some(protocol), Some(validator)) =
            (plan.protocol.address(), plan.validator.source.address())
        {
            let contract = Contract::open(rpc.clone(), protocol)?;
            self.check_existing(&contract, validator)?;
            (plan.payroll.iter()).try_for_each(|it| it.check_chain(rpc, payer, protocol))?;
            return require_funds(self.pool_shortfall(&contract)?);
        }
        require_funds(plan.pool)?;
        let (start, height) = (plan.start_height.unwrap_or(u64::MAX), rpc.height()?);
        ensure!(
            start > height,
            "start_height {start} has passed: it is {height}"
        );
        Ok(())
    }

    /// The cost of silence was worked out from the file, so the contract must agree with it.
    fn check_existing(&self, contract: &Contract, validator: &str) -> Result<()> {
        let (plan, protocol, found) = (self.plan, &contract.address, &contract.config);
        let verifier = plan.verifier.as_ref();
        let rules = match verifier.zip(found.rules.attested()) {
            Some((verifier, found)) => {
                let address = verifier.part.source.address().unwrap_or_default();
                verifier.attest(&plan.rules, address, found.checkpoint.clone())?
            }
            None => plan.rules.clone(),
        };
        let agreements = [
            ("validator", found.params.validator == validator),
            ("params", found.params == plan.params(validator)),
            ("rules", found.rules == rules),
            ("allowlist", found.allowlisted == plan.config.allowlisted),
            (
                "start_height",
                plan.start_height
                    .is_none_or(|start| start == found.start_height),
            ),
        ];
        for (name, agrees) in agreements {
            ensure!(
                agrees,
                "{protocol} differs from the file in its {name}, which cannot change; \
                 `lookout status` shows what it has"
            );
        }
        Ok(())
    }

    pub fn deploy(&mut self) -> Result<Deployment> {
        let plan = self.plan;
        let owner = self.owner().to_owned();
        let validator = self.provide_validator(&owner)?;
        let msg = protocol_message(plan, &validator, &self.complete_rules()?)?;
        let (address, code_id) =
            (self.creator).provide(&Creation::new(PROTOCOL_TABLE, &plan.protocol, &msg)?)?;
        let known = [(OWNER, owner.as_str()), (PROTOCOL, &address)];
        let subscribers = (plan.subscribers.iter())
            .map(|(part, _)| self.provide_part(part, &known))
            .collect::<Result<Vec<_>>>()?;

        let contract = Contract::open(self.creator.sender.rpc().clone(), &address)?;
        self.configure(&contract, &subscribers)
            .context("cannot set up the subscribers, the pool and the owner")?;
        let guardian_review = (plan.guardian.as_ref())
            .map(|guardian| guardian.deploy(&mut self.creator, &address, &owner))
            .transpose()?;
        let hired = (plan.payroll.as_ref())
            .map(|payroll| payroll.deploy(&mut self.creator, &address))
            .transpose()?;
        Ok(Deployment {
            contract: address,
            code_id,
            validator,
            attested: contract.config.rules.attested().cloned(),
            subscribers,
            start_height: contract.config.start_height,
            ownership: contract.query(QueryMsg::Ownership {}, None)?,
            guardian: guardian_review.as_ref().map(|it| it.guardian.clone()),
            guardian_review,
            payroll: hired.as_ref().map(|it| it.payroll.clone()),
            hired,
            transactions: self.creator.transactions(),
            fee: self.creator.fee(),
        })
    }

    /// Conditions are sent as they were evaluated, with no placeholder filled in.
    fn provide_validator(&mut self, owner: &str) -> Result<String> {
        let part = &self.plan.validator;
        let Some(state) = &self.plan.state else {
            return self.provide_part(part, &[(OWNER, owner)]);
        };
        let creation = Creation::new(&part.table, &part.source, &state.start.msg)?;
        Ok(self.creator.provide(&creation)?.0)
    }

    /// In attested mode, provides the verifier and takes the latest block as the checkpoint.
    fn complete_rules(&mut self) -> Result<Rules> {
        let plan = self.plan;
        let Some(verifier) = &plan.verifier else {
            return Ok(plan.rules.clone());
        };
        let address = self.provide_part(&verifier.part, &[])?;
        let rpc = self.creator.sender.rpc();
        verifier.attest(&plan.rules, &address, rpc.checkpoint(rpc.height()?)?)
    }

    fn provide_part(&mut self, part: &Part, known: &Addresses) -> Result<String> {
        let creation = Creation::new(&part.table, &part.source, &part.msg.fill(known))?;
        Ok(self.creator.provide(&creation)?.0)
    }

    fn pool_shortfall(&self, contract: &Contract) -> Result<u128> {
        let funds: FundsResponse = contract.query(QueryMsg::Funds {}, None)?;
        Ok(self.plan.pool.saturating_sub(funds.pool.u128()))
    }

    /// One transaction, of only what is missing, so that deploying again never funds twice.
    fn configure(&mut self, contract: &Contract, subscribers: &[String]) -> Result<()> {
        let plan = self.plan;
        let execute = |msg, funds| Msg::execute(&contract.address, &msg, funds);
        let mut msgs = vec![];
        let known: SubscribersResponse = contract.query(QueryMsg::Subscribers {}, None)?;
        for (address, &(_, gas_limit)) in subscribers.iter().cloned().zip(&plan.subscribers) {
            let mut known = known.subscribers.iter();
            if !known.any(|each| each.address.as_str() == address && each.gas_limit == gas_limit) {
                msgs.push(execute(
                    ExecuteMsg::AddSubscriber { address, gas_limit },
                    vec![],
                )?);
            }
        }
        let missing = self.pool_shortfall(contract)?;
        if missing > 0 {
            msgs.push(execute(
                ExecuteMsg::Fund {},
                coins(missing, contract.denom()),
            )?);
        }
        let ownership: OwnershipResponse = contract.query(QueryMsg::Ownership {}, None)?;
        let mut heirs = ownership.proposed.iter().chain([&ownership.owner]);
        if let Some(owner) = &plan.owner
            && !heirs.any(|heir| heir.as_str() == owner)
        {
            let owner = Some(owner.clone());
            msgs.push(execute(ExecuteMsg::ProposeOwner { owner }, vec![])?);
        }
        if !msgs.is_empty() {
            progress("Setting up the subscribers, the pool and the owner");
            self.creator.send(&msgs, |_| Some(()))?;
        }
        Ok(())
    }
}

/// The deployer starts as the owner, since only the owner can add subscribers.
fn protocol_message(plan: &Plan, validator: &str, rules: &Rules) -> Result<Value> {
    let rules = match rules {
        Rules::Lockstep(rules) => to_value(rules),
        Rules::Sequential(rules) => to_value(rules),
        Rules::CommitReveal(rules) => to_value(rules),
    }?;
    Ok(to_value(InstantiateMsg {
        owner: None,
        allowlist: plan.allowlist.clone(),
        start_height: plan.start_height,
        params: plan.params(validator),
        rules,
    })?)
}
