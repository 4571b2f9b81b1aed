//! The entry points.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use cw_storage_plus::Item;
use cw_utils::nonpayable;
use lookout_api::verifier::AssuranceResponse;

use crate::ContractError;
use crate::msg::{ConfigResponse, ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};
use crate::policy::Policy;

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

const POLICY: Item<Policy> = Item::new("policy");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(
    deps: DepsMut,
    _env: Env,
    info: MessageInfo,
    msg: InstantiateMsg,
) -> Result<Response, ContractError> {
    nonpayable(&info)?;
    POLICY.save(deps.storage, &Policy::new(msg)?)?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn execute(
    _deps: DepsMut,
    _env: Env,
    _info: MessageInfo,
    msg: ExecuteMsg,
) -> Result<Response, ContractError> {
    match msg {}
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, env: Env, msg: QueryMsg) -> Result<Binary, ContractError> {
    let policy = POLICY.load(deps.storage)?;
    Ok(match msg {
        QueryMsg::VerifyAttestation { document } => {
            to_json_binary(&policy.judge(&document, env.block.time))
        }
        QueryMsg::Assurance {} => to_json_binary(&AssuranceResponse {
            hardware: policy.is_under_aws_root(),
        }),
        QueryMsg::Config {} => to_json_binary(&ConfigResponse::from(policy)),
    }?)
}

/// Accepts only state that this contract wrote, at this version or an earlier one.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response, ContractError> {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}
