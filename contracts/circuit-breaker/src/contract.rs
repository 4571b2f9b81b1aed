//! The entry points.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Addr, Api, Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use cw_utils::nonpayable;
use lookout_ownership as ownership;

use crate::ContractError;
use crate::breaker::{self, PROTOCOL};
use crate::msg::{ConfigResponse, ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(
    deps: DepsMut,
    _env: Env,
    info: MessageInfo,
    msg: InstantiateMsg,
) -> Result<Response, ContractError> {
    nonpayable(&info)?;
    let protocol = address(deps.api, "protocol", msg.protocol)?;
    let owner = msg
        .owner
        .map(|owner| address(deps.api, "owner", owner))
        .transpose()?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    ownership::initialize(deps.storage, owner.unwrap_or(info.sender))?;
    PROTOCOL.save(deps.storage, &protocol)?;
    Ok(Response::new())
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn execute(
    deps: DepsMut,
    env: Env,
    info: MessageInfo,
    msg: ExecuteMsg,
) -> Result<Response, ContractError> {
    nonpayable(&info)?;
    let (storage, sender) = (deps.storage, info.sender);
    let response = Response::new();
    Ok(match msg {
        ExecuteMsg::LookoutAlert(notice) => {
            response.add_events(breaker::trip(storage, sender, notice, env.block.height)?)
        }
        ExecuteMsg::Reset {} => response.add_event(breaker::reset(storage, &sender)?),
        ExecuteMsg::ProposeOwner { owner } => {
            let owner = owner.map(|owner| address(deps.api, "owner", owner));
            response.add_event(ownership::propose(storage, sender, owner.transpose()?)?)
        }
        ExecuteMsg::AcceptOwner {} => response.add_event(ownership::accept(storage, sender)?),
    })
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, _env: Env, msg: QueryMsg) -> Result<Binary, ContractError> {
    Ok(match msg {
        QueryMsg::Status {} => to_json_binary(&breaker::status(deps.storage)?),
        QueryMsg::Config {} => to_json_binary(&ConfigResponse {
            protocol: PROTOCOL.load(deps.storage)?,
        }),
        QueryMsg::Ownership {} => to_json_binary(&ownership::query(deps.storage)?),
    }?)
}

/// Accepts only state that this contract wrote, at this version or an earlier one.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response, ContractError> {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}

fn address(api: &dyn Api, field: &'static str, address: String) -> Result<Addr, ContractError> {
    api.addr_validate(&address)
        .map_err(|reason| ContractError::BadAddress {
            field,
            address,
            reason: reason.to_string(),
        })
}
