//! An owner, transferred in two steps so that a mistyped address cannot take it.

use cosmwasm_std::{Addr, StdError, Storage};
use cw_storage_plus::Item;
use lookout_api::event::Event;
use lookout_api::response::OwnershipResponse;

const OWNERSHIP: Item<OwnershipResponse> = Item::new("ownership");

#[derive(Debug, thiserror::Error)]
pub enum OwnershipError {
    #[error("{0}")]
    Std(StdError),
    #[error("only the owner, {owner}, may do this, and the sender is {sender}")]
    NotOwner { sender: Addr, owner: Addr },
    #[error("{sender} has not been proposed as owner")]
    NotProposed { sender: Addr },
}

impl From<StdError> for OwnershipError {
    fn from(error: StdError) -> Self {
        Self::Std(error)
    }
}

type Result<T> = std::result::Result<T, OwnershipError>;

pub fn initialize(storage: &mut dyn Storage, owner: Addr) -> Result<()> {
    Ok(OWNERSHIP.save(
        storage,
        &OwnershipResponse {
            owner,
            proposed: None,
        },
    )?)
}

pub fn query(storage: &dyn Storage) -> Result<OwnershipResponse> {
    Ok(OWNERSHIP.load(storage)?)
}

pub fn require_owner(storage: &dyn Storage, sender: &Addr) -> Result<()> {
    let owner = query(storage)?.owner;
    if *sender != owner {
        return Err(OwnershipError::NotOwner {
            sender: sender.clone(),
            owner,
        });
    }
    Ok(())
}

/// Offers ownership to `proposed`, in place of any earlier offer.
pub fn propose(storage: &mut dyn Storage, sender: Addr, proposed: Option<Addr>) -> Result<Event> {
    require_owner(storage, &sender)?;
    let ownership = OwnershipResponse {
        owner: sender,
        proposed,
    };
    OWNERSHIP.save(storage, &ownership)?;
    Ok(Event::OwnerProposed {
        owner: ownership.owner,
        proposed: ownership.proposed,
    })
}

pub fn accept(storage: &mut dyn Storage, sender: Addr) -> Result<Event> {
    if query(storage)?.proposed.as_ref() != Some(&sender) {
        return Err(OwnershipError::NotProposed { sender });
    }
    initialize(storage, sender.clone())?;
    Ok(Event::OwnerChanged { owner: sender })
}
