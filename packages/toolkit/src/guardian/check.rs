//! Finding what a guardian would refuse before a fee is paid, by running its own code in process.

use anyhow::{Result, anyhow, ensure};
use cosmwasm_std::testing::{MockApi, message_info, mock_dependencies, mock_env};
use cosmwasm_std::{
    Addr, Binary, ContractInfoResponse, ContractResult, CosmosMsg, QuerierResult, SystemResult,
    WasmMsg, WasmQuery, to_json_binary,
};
use lookout_guardian::contract::{instantiate, query};
use lookout_guardian::msg::{Action, InstantiateMsg, QueryMsg};
use lookout_guardian::response::ConfigResponse;
use lookout_node::chain::Rpc;
use serde_json::{Value, json};

use crate::text::printable;

/// A chain on which every address is a contract, and every contract a protocol.
pub struct Sandbox(MockApi);

impl Sandbox {
    pub fn new(prefix: &str) -> Self {
        // The mock wants a prefix that lives for ever, and a command makes only a few of them.
        Self(MockApi::default().with_prefix(prefix.to_owned().leak()))
    }

    /// A valid address, for something that does not exist yet.
    pub fn stand_in(&self, name: &str) -> String {
        self.0.addr_make(name).into()
    }

    /// What a guardian that is made with `msg` would answer to `config`.
    pub fn instantiate(&self, msg: InstantiateMsg) -> Result<ConfigResponse> {
        let (mut deps, env) = (mock_dependencies(), mock_env());
        let sender = self.0.addr_make("sender");
        let info = message_info(&sender, &[]);
        deps.api = self.0;
        deps.querier
            .update_wasm(move |query| answer(query, &sender));
        let config = instantiate(deps.as_mut(), env.clone(), info, msg)
            .and_then(|_| query(deps.as_ref(), env, QueryMsg::Config {}))
            .map_err(|error| anyhow!("{error}"))?;
        Ok(serde_json::from_slice(&config)?)
    }

    /// The gas that a guardian with `actions` needs as a subscriber.
    pub fn need(&self, protocol: &str, actions: &[Action]) -> Result<u64> {
        let msg = InstantiateMsg::new(protocol, actions.to_vec());
        Ok(self.instantiate(msg)?.gas_limit)
    }
}

fn answer(query: &WasmQuery, anyone: &Addr) -> QuerierResult {
    let reply = match query {
        WasmQuery::ContractInfo { .. } => to_json_binary(&ContractInfoResponse::new(
            1,
            anyone.clone(),
            None,
            false,
            None,
            None,
        )),
        _ => Ok(protocol_config(anyone)),
    };
    SystemResult::Ok(ContractResult::from(reply))
}

/// No action is judged by these terms, so any will do.
fn protocol_config(validator: &Addr) -> Binary {
    let config = json!({
        "start_height": 1, "period_blocks": 1, "allowlisted": false,
        "rules": { "lockstep": { "period_blocks": 1 } },
        "params": {
            "denom": "any", "penalty": "1", "bounty": "0", "validator": validator, "max_nodes": 1,
            "unbonding_rounds": 1, "notice_blocks": 1, "max_block_time_ms": 1,
        },
    });
    config.to_string().into_bytes().into()
}

/// The one check that a sandbox cannot make.
pub fn targets_exist(rpc: &Rpc, actions: &[Action]) -> Result<()> {
    for action in actions {
        for target in action.msgs.iter().filter_map(target_of) {
            ensure!(
                rpc.is_contract(target)?,
                "the target {target} of action {:?} is not a contract; nothing was sent",
                action.name
            );
        }
    }
    Ok(())
}

/// A warning for each action that calls the validator, or a contract that its config names.
pub fn calls_to_the_condition(rpc: &Rpc, config: &ConfigResponse) -> Vec<String> {
    let validator = config.validator.as_str();
    // A validator need not have a config.
    let terms: Value =
        (rpc.query_contract(validator, &json!({"config": {}}), None)).unwrap_or_default();
    let watched = format!("{validator} {terms}");
    calls_to(&config.actions, |target| watched.contains(target))
}

/// A warning for each action that calls a contract on which the validator's verdict rests.
pub fn calls_to(actions: &[Action], is_watched: impl Fn(&str) -> bool) -> Vec<String> {
    let warn = |action: &Action| {
        let mut targets = action.msgs.iter().filter_map(target_of);
        let target = targets.find(|target| is_watched(target))?;
        Some(printable(&format!(
            "{} calls {target}, on which the validator's verdict rests. If that makes good evidence \
             fail, a bribed node can report just ahead of an alert and take its prize away, and \
             silence costs less than is shown.",
            action.name
        )))
    };
    actions.iter().filter_map(warn).collect()
}

fn target_of(msg: &CosmosMsg) -> Option<&str> {
    match msg {
        CosmosMsg::Wasm(
            WasmMsg::Execute { contract_addr, .. }
            | WasmMsg::Migrate { contract_addr, .. }
            | WasmMsg::UpdateAdmin { contract_addr, .. }
            | WasmMsg::ClearAdmin { contract_addr },
        ) => Some(contract_addr),
        _ => None,
    }
}
