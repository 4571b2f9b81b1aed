//! The entry points.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use lookout_api::validator::{EvidenceResponse, Nature};

use crate::client::{Client, open_checkpoint, recorded_freeze};
use crate::error::{ContractError, RouteError};
use crate::evidence::{Evidence, Route};
use crate::msg::{ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};
use crate::response::{AnchorsResponse, ConfigResponse, ValidatorsResponse};
use crate::{Terms, anchors, event, judge, terms};

type Result<T = Response> = std::result::Result<T, ContractError>;

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(deps: DepsMut, env: Env, info: MessageInfo, msg: InstantiateMsg) -> Result {
    cw_utils::nonpayable(&info)?;
    lookout_condition::check_all(&msg.conditions, msg.redstone.as_ref())?;
    msg.timing.check()?;
    let (header, trusted) = open_checkpoint(&msg.checkpoint, env.block.time)?;
    let terms = Terms {
        chain_id: header.chain_id.to_string(),
        is_own_chain: header.chain_id.as_str() == env.block.chain_id,
        timing: msg.timing,
        redstone: msg.redstone,
    };
    terms.save(deps.storage, &msg.conditions)?;
    let checkpoint = anchors::add(deps.storage, &header, &trusted)?;
    Client::load(deps.storage, &env.block)?.require_unexpired(&checkpoint)?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new().add_event(event::anchored(&checkpoint)))
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn execute(deps: DepsMut, env: Env, info: MessageInfo, msg: ExecuteMsg) -> Result {
    cw_utils::nonpayable(&info)?;
    let client = Client::load(deps.storage, &env.block)?;
    let decode = |route: &Binary| Route::decode(route).ok_or(RouteError::Malformed);
    Ok(match msg {
        ExecuteMsg::Advance { route } => {
            let added = client.advance(deps, &decode(&route)?)?;
            Response::new().add_events(added.iter().map(event::anchored))
        }
        ExecuteMsg::Freeze { first, second } => {
            let freeze = client.freeze(deps, [&decode(&first)?, &decode(&second)?])?;
            Response::new().add_event(event::frozen(freeze))
        }
    })
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, env: Env, msg: QueryMsg) -> Result<Binary> {
    let client = || Client::load(deps.storage, &env.block);
    Ok(match msg {
        QueryMsg::ValidateAlert { evidence, proven } => to_json_binary(&judge::verdict(
            deps,
            &client()?,
            &evidence,
            proven.as_ref(),
        )?),
        QueryMsg::Evidence {} => to_json_binary(&evidence_of_a_freeze(deps)?),
        QueryMsg::Nature {} => to_json_binary(&Nature::of_past_proofs()),
        QueryMsg::Config {} => to_json_binary(&config(deps)?),
        QueryMsg::LightClient {} => to_json_binary(&client()?.standing(deps.storage)?),
        QueryMsg::Anchors { start_after, limit } => to_json_binary(&AnchorsResponse {
            anchors: anchors::page(deps.storage, start_after, limit)?,
        }),
        QueryMsg::Validators { anchor } => to_json_binary(&validators(deps, anchor)?),
    }?)
}

/// `null` would say that all is well, and a watcher that makes no proofs would look healthy until it
/// was slashed.
fn evidence_of_a_freeze(deps: Deps) -> Result<EvidenceResponse> {
    recorded_freeze(deps.storage)?.ok_or(ContractError::NoEvidence)?;
    let evidence = Some(Evidence::Freeze.encode());
    Ok(EvidenceResponse { evidence })
}

fn config(deps: Deps) -> Result<ConfigResponse> {
    Ok(ConfigResponse {
        terms: Terms::load(deps.storage)?,
        conditions: terms::conditions(deps.storage)?,
    })
}

fn validators(deps: Deps, anchor: u32) -> Result<ValidatorsResponse> {
    let validators = anchors::validators(deps.storage, &anchors::get(deps.storage, anchor)?)?;
    let validators = validators.iter().map(TryInto::try_into);
    let validators = validators.collect::<std::result::Result<_, _>>();
    Ok(ValidatorsResponse {
        validators: validators.map_err(|_| ContractError::Corrupt("a validator's key"))?,
    })
}

/// Refuses another contract's state, and a later version's.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}
