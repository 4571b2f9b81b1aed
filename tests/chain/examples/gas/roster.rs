//! Many staked nodes, without a transaction for each.

use cosmwasm_std::testing::{MockApi, message_info, mock_dependencies, mock_env};
use cosmwasm_std::{
    Addr, Binary, ContractInfoResponse, ContractResult, Order, Storage, SystemResult, coins,
    to_json_binary,
};
use lookout_api::ExecuteMsg;
use lookout_chain_tests::{BOUNTY, DENOM, PENALTY};
use lookout_lockstep::contract::{execute, instantiate};
use lookout_node::key::Key;
use serde_json::{Value, json};

/// A slash takes such a node off duty, which is the most that it can change in the roster.
pub const STAKE: u128 = PENALTY * 3 / 2;

pub struct Roster {
    pub nodes: u32,
    /// What the ledger stores once they have all staked, which is the same in every protocol.
    pub entries: Vec<(Binary, Binary)>,
}

pub fn params(nodes: u32, validator: &str) -> Value {
    json!({
        "denom": DENOM,
        "penalty": PENALTY.to_string(),
        "bounty": BOUNTY.to_string(),
        "validator": validator,
        "max_nodes": nodes,
        "unbonding_rounds": 1,
        "notice_blocks": 5,
        "max_block_time_ms": 1000,
    })
}

impl Roster {
    /// Has the contract's own code take each stake, off chain.
    pub fn new(nodes: u32) -> Self {
        let (mut deps, mut roster) = (
            mock_dependencies(),
            Self {
                nodes,
                entries: Vec::new(),
            },
        );
        deps.api = MockApi::default().with_prefix("inj");
        let anyone = deps.api.addr_make("anyone");
        let info = to_json_binary(&ContractInfoResponse::new(
            1,
            anyone.clone(),
            None,
            false,
            None,
            None,
        ))
        .unwrap();
        deps.querier
            .update_wasm(move |_| SystemResult::Ok(ContractResult::Ok(info.clone())));
        let msg =
            json!({ "params": params(nodes, anyone.as_str()), "rules": { "period_blocks": 1 } });
        let msg = serde_json::from_value(msg).unwrap();
        instantiate(deps.as_mut(), mock_env(), message_info(&anyone, &[]), msg).unwrap();
        for seat in 1..=nodes {
            let node = Addr::unchecked(roster.key(seat).address("inj").unwrap());
            let info = message_info(&node, &coins(STAKE, DENOM));
            execute(deps.as_mut(), mock_env(), info, ExecuteMsg::Stake {}).unwrap();
        }
        // Named items, such as the deployment's terms, begin with a letter.
        let tables = deps.storage.range(None, Some(b"A"), Order::Ascending);
        roster.entries = tables
            .map(|(key, value)| (key.into(), value.into()))
            .collect();
        roster
    }

    /// Rosters of different sizes share no key, so that they can be measured at once.
    pub fn key(&self, seat: u32) -> Key {
        let mut secret = [1; 32];
        secret[..8].copy_from_slice([self.nodes, seat].map(u32::to_be_bytes).as_flattened());
        Key::from_bytes(secret).unwrap()
    }
}
