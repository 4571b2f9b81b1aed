//! The entry points.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use cw_storage_plus::Item;
use cw_utils::nonpayable;

use crate::ContractError;
use crate::market::Market;
use crate::msg::{ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

const MARKET: Item<Market> = Item::new("market");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(
    deps: DepsMut,
    _env: Env,
    info: MessageInfo,
    _msg: InstantiateMsg,
) -> Result<Response, ContractError> {
    nonpayable(&info)?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    MARKET.save(deps.storage, &Market::new(info.sender))?;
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
    let (sender, mut market) = (info.sender, MARKET.load(deps.storage)?);
    let action = match msg {
        ExecuteMsg::SetPauser { address } => {
            let pauser = deps.api.addr_validate(&address);
            let pauser = pauser.map_err(|_| ContractError::BadPauser(address))?;
            market.set_pauser(sender, pauser).map(|()| "set_pauser")
        }
        ExecuteMsg::Pause {} => market.pause(sender, env.block.height).map(|()| "pause"),
        ExecuteMsg::Resume {} => market.resume(sender).map(|()| "resume"),
        ExecuteMsg::Borrow { amount } => market.lend(amount).map(|()| "borrow"),
    }?;
    MARKET.save(deps.storage, &market)?;
    Ok(Response::new().add_attribute("action", action))
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, _env: Env, msg: QueryMsg) -> Result<Binary, ContractError> {
    let QueryMsg::Status {} = msg;
    Ok(to_json_binary(&MARKET.load(deps.storage)?.status())?)
}

/// Accepts only state that this contract wrote, at this version or an earlier one.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response, ContractError> {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}
