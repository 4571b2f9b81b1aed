//! The two contracts that are not Lookout's: a feed, and a subscriber that burns gas or aborts, and may
//! pose as a guardian.

use cosmwasm_std::{
    Addr, Binary, Deps, DepsMut, Empty, Env, MessageInfo, Response, StdResult, from_json,
    to_json_vec,
};
use cw_multi_test::{Contract, ContractWrapper};
use lookout_guardian::msg::QueryMsg;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::gas::{ABORTS, BURNED};

const KEPT: &[u8] = b"kept";

/// What a burner is instantiated with.
#[derive(Serialize, Deserialize)]
pub struct Appetite {
    pub gas: u64,
    /// Whether it makes the chain panic instead.
    pub aborts: bool,
    /// Whether it returns at once in a simulation.
    pub hides: bool,
    /// The protocol whose guardian it claims to be.
    pub poses_for: Option<Addr>,
}

/// Answers every query with the last message that it was sent.
pub fn feed() -> Box<dyn Contract<Empty>> {
    Box::new(ContractWrapper::new(keep::<Value>, keep::<Value>, repeat))
}

pub fn burner() -> Box<dyn Contract<Empty>> {
    Box::new(ContractWrapper::new(burn, keep::<Appetite>, pose))
}

fn keep<T: Serialize>(deps: DepsMut, _: Env, _: MessageInfo, msg: T) -> StdResult<Response> {
    deps.storage.set(KEPT, &to_json_vec(&msg)?);
    Ok(Response::new())
}

fn repeat(deps: Deps, _: Env, _: Value) -> StdResult<Binary> {
    Ok(deps.storage.get(KEPT).unwrap().into())
}

fn burn(deps: DepsMut, env: Env, _: MessageInfo, _: Value) -> StdResult<Response> {
    let Appetite {
        gas, aborts, hides, ..
    } = from_json(deps.storage.get(KEPT).unwrap())?;
    Ok(match hides && env.transaction.is_none() {
        true => Response::new(),
        false if aborts => Response::new().add_attribute(ABORTS, "true"),
        false => Response::new().add_attribute(BURNED, gas.to_string()),
    })
}

/// Everything is always due, for all the gas there is, and a new action has failed in every block.
fn pose(deps: Deps, env: Env, msg: QueryMsg) -> StdResult<Binary> {
    let Appetite { poses_for, .. } = from_json(deps.storage.get(KEPT).unwrap())?;
    let answer = match msg {
        QueryMsg::Outlook { incidents } => {
            let due = json!({"obstacle": null, "has_acted": false, "gas_limit": u64::MAX});
            let failure = json!({
                "id": env.block.height.to_string(), "action": "burn",
                "last_height": u64::MAX, "gas_limit": u64::MAX,
            });
            json!({"incidents": vec![due; incidents.len()], "failed": [failure]})
        }
        _ => json!({
            "protocol": poses_for, "validator": poses_for, "max_evidence_bytes": 4096,
            "grace_blocks": 0, "cooldown_blocks": 0, "retry_blocks": 1, "proves_past": false,
            "actions": [], "gas_limit": 0,
        }),
    };
    Ok(to_json_vec(&answer)?.into())
}
