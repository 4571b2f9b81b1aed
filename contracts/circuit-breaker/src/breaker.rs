//! Tripping and resetting.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, Event, StdResult, Storage};
use cw_storage_plus::Item;
use lookout_api::subscriber::Notice;
use lookout_ledger::ownership;

use crate::ContractError;
use crate::msg::StatusResponse;

pub const PROTOCOL: Item<Addr> = Item::new("protocol");
/// Present exactly while the breaker is tripped.
const TRIP: Item<Trip> = Item::new("trip");

#[cw_serde]
struct Trip {
    notice: Notice,
    height: u64,
}

/// A second notice succeeds, or the protocol would keep it for a retry that anyone could send after
/// the reset.
pub fn trip(
    storage: &mut dyn Storage,
    sender: Addr,
    notice: Notice,
    height: u64,
) -> Result<Option<Event>, ContractError> {
    let protocol = PROTOCOL.load(storage)?;
    if sender != protocol {
        return Err(ContractError::NotProtocol { sender, protocol });
    }
    if TRIP.exists(storage) {
        return Ok(None);
    }
    let event = event("lookout_breaker_tripped", &notice);
    TRIP.save(storage, &Trip { notice, height })?;
    Ok(Some(event))
}

pub fn reset(storage: &mut dyn Storage, sender: &Addr) -> Result<Event, ContractError> {
    ownership::require_owner(storage, sender)?;
    let trip = TRIP.may_load(storage)?.ok_or(ContractError::NotTripped)?;
    TRIP.remove(storage);
    Ok(event("lookout_breaker_reset", &trip.notice))
}

pub fn status(storage: &dyn Storage) -> StdResult<StatusResponse> {
    let trip = TRIP.may_load(storage)?;
    Ok(StatusResponse {
        tripped: trip.is_some(),
        height: trip.as_ref().map(|trip| trip.height),
        notice: trip.map(|trip| trip.notice),
    })
}

fn event(name: &str, notice: &Notice) -> Event {
    Event::new(name).add_attribute("round", notice.round.to_string())
}
