//! The entry points. They check who is sending, and dispatch.

#[cfg(not(feature = "library"))]
use cosmwasm_std::entry_point;
use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Response, to_json_binary};
use cw_utils::{may_pay, must_pay, nonpayable};
use lookout_ownership as ownership;

use crate::books::Books;
use crate::error::Result;
use crate::event::Event;
use crate::msg::{ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg};
use crate::payroll::{Payroll, narrow};
use crate::query;
use crate::terms::{Terms, address};

const NAME: &str = concat!("crates.io:", env!("CARGO_PKG_NAME"));
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn instantiate(
    deps: DepsMut,
    env: Env,
    info: MessageInfo,
    msg: InstantiateMsg,
) -> Result<Response> {
    let terms = Terms::check(deps.as_ref(), &env, &msg)?;
    let (funder, amount) = (&info.sender, narrow(may_pay(&info, &terms.protocol.denom)?));
    let owner = (msg.owner).map_or(Ok(funder.clone()), |to| address(deps.api, "owner", &to))?;
    cw2::set_contract_version(deps.storage, NAME, VERSION)?;
    ownership::initialize(deps.storage, owner)?;
    terms.save(deps.storage)?;
    Books::new(msg.wage).save(deps.storage)?;
    let funded = (!amount.is_zero()).then_some(Event::Funded { funder, amount });
    Ok(Response::new().add_events(funded))
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn execute(deps: DepsMut, env: Env, info: MessageInfo, msg: ExecuteMsg) -> Result<Response> {
    if !matches!(msg, ExecuteMsg::Fund {}) {
        nonpayable(&info)?;
    }
    let payroll = Payroll::load(deps.as_ref(), &env, &info.funds)?;
    let (api, sender) = (deps.api, &info.sender);
    let or_sender = |field, named: Option<String>| {
        named.map_or_else(|| Ok(sender.clone()), |named| address(api, field, &named))
    };
    match msg {
        // A node or its signer.
        ExecuteMsg::CheckIn { node } => payroll.check_in(deps, &or_sender("node", node)?, sender),

        // Anyone.
        ExecuteMsg::Collect { node } => payroll.collect(deps.storage, &or_sender("node", node)?),
        ExecuteMsg::Fund {} => {
            let amount = must_pay(&info, &payroll.config.denom)?;
            payroll.fund(deps.storage, sender, narrow(amount))
        }

        // The owner.
        ExecuteMsg::Recall { amount } => {
            ownership::require_owner(deps.storage, sender)?;
            payroll.recall(deps.storage, amount)
        }
        ExecuteMsg::WithdrawFunds { recipient } => {
            ownership::require_owner(deps.storage, sender)?;
            payroll.withdraw(deps.storage, &or_sender("recipient", recipient)?)
        }
        ExecuteMsg::ProposeOwner { owner } => {
            let proposed = owner.map(|owner| address(api, "owner", &owner));
            let event = ownership::propose(deps.storage, sender.clone(), proposed.transpose()?)?;
            Ok(Response::new().add_event(event))
        }

        // The proposed owner.
        ExecuteMsg::AcceptOwner {} => {
            Ok(Response::new().add_event(ownership::accept(deps.storage, sender.clone())?))
        }
    }
}

#[cfg_attr(not(feature = "library"), entry_point)]
pub fn query(deps: Deps, env: Env, msg: QueryMsg) -> Result<Binary> {
    Ok(match msg {
        QueryMsg::Config {} => to_json_binary(&Terms::load(deps.storage)?.config()),
        QueryMsg::Status {} => to_json_binary(&query::status(deps, &env)?),
        QueryMsg::Account { node } => to_json_binary(&query::account(deps, &node)?),
        QueryMsg::Accounts { start_after, limit } => {
            to_json_binary(&query::accounts(deps, start_after, limit)?)
        }
        QueryMsg::Ownership {} => to_json_binary(&ownership::query(deps.storage)?),
    }?)
}

/// Accepts only state that this contract wrote, at this version or an earlier one.
#[cfg_attr(not(feature = "library"), entry_point)]
pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response> {
    cw2::ensure_from_older_version(deps.storage, NAME, VERSION)?;
    Ok(Response::new())
}
