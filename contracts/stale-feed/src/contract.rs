//! The entry points.

use cosmwasm_schema::cw_serde;
#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use cw_storage_plus::Item;
use cw_utils::nonpayable;
use lookout_api::validator::EvidenceResponse;
use lookout_feeds::CheckedFeed;

use crate::ContractError;
use crate::judge::Judge;
use crate::msg::{ConfigResponse, ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

const CONFIG: Item<Config> = Item::new("config");

#[cw_serde]
struct Config {
    feed: CheckedFeed,
    max_age_seconds: u64,
}

impl Config {
    fn judge(&self, deps: Deps, env: &Env) -> Result<Judge, ContractError> {
        Ok(Judge {
            now: env.block.time,
            clocks: self.feed.observe(&deps.querier)?.clocks,
            max_age: self.max_age_seconds,
        })
    }
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(
    deps: DepsMut,
    _env: Env,
    info: MessageInfo,
    msg: InstantiateMsg,
) -> Result<Response, ContractError> {
    nonpayable(&info)?;
    if msg.max_age_seconds == 0 {
        return Err(ContractError::ZeroMaxAge);
    }
    let config = Config {
        feed: msg.feed.check(deps.api)?,
        max_age_seconds: msg.max_age_seconds,
    };
    // A wrong address or symbol must fail here, and not in the first outage.
    config.feed.read(&deps.querier)?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    CONFIG.save(deps.storage, &config)?;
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
    let config = CONFIG.load(deps.storage)?;
    Ok(match msg {
        QueryMsg::ValidateAlert { evidence, proven } => {
            to_json_binary(&config.judge(deps, &env)?.verdict(&evidence, proven))
        }
        QueryMsg::Evidence {} => to_json_binary(&EvidenceResponse {
            evidence: config.judge(deps, &env)?.evidence(env.block.height),
        }),
        QueryMsg::Config {} => to_json_binary(&ConfigResponse {
            feed: config.feed.into(),
            max_age_seconds: config.max_age_seconds,
        }),
    }?)
}

/// Accepts only state that this contract wrote, at this version or an earlier one.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response, ContractError> {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}
