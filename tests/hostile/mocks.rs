//! The two contracts that are not Lookout's: a feed, and a subscriber that burns gas.

use cosmwasm_std::{
    Binary, Deps, DepsMut, Empty, Env, MessageInfo, Response, StdResult, from_json, to_json_vec,
};
use cw_multi_test::{Contract, ContractWrapper};
use lookout_api::subscriber::SubscriberMsg;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::gas::BURNED;

const KEPT: &[u8] = b"kept";

/// What a burner is instantiated with.
#[derive(Serialize, Deserialize)]
pub struct Appetite {
    pub gas: u64,
    /// Whether it returns at once in a simulation.
    pub hides: bool,
}

/// Answers every query with the last message that it was sent.
pub fn feed() -> Box<dyn Contract<Empty>> {
    Box::new(ContractWrapper::new(keep::<Value>, keep::<Value>, repeat))
}

pub fn burner() -> Box<dyn Contract<Empty>> {
    Box::new(ContractWrapper::new(burn, keep::<Appetite>, repeat))
}

fn keep<T: Serialize>(deps: DepsMut, _: Env, _: MessageInfo, msg: T) -> StdResult<Response> {
    deps.storage.set(KEPT, &to_json_vec(&msg)?);
    Ok(Response::new())
}

fn repeat(deps: Deps, _: Env, _: Value) -> StdResult<Binary> {
    Ok(deps.storage.get(KEPT).unwrap().into())
}

fn burn(deps: DepsMut, env: Env, _: MessageInfo, _: SubscriberMsg) -> StdResult<Response> {
    let Appetite { gas, hides } = from_json(deps.storage.get(KEPT).unwrap())?;
    Ok(match hides && env.transaction.is_none() {
        true => Response::new(),
        false => Response::new().add_attribute(BURNED, gas.to_string()),
    })
}
