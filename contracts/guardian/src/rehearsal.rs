//! Running actions only to see what they would do.
//!
//! Anyone may rehearse, so no rehearsal may ever succeed. Its last call either fails uncaught, or
//! comes to a reply that fails.

use cosmwasm_std::{
    Addr, Event, Reply, Response, Storage, SubMsg, SubMsgResult, from_json, to_json_binary,
    to_json_string,
};
use cw_storage_plus::Item;
use serde::{Deserialize, Serialize};

use crate::actions::Actions;
use crate::error::{ContractError, Result};
use crate::event::{clip, error_of};
use crate::response::{Rehearsal, Rehearsed};

pub const REHEARSED: u64 = 2;
const MAX_ATTRIBUTES: usize = 8;
/// The attribute in which a chain names an event's contract.
const CONTRACT: &str = "_contract_address";

/// Never outlives a transaction, as it is rolled back with the rest.
const SO_FAR: Item<Rehearsal> = Item::new("rehearsal");

#[derive(Serialize, Deserialize)]
struct Cue {
    name: String,
    is_last: bool,
}

/// Every action, whatever its prefix, with its gas limit as in an incident.
pub fn of_all(actions: &Actions, guardian: &Addr) -> Result<Response> {
    let last = actions.list.last().ok_or(ContractError::NoActions)?;
    (actions.list.iter()).try_fold(Response::new(), |sent, action| {
        let cue = Cue {
            name: action.name.clone(),
            is_last: action.name == last.name,
        };
        let call = SubMsg::reply_always(action.call(guardian)?, REHEARSED)
            .with_gas_limit(action.gas())
            .with_payload(to_json_binary(&cue)?);
        Ok(sent.add_submessage(call))
    })
}

/// A chain hides the cause of a failure that is caught, so this one's is not.
pub fn of_one(actions: &Actions, guardian: &Addr, name: String) -> Result<Response> {
    let call = actions.get(actions.index_of(&name)?)?.call(guardian)?;
    let is_last = true;
    let cue = to_json_binary(&Cue { name, is_last })?;
    Ok(Response::new().add_submessage(SubMsg::reply_on_success(call, REHEARSED).with_payload(cue)))
}

pub fn note(storage: &mut dyn Storage, guardian: &Addr, reply: &Reply) -> Result<Response> {
    let Cue { name, is_last } = from_json(&reply.payload)?;
    let mut rehearsal = SO_FAR.may_load(storage)?.unwrap_or_default();
    rehearsal.actions.push(describe(name, guardian, reply));
    if is_last {
        let json = to_json_string(&rehearsal)?;
        return Err(ContractError::Rehearsed { json });
    }
    SO_FAR.save(storage, &rehearsal)?;
    Ok(Response::new())
}

fn describe(name: String, guardian: &Addr, reply: &Reply) -> Rehearsed {
    let events = match &reply.result {
        SubMsgResult::Ok(response) => response.events.as_slice(),
        SubMsgResult::Err(_) => &[],
    };
    let is_own = |event: &Event| {
        (event.attributes.iter()).any(|it| it.key == CONTRACT && it.value == guardian.as_str())
    };
    let others = || events.iter().filter(|event| !is_own(event));
    let calls = others().filter(|event| event.ty == "execute").count();
    let attributes = (others().filter(|event| event.ty.starts_with("wasm")))
        .flat_map(|event| &event.attributes)
        .filter(|attribute| attribute.key != CONTRACT)
        .map(|attribute| clip(&format!("{}={}", attribute.key, attribute.value)));
    Rehearsed {
        name,
        error: error_of(&reply.result),
        gas_used: (reply.gas_used > 0).then_some(reply.gas_used),
        calls: calls.try_into().unwrap_or(u32::MAX),
        attributes: attributes.take(MAX_ATTRIBUTES).collect(),
    }
}
