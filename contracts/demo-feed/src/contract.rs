//! The entry points.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Addr, Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use cw_storage_plus::Item;
use cw_utils::nonpayable;

use crate::ContractError;
use crate::msg::{ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};
use crate::update::Update;

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

const PUBLISHER: Item<Addr> = Item::new("publisher");
const LATEST: Item<Update> = Item::new("latest");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(
    deps: DepsMut,
    env: Env,
    info: MessageInfo,
    msg: InstantiateMsg,
) -> Result<Response, ContractError> {
    nonpayable(&info)?;
    let update = Update::new(msg.price, env.block.time.seconds())?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    PUBLISHER.save(deps.storage, &info.sender)?;
    LATEST.save(deps.storage, &update)?;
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
    let (sender, publisher) = (info.sender, PUBLISHER.load(deps.storage)?);
    if sender != publisher {
        return Err(ContractError::NotPublisher { sender, publisher });
    }
    let ExecuteMsg::SetPrice { price, updated_at } = msg;
    let update = Update::new(price, updated_at.unwrap_or(env.block.time.seconds()))?;
    LATEST.save(deps.storage, &update)?;
    Ok(Response::new())
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, _env: Env, msg: QueryMsg) -> Result<Binary, ContractError> {
    let latest = LATEST.load(deps.storage)?;
    Ok(match msg {
        QueryMsg::GetReferenceData { symbol_pair } => to_json_binary(&latest.as_band(&symbol_pair)),
        QueryMsg::PriceFeed { id } => to_json_binary(&latest.as_pyth(id)),
    }?)
}

/// Accepts only state that this contract wrote, at this version or an earlier one.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response, ContractError> {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}
