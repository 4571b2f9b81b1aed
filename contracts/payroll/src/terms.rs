//! What is fixed at instantiation.

use cosmwasm_std::{Addr, Api, Deps, Env, Storage, Uint128};
use cw_storage_plus::Item;
use serde::{Deserialize, Serialize};

use crate::error::{ContractError, Result};
use crate::msg::InstantiateMsg;
use crate::protocol::Protocol;
use crate::response::ConfigResponse;

const TERMS: Item<Terms> = Item::new("terms");

#[derive(Serialize, Deserialize)]
pub struct Terms {
    pub protocol: Protocol,
    wage: Uint128,
    epoch_blocks: u32,
    start_height: u64,
}

impl Terms {
    pub fn check(deps: Deps, env: &Env, msg: &InstantiateMsg) -> Result<Self> {
        let protocol = address(deps.api, "protocol", &msg.protocol)?;
        let protocol = Protocol::read(deps.querier, protocol)?;
        check_terms(msg.wage, msg.epoch_blocks, protocol.unbonding_blocks)?;
        Ok(Self {
            protocol,
            wage: msg.wage,
            epoch_blocks: msg.epoch_blocks,
            start_height: env.block.height,
        })
    }

    pub fn load(storage: &dyn Storage) -> Result<Self> {
        Ok(TERMS.load(storage)?)
    }

    pub fn save(&self, storage: &mut dyn Storage) -> Result<()> {
        Ok(TERMS.save(storage, self)?)
    }

    pub fn config(&self) -> ConfigResponse {
        ConfigResponse {
            protocol: self.protocol.address.clone(),
            denom: self.protocol.denom.clone(),
            wage: self.wage,
            epoch_blocks: self.epoch_blocks,
            start_height: self.start_height,
        }
    }
}

/// Refuses what instantiation would, for a protocol whose notice for leaving lasts `unbonding_blocks`:
/// its `unbonding_rounds` × `period_blocks`.
///
/// With a notice of two epochs, a node that checks in before giving notice is bound for all of the next
/// epoch, and no duty is so short that it is taken for a check-in alone.
pub fn check_terms(wage: Uint128, epoch_blocks: u32, unbonding_blocks: u64) -> Result<()> {
    if wage.is_zero() {
        return Err(ContractError::Zero { field: "wage" });
    }
    if epoch_blocks == 0 {
        let field = "epoch_blocks";
        return Err(ContractError::Zero { field });
    }
    if u64::from(epoch_blocks) > unbonding_blocks / 2 {
        return Err(ContractError::EpochTooLong {
            epoch_blocks,
            unbonding_blocks,
        });
    }
    Ok(())
}

pub fn address(api: &dyn Api, field: &'static str, text: &str) -> Result<Addr> {
    (api.addr_validate(text)).map_err(|_| ContractError::BadAddress {
        field,
        address: text.into(),
    })
}
