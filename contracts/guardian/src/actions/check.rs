//! Refusing an action that could never work, before an incident finds that out.

use std::collections::BTreeSet;

use cosmwasm_std::{Addr, BankMsg, Binary, Coin, CosmosMsg, Deps, WasmMsg, from_json};
use lookout_api::limits::MAX_INCIDENT_ID_BYTES;
use lookout_api::validator::is_valid_id;
use serde::de::IgnoredAny;

use crate::error::ContractError;
use crate::limits::{MAX_NAME_BYTES, MAX_SPARE_DEPTH, MIN_ACTION_GAS};
use crate::msg::Action;

#[derive(Debug, thiserror::Error)]
enum Flaw {
    #[error("a name is 1 to {MAX_NAME_BYTES} letters, digits, '-', '_', '.' or ':'")]
    Name,
    #[error("another action has the same name")]
    Duplicate,
    #[error("it has no messages")]
    Empty,
    #[error(
        "no id can start with its id_prefix, which must be 1 to {MAX_INCIDENT_ID_BYTES} printable ASCII characters without spaces"
    )]
    Prefix,
    #[error("its gas_limit is {0}, and the least is {MIN_ACTION_GAS}")]
    Gas(u64),
    #[error("its spare_depth is {0}, and the most is {MAX_SPARE_DEPTH}")]
    Depth(u8),
    #[error("{0:?} is not a valid address on this chain")]
    Address(String),
    #[error("its target {0} is not a contract")]
    NotAContract(Addr),
    #[error("its target {0} is the guardian itself")]
    CallsGuardian(Addr),
    #[error("its target {0} is the protocol, which a report must never touch")]
    CallsProtocol(Addr),
    #[error("a message for a contract is not JSON")]
    NotJson,
    #[error("a custom message would reach the chain empty; use an `any` message")]
    Custom,
    #[error("a message lists the denomination {0:?} twice")]
    Denomination(String),
}

type Checked = Result<(), Flaw>;

/// What actions are checked against.
pub struct Scope<'a> {
    pub deps: Deps<'a>,
    pub guardian: &'a Addr,
    pub protocol: &'a Addr,
}

impl Scope<'_> {
    pub fn check(&self, actions: &[Action]) -> Result<(), ContractError> {
        actions.iter().try_for_each(|action| {
            check_settings(action, actions)
                .and_then(|()| action.msgs.iter().try_for_each(|msg| self.message(msg)))
                .map_err(|flaw| ContractError::BadAction {
                    name: action.name.clone(),
                    flaw: flaw.to_string(),
                })
        })
    }

    fn message(&self, msg: &CosmosMsg) -> Checked {
        distinct(coins_of(msg))?;
        match msg {
            CosmosMsg::Wasm(msg) => self.wasm_message(msg),
            CosmosMsg::Bank(BankMsg::Send { to_address, .. }) => self.address(to_address).map(drop),
            CosmosMsg::Custom(_) => Err(Flaw::Custom),
            _ => Ok(()),
        }
    }

    fn wasm_message(&self, msg: &WasmMsg) -> Checked {
        match msg {
            WasmMsg::Execute {
                contract_addr, msg, ..
            }
            | WasmMsg::Migrate {
                contract_addr, msg, ..
            } => self.target(contract_addr).and_then(|()| json(msg)),
            WasmMsg::UpdateAdmin { contract_addr, .. } | WasmMsg::ClearAdmin { contract_addr } => {
                self.target(contract_addr)
            }
            WasmMsg::Instantiate { msg, .. } | WasmMsg::Instantiate2 { msg, .. } => json(msg),
            _ => Ok(()),
        }
    }

    fn target(&self, text: &str) -> Checked {
        match self.address(text)? {
            target if target == *self.guardian => Err(Flaw::CallsGuardian(target)),
            target if target == *self.protocol => Err(Flaw::CallsProtocol(target)),
            target => match self.deps.querier.query_wasm_contract_info(&target) {
                Ok(_) => Ok(()),
                Err(_) => Err(Flaw::NotAContract(target)),
            },
        }
    }

    fn address(&self, text: &str) -> Result<Addr, Flaw> {
        (self.deps.api.addr_validate(text)).map_err(|_| Flaw::Address(text.into()))
    }
}

fn check_settings(action: &Action, all: &[Action]) -> Checked {
    let name = &action.name;
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.:".contains(c);
    let is_name = (1..=MAX_NAME_BYTES).contains(&name.len()) && name.chars().all(is_allowed);
    let namesakes = all.iter().filter(|other| other.name == *name).count();
    let (gas, depth) = (action.gas_limit.unwrap_or(u64::MAX), action.spare_depth);
    require(is_name, Flaw::Name)?;
    require(namesakes == 1, Flaw::Duplicate)?;
    require(!action.msgs.is_empty(), Flaw::Empty)?;
    require(
        action.id_prefix.as_deref().is_none_or(is_valid_id),
        Flaw::Prefix,
    )?;
    require(gas >= MIN_ACTION_GAS, Flaw::Gas(gas))?;
    require(depth <= MAX_SPARE_DEPTH, Flaw::Depth(depth))
}

fn coins_of(msg: &CosmosMsg) -> &[Coin] {
    match msg {
        CosmosMsg::Bank(BankMsg::Send { amount, .. } | BankMsg::Burn { amount }) => amount,
        CosmosMsg::Wasm(
            WasmMsg::Execute { funds, .. }
            | WasmMsg::Instantiate { funds, .. }
            | WasmMsg::Instantiate2 { funds, .. },
        ) => funds,
        _ => &[],
    }
}

/// A chain adds such coins up, and if the sum overflows it aborts the transaction with every action.
fn distinct(coins: &[Coin]) -> Checked {
    let mut seen = BTreeSet::new();
    match coins.iter().find(|coin| !seen.insert(&coin.denom)) {
        Some(coin) => Err(Flaw::Denomination(coin.denom.clone())),
        None => Ok(()),
    }
}

fn json(msg: &Binary) -> Checked {
    require(from_json::<IgnoredAny>(msg).is_ok(), Flaw::NotJson)
}

fn require(is_sound: bool, flaw: Flaw) -> Checked {
    is_sound.then_some(()).ok_or(flaw)
}
