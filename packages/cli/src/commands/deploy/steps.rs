//! The transactions of a deployment, in order. Each is skipped if the chain shows it done.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use cosmwasm_std::{Uint128, coins};
use lookout_api::config::{AttestedRules, InstantiateMsg, Rules};
use lookout_api::response::{FundsResponse, OwnershipResponse, SubscribersResponse};
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_node::chain::{Msg, Receipt, Sender};
use serde::Serialize;
use serde_json::{Value, to_value};

use super::journal::Journal;
use super::message::{OWNER, PROTOCOL};
use super::plan::{Part, Plan};
use super::source::{Code, Source};
use crate::contract::Contract;
use crate::output::progress;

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
    pub start_height: u64,
    pub ownership: OwnershipResponse,
    pub transactions: Vec<String>,
    pub fee: Uint128,
}

pub struct Deployer<'a> {
    plan: &'a Plan,
    sender: Sender,
    pub journal: Journal,
    /// So that a file that two tables name is stored once.
    code_ids: BTreeMap<PathBuf, u64>,
    receipts: Vec<Receipt>,
}

impl<'a> Deployer<'a> {
    pub fn new(plan: &'a Plan, sender: Sender) -> Self {
        Self {
            plan,
            sender,
            journal: Journal::default(),
            code_ids: BTreeMap::new(),
            receipts: vec![],
        }
    }

    pub fn address(&self) -> &str {
        self.sender.address()
    }

    /// Finds what would stop the deployment halfway, while nothing has been spent.
    pub fn check_chain(&self) -> Result<()> {
        let (plan, rpc, payer) = (self.plan, self.sender.rpc(), self.address());
        let (denom, fee_denom) = (&plan.config.params.denom, plan.chain.gas_price.denom());
        let can_pay = plan.chain.gas_price.fee(1) == 0 || rpc.balance(payer, fee_denom)? > 0;
        ensure!(can_pay, "{payer} has no {fee_denom} to pay fees with");
        if let (Some(protocol), Some(validator)) =
            (plan.protocol.address(), plan.validator.source.address())
        {
            return self.check_existing(protocol, validator);
        }
        let (balance, pool) = (rpc.balance(payer, denom)?, plan.pool);
        ensure!(
            balance >= pool,
            "{payer} has {balance}{denom}, and the pool is to get {pool}{denom}"
        );
        let (start, height) = (plan.start_height.unwrap_or(u64::MAX), rpc.height()?);
        ensure!(
            start > height,
            "start_height {start} has passed: it is {height}"
        );
        Ok(())
    }

    /// The cost of silence was worked out from the file, so the contract must agree with it.
    fn check_existing(&self, protocol: &str, validator: &str) -> Result<()> {
        let plan = self.plan;
        let found = Contract::open(self.sender.rpc().clone(), protocol)?.config;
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
        let owner = (plan.owner.clone()).unwrap_or_else(|| self.address().into());
        let validator = self.provide_part(&plan.validator, &[(OWNER, &owner)])?;
        let msg = protocol_message(plan, &validator, &self.complete_rules()?)?;
        let (address, code_id) = self.provide(PROTOCOL_TABLE, &plan.protocol, &msg)?;
        let known = [(OWNER, owner.as_str()), (PROTOCOL, &address)];
        let subscribers = (plan.subscribers.iter())
            .map(|(part, _)| self.provide_part(part, &known))
            .collect::<Result<Vec<_>>>()?;

        let contract = Contract::open(self.sender.rpc().clone(), &address)?;
        self.configure(&contract, &subscribers)
            .context("cannot set up the subscribers, the pool and the owner")?;
        Ok(Deployment {
            contract: address,
            code_id,
            validator,
            attested: contract.config.rules.attested().cloned(),
            subscribers,
            start_height: contract.config.start_height,
            ownership: contract.query(QueryMsg::Ownership {}, None)?,
            transactions: self.receipts.iter().map(|each| each.hash.clone()).collect(),
            fee: self
                .receipts
                .iter()
                .map(|each| Uint128::new(each.fee))
                .sum(),
        })
    }

    /// In attested mode, provides the verifier and takes the latest block as the checkpoint.
    fn complete_rules(&mut self) -> Result<Rules> {
        let plan = self.plan;
        let Some(verifier) = &plan.verifier else {
            return Ok(plan.rules.clone());
        };
        let address = self.provide_part(&verifier.part, &[])?;
        let rpc = self.sender.rpc();
        verifier.attest(&plan.rules, &address, rpc.checkpoint(rpc.height()?)?)
    }

    fn provide_part(&mut self, part: &Part, known: &[(&str, &str)]) -> Result<String> {
        let (address, _) = self.provide(&part.table, &part.source, &part.msg.fill(known))?;
        Ok(address)
    }

    /// A contract's address, and its code id if it is new.
    fn provide(
        &mut self,
        table: &str,
        source: &Source,
        msg: &Value,
    ) -> Result<(String, Option<u64>)> {
        let (code, label) = match source {
            Source::Existing(address) => return Ok((address.clone(), None)),
            Source::New { code, label } => (code, label),
        };
        let code_id = (self.store(table, code))
            .with_context(|| format!("cannot store the code of {table}"))?;
        progress(format_args!("Instantiating code {code_id}"));
        let instantiate = Msg::Instantiate {
            code_id,
            label: label.clone(),
            admin: self.plan.migration_admin.clone(),
            msg: serde_json::to_vec(msg)?,
            funds: vec![],
        };
        let address = (self.send(&[instantiate], Receipt::contract_address))
            .with_context(|| format!("cannot instantiate {table}"))?;
        self.journal.instantiated(table, &address);
        Ok((address, Some(code_id)))
    }

    fn store(&mut self, table: &str, code: &Code) -> Result<u64> {
        let (path, wasm) = match code {
            Code::Stored(code_id) => return Ok(*code_id),
            Code::File { path, wasm } => (path, wasm.clone()),
        };
        let code_id = match self.code_ids.get(path) {
            Some(code_id) => *code_id,
            None => {
                progress(format_args!("Storing {}", path.display()));
                self.send(&[Msg::Store { wasm }], Receipt::code_id)?
            }
        };
        self.code_ids.insert(path.clone(), code_id);
        self.journal.stored(table, code_id);
        Ok(code_id)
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
        let funds: FundsResponse = contract.query(QueryMsg::Funds {}, None)?;
        let missing = plan.pool.saturating_sub(funds.pool.u128());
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
            self.send(&msgs, |_| Some(()))?;
        }
        Ok(())
    }

    /// Sends a transaction, and reads what it created from its receipt.
    fn send<T>(&mut self, msgs: &[Msg], read: fn(&Receipt) -> Option<T>) -> Result<T> {
        let receipt = self.sender.send(msgs)?;
        let created = read(&receipt).with_context(|| {
            format!(
                "transaction {} landed, and its events do not say what it created",
                receipt.hash
            )
        });
        self.receipts.push(receipt);
        created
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
