//! The entry points.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use cw_storage_plus::Item;

use crate::config::Config;
use crate::msg::{ConfigResponse, ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};
use crate::{ContractError, judge};

type Result<T = Response> = std::result::Result<T, ContractError>;

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

const CONFIG: Item<Config> = Item::new("config");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(deps: DepsMut, _env: Env, info: MessageInfo, msg: InstantiateMsg) -> Result {
    cw_utils::nonpayable(&info)?;
    let config = Config::check(msg, deps.api)?;
    // A wrong address or symbol must fail here, and not at the first report.
    config.feed.read(&deps.querier)?;
    CONFIG.save(deps.storage, &config)?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn execute(_deps: DepsMut, _env: Env, _info: MessageInfo, msg: ExecuteMsg) -> Result {
    match msg {}
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, env: Env, msg: QueryMsg) -> Result<Binary> {
    let config = CONFIG.load(deps.storage)?;
    Ok(match msg {
        QueryMsg::ValidateAlert { evidence, proven } => {
            let verdict = judge::verdict(deps, &config, env.block.time, &evidence, proven)?;
            to_json_binary(&verdict)
        }
        QueryMsg::Config {} => to_json_binary(&ConfigResponse::from(config)),
    }?)
}

/// Refuses another contract's state, and a later version's.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}
