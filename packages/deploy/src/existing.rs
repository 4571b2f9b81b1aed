//! A protocol that exists, held against the file.

use anyhow::{Result, ensure};
use cosmwasm_std::coins;
use lookout_api::response::FundsResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_node::chain::Msg;
use lookout_toolkit::contract::Contract;

use crate::ownership::is_heir;
use crate::plan::Plan;

/// The cost of silence was worked out from the file, so the contract must agree with it.
pub fn require_same_terms(plan: &Plan, contract: &Contract, validator: &str) -> Result<()> {
    let (protocol, found) = (&contract.address, &contract.config);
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

pub fn pool_shortfall(plan: &Plan, contract: &Contract) -> Result<u128> {
    let funds: FundsResponse = contract.query(QueryMsg::Funds {}, None)?;
    Ok(plan.pool.saturating_sub(funds.pool.u128()))
}

/// The messages for only what it lacks, so that deploying again never funds twice. `subscribers` are
/// the addresses of the plan's.
pub fn settings(plan: &Plan, contract: &Contract, subscribers: &[String]) -> Result<Vec<Msg>> {
    let execute = |msg, funds| Msg::execute(&contract.address, &msg, funds);
    let mut msgs = vec![];
    let known = contract.subscribers(None)?;
    for (address, &(_, gas_limit)) in subscribers.iter().cloned().zip(&plan.subscribers) {
        let mut known = known.iter();
        if !known.any(|each| each.address.as_str() == address && each.gas_limit == gas_limit) {
            let add = ExecuteMsg::AddSubscriber { address, gas_limit };
            msgs.push(execute(add, vec![])?);
        }
    }
    let missing = pool_shortfall(plan, contract)?;
    if missing > 0 {
        let funds = coins(missing, contract.denom());
        msgs.push(execute(ExecuteMsg::Fund {}, funds)?);
    }
    let ownership = contract.ownership()?;
    if let Some(owner) = plan.owner.as_ref().filter(|it| !is_heir(&ownership, it)) {
        let owner = Some(owner.clone());
        msgs.push(execute(ExecuteMsg::ProposeOwner { owner }, vec![])?);
    }
    Ok(msgs)
}
