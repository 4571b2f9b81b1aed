//! Tripping and resetting.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, StdResult, Storage};
use cw_storage_plus::Item;
use lookout_api::subscriber::{Cause, Notice};
use lookout_ownership as ownership;

use crate::ContractError;
use crate::event::Event;
use crate::msg::{Status, StatusResponse};

pub const PROTOCOL: Item<Addr> = Item::new("protocol");
/// Present exactly while the breaker is tripped.
const TRIP: Item<Trip> = Item::new("trip");

#[cw_serde]
struct Trip {
    notice: Notice,
    height: u64,
    /// Absent from what version 0.1.0 stored.
    #[serde(default)]
    later_proven: Option<Notice>,
}

/// A fail-safe costs nothing to raise, so it must not hide a proven incident from an owner who is
/// about to reset. Nor must one proven incident hide the next.
///
/// Every notice succeeds, or the protocol would keep it for a retry that anyone could send after the
/// reset.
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
    match TRIP.may_load(storage)? {
        Some(_) if notice.cause == Cause::MissingReveals => Ok(None),
        Some(mut trip) if trip.notice.cause == Cause::Proven => {
            let shown = trip.later_proven.as_ref().unwrap_or(&trip.notice);
            if notice.round > shown.round {
                trip.later_proven = Some(notice);
                TRIP.save(storage, &trip)?;
            }
            Ok(None)
        }
        _ => {
            let event = Event::Tripped {
                round: notice.round,
            };
            let trip = Trip {
                notice,
                height,
                later_proven: None,
            };
            TRIP.save(storage, &trip)?;
            Ok(Some(event))
        }
    }
}

pub fn reset(storage: &mut dyn Storage, sender: &Addr) -> Result<Event, ContractError> {
    ownership::require_owner(storage, sender)?;
    let trip = TRIP.may_load(storage)?.ok_or(ContractError::NotTripped)?;
    TRIP.remove(storage);
    Ok(Event::Reset {
        round: trip.notice.round,
    })
}

pub fn status(storage: &dyn Storage) -> StdResult<Status> {
    let trip = TRIP.may_load(storage)?;
    Ok(Status {
        trip: StatusResponse {
            tripped: trip.is_some(),
            height: trip.as_ref().map(|trip| trip.height),
            notice: trip.as_ref().map(|trip| trip.notice.clone()),
        },
        later_proven: trip.and_then(|trip| trip.later_proven),
    })
}
