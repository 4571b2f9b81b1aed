//! What is fixed at instantiation.
//!
//! The protocol's terms cannot change either, so those that matter are copied here once.

use cosmwasm_std::{Addr, Api, Deps, Env, Storage, Uint128};
use cw_storage_plus::Item;
use lookout_api::response::ConfigResponse as ProtocolConfig;
use serde::{Deserialize, Serialize};

use crate::error::{ContractError, Result};
use crate::msg::InstantiateMsg;
use crate::response::ConfigResponse;

const TERMS: Item<Terms> = Item::new("terms");

#[derive(Serialize, Deserialize)]
pub struct Terms {
    pub config: ConfigResponse,
    /// The length of the protocol's rounds.
    pub period_blocks: u64,
    /// How long a node stays on duty after the round in which it gives notice.
    pub notice_blocks: u64,
}

impl Terms {
    pub fn check(deps: Deps, env: &Env, msg: &InstantiateMsg) -> Result<Self> {
        let protocol = address(deps.api, "protocol", &msg.protocol)?;
        let ProtocolConfig {
            period_blocks,
            params,
            ..
        } = (deps.querier)
            .query_wasm_smart(&protocol, &lookout_api::QueryMsg::Config {})
            .map_err(|error| ContractError::NotAProtocol {
                address: protocol.clone(),
                reason: error.to_string(),
            })?;
        let notice_blocks = period_blocks.saturating_mul(params.unbonding_rounds.into());
        check_terms(msg.wage, msg.epoch_blocks, notice_blocks)?;
        let config = ConfigResponse {
            protocol,
            denom: params.denom,
            wage: msg.wage,
            epoch_blocks: msg.epoch_blocks,
            start_height: env.block.height,
        };
        Ok(Self {
            config,
            period_blocks,
            notice_blocks,
        })
    }

    pub fn load(storage: &dyn Storage) -> Result<Self> {
        Ok(TERMS.load(storage)?)
    }

    pub fn save(&self, storage: &mut dyn Storage) -> Result<()> {
        Ok(TERMS.save(storage, self)?)
    }
}

/// Refuses what instantiation would, for a protocol whose notice for leaving lasts `notice_blocks`:
/// its `unbonding_rounds` × `period_blocks`.
///
/// With a notice of two epochs, a node that checks in before giving notice is bound for all of the next
/// epoch, and no duty is so short that it is taken for a check-in alone.
pub fn check_terms(wage: Uint128, epoch_blocks: u32, notice_blocks: u64) -> Result<()> {
    if wage.is_zero() {
        return Err(ContractError::Zero { field: "wage" });
    }
    if epoch_blocks == 0 {
        let field = "epoch_blocks";
        return Err(ContractError::Zero { field });
    }
    if u64::from(epoch_blocks) > notice_blocks / 2 {
        return Err(ContractError::EpochTooLong {
            epoch_blocks,
            notice_blocks,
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
