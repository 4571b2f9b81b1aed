//! What is fixed at instantiation, checked so that nothing can overflow later.

use std::num::NonZeroU64;

use cosmwasm_std::{Addr, Api, Deps, QuerierWrapper};
use lookout_api::config::Params;
use lookout_api::limits::{MAX_EVIDENCE_BYTES, MAX_HEIGHT, MAX_NODES};
use lookout_game::resistance::upper_bound;
use lookout_game::{Clock, Penalty, Terms};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

#[derive(Clone, Serialize, Deserialize)]
pub struct Config {
    pub start_height: u64,
    pub period_blocks: NonZeroU64,
    pub allowlisted: bool,
    pub params: Params,
}

impl Config {
    pub fn clock(&self) -> Clock {
        Clock {
            start_height: self.start_height,
            period: self.period_blocks,
        }
    }

    pub fn penalty(&self) -> Result<Penalty> {
        Penalty::new(self.params.penalty.u128()).ok_or(Error::Zero { field: "penalty" })
    }

    /// Checks everything that needs no chain, so that tools can do so before they deploy.
    pub fn check(&self) -> Result<()> {
        let params = &self.params;
        let any = u64::from(u32::MAX);
        check_denom(&params.denom)?;
        require_range("max_nodes", params.max_nodes, 1, MAX_NODES.into())?;
        require_range("notice_blocks", params.notice_blocks, 1, any)?;
        require_range("max_block_time_ms", params.max_block_time_ms, 1, any)?;
        require_range(
            "max_evidence_bytes",
            params.max_evidence_bytes,
            1,
            MAX_EVIDENCE_BYTES.into(),
        )?;
        // Half of the heights are left for the chain to grow into.
        let horizon = MAX_HEIGHT / 2;
        require_range("start_height", self.start_height, 0, horizon)?;
        let most_rounds = (horizon / self.period_blocks).saturating_sub(1).min(any);
        require_range("unbonding_rounds", params.unbonding_rounds, 1, most_rounds)?;
        self.check_terms()
    }

    /// Checks the config against the chain at `height`.
    pub(crate) fn check_on_chain(&self, deps: Deps, height: u64) -> Result<()> {
        self.check()?;
        require_range("start_height", self.start_height, height, MAX_HEIGHT / 2)?;
        contract_address(deps.api, deps.querier, "validator", &self.params.validator)?;
        Ok(())
    }

    /// No payout or cost of silence exceeds λn² + cn, so if that fits they all do.
    fn check_terms(&self) -> Result<()> {
        let (penalty, bounty) = (self.penalty()?, self.params.bounty.u128());
        let max_nodes = self.params.max_nodes;
        upper_bound(Terms { penalty, bounty }, max_nodes)
            .map(drop)
            .map_err(|_| Error::TermsTooLarge {
                penalty,
                bounty,
                max_nodes,
            })
    }
}

/// Refuses a `value` outside `min..=max`.
pub fn require_range(field: &'static str, value: impl Into<u64>, min: u64, max: u64) -> Result<()> {
    let value = value.into();
    if (min..=max).contains(&value) {
        return Ok(());
    }
    Err(Error::OutOfRange {
        field,
        value,
        min,
        max,
    })
}

pub(crate) fn address(api: &dyn Api, field: &'static str, text: &str) -> Result<Addr> {
    api.addr_validate(text).map_err(|_| Error::BadAddress {
        field,
        address: text.into(),
    })
}

pub(crate) fn contract_address(
    api: &dyn Api,
    querier: QuerierWrapper,
    field: &'static str,
    text: &str,
) -> Result<Addr> {
    let address = address(api, field, text)?;
    match querier.query_wasm_contract_info(&address) {
        Ok(_) => Ok(address),
        Err(_) => Err(Error::NotAContract { field, address }),
    }
}

/// The Cosmos SDK's rule: a letter, then 2 to 127 letters, digits or `/:._-`.
fn check_denom(denom: &str) -> Result<()> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || "/:._-".contains(c);
    let valid = (3..=128).contains(&denom.len())
        && denom.starts_with(|c: char| c.is_ascii_alphabetic())
        && denom.chars().all(allowed);
    if valid {
        Ok(())
    } else {
        Err(Error::BadDenom {
            denom: denom.into(),
        })
    }
}
