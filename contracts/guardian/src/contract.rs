//! The entry points. They check who is sending, and dispatch.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{
    Addr, Binary, Deps, DepsMut, Env, MessageInfo, Reply, Response, to_json_binary,
};
use cw_utils::nonpayable;
use lookout_ownership as ownership;

use crate::actions::{Actions, descent};
use crate::error::{ContractError, Result};
use crate::event::Event;
use crate::guard::{self, Guard};
use crate::msg::{ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};
use crate::terms::{Terms, address};
use crate::{query, rehearsal};

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(
    deps: DepsMut,
    env: Env,
    info: MessageInfo,
    msg: InstantiateMsg,
) -> Result<Response> {
    nonpayable(&info)?;
    if msg.actions.is_empty() {
        return Err(ContractError::NoActions);
    }
    let terms = Terms::check(deps.as_ref(), &msg)?;
    let guardian = &env.contract.address;
    let actions = Actions::check(deps.as_ref(), guardian, &terms.protocol, msg.actions)?;
    let owner = (msg.owner).map_or(Ok(info.sender), |to| address(deps.api, "owner", &to))?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    ownership::initialize(deps.storage, owner)?;
    terms.save(deps.storage)?;
    actions.save(deps.storage)?;
    Ok(Response::new())
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn execute(deps: DepsMut, env: Env, info: MessageInfo, msg: ExecuteMsg) -> Result<Response> {
    if !matches!(msg, ExecuteMsg::Send { .. }) {
        nonpayable(&info)?;
    }
    let (sender, guardian) = (info.sender, &env.contract.address);
    match msg {
        // Anyone.
        ExecuteMsg::Report { evidence } => Guard::load(deps.storage, &env)?.report(deps, evidence),
        ExecuteMsg::Retry { id, action } => {
            Guard::load(deps.storage, &env)?.retry(deps.storage, &id, &action)
        }
        ExecuteMsg::Rehearse { action } => match (Actions::load(deps.storage)?, action) {
            (actions, None) => rehearsal::of_all(&actions, guardian),
            (actions, Some(name)) => rehearsal::of_one(&actions, guardian, name),
        },

        // The protocol.
        ExecuteMsg::LookoutAlert(notice) => {
            let guard = Guard::load(deps.storage, &env)?;
            require_protocol(sender, &guard.terms)?;
            guard.take_notice(deps.storage, notice)
        }

        // The guardian itself, within an action.
        ExecuteMsg::Send { msgs } if sender == *guardian => Ok(Response::new().add_messages(msgs)),
        ExecuteMsg::Descend { levels } if sender == *guardian => {
            let onward = (levels.checked_sub(1)).map(|levels| descent(guardian, levels));
            Ok(Response::new().add_messages(onward.transpose()?))
        }
        ExecuteMsg::Descend { .. } => Err(ContractError::NotGuardian { sender }),

        // The owner.
        ExecuteMsg::Dismiss { id } => {
            ownership::require_owner(deps.storage, &sender)?;
            Guard::load(deps.storage, &env)?.dismiss(deps.storage, &id)
        }
        ExecuteMsg::SetActions { actions } => {
            ownership::require_owner(deps.storage, &sender)?;
            let (protocol, count) = (Terms::load(deps.storage)?.protocol, actions.len());
            Actions::check(deps.as_ref(), guardian, &protocol, actions)?.save(deps.storage)?;
            Ok(Response::new().add_event(Event::ActionsSet { count }))
        }
        ExecuteMsg::Send { msgs } => {
            ownership::require_owner(deps.storage, &sender)?;
            match msgs.len() {
                0 => Err(ContractError::NothingToSend),
                count => Ok((Response::new().add_messages(msgs)).add_event(Event::Sent { count })),
            }
        }
        ExecuteMsg::ProposeOwner { owner } => {
            let proposed = owner.map(|owner| address(deps.api, "owner", &owner));
            let event = ownership::propose(deps.storage, sender, proposed.transpose()?)?;
            Ok(Response::new().add_event(event))
        }

        // The proposed owner.
        ExecuteMsg::AcceptOwner {} => {
            Ok(Response::new().add_event(ownership::accept(deps.storage, sender)?))
        }
    }
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, env: Env, msg: QueryMsg) -> Result<Binary> {
    let (storage, guard) = (deps.storage, || Guard::load(deps.storage, &env));
    Ok(match msg {
        QueryMsg::Config {} => to_json_binary(&query::config(guard()?)),
        QueryMsg::Status {} => to_json_binary(&query::status(storage, &guard()?)?),
        QueryMsg::Incident { id } => to_json_binary(&query::incident(storage, id)?),
        QueryMsg::Outlook { incidents } => {
            to_json_binary(&query::outlook(storage, &guard()?, &incidents)?)
        }
        QueryMsg::Ownership {} => to_json_binary(&ownership::query(storage)?),
    }?)
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn reply(deps: DepsMut, env: Env, reply: Reply) -> Result<Response> {
    match reply.id {
        guard::ACTION_FAILED => guard::record_failure(deps.storage, &reply),
        rehearsal::REHEARSED => rehearsal::note(deps.storage, &env.contract.address, &reply),
        _ => Err(ContractError::Corrupt("a reply has an unknown id")),
    }
}

/// Accepts only state that this contract wrote, at this version or an earlier one.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response> {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}

fn require_protocol(sender: Addr, terms: &Terms) -> Result<()> {
    if sender == terms.protocol {
        return Ok(());
    }
    let protocol = terms.protocol.clone();
    Err(ContractError::NotProtocol { sender, protocol })
}
