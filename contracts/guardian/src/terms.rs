//! What is fixed at instantiation.
//!
//! The protocol's terms cannot change either, so they are copied here once. A report then needs no
//! query of the protocol.

use cosmwasm_std::{Addr, Api, Binary, BlockInfo, Deps, QuerierWrapper, Storage};
use cw_storage_plus::Item;
use lookout_api::config::Rules;
use lookout_api::subscriber::Notice;
use lookout_api::validator::{
    Incident, Nature, NatureQuery, Onset, ValidatorQuery, Verdict, is_valid_id,
};
use serde::{Deserialize, Serialize};

use crate::error::{ContractError, Result};
use crate::limits::{DEFAULT_COOLDOWN_BLOCKS, DEFAULT_RETRY_BLOCKS};
use crate::msg::{FAIL_SAFE_ID, InstantiateMsg};

const TERMS: Item<Terms> = Item::new("terms");
const NANOS_PER_MS: u64 = 1_000_000;

#[derive(Serialize, Deserialize)]
pub struct Terms {
    pub protocol: Addr,
    pub validator: Addr,
    pub max_evidence_bytes: u32,
    pub grace_blocks: u32,
    pub cooldown_blocks: u32,
    pub retry_blocks: u32,
    pub proves_past: bool,
    max_block_time_ms: u32,
    /// Where round 0's fail-safe would fall due. Each later round's is a period after the last.
    first_fail_safe: u64,
    start_height: u64,
    period_blocks: u64,
}

impl Terms {
    pub fn check(deps: Deps, msg: &InstantiateMsg) -> Result<Self> {
        let protocol = address(deps.api, "protocol", &msg.protocol)?;
        let config = protocol_config(deps.querier, &protocol)?;
        let validator = address(deps.api, "validator", &config.params.validator)?;
        let windows = match &config.rules {
            Rules::CommitReveal(rules) => rules.commit_blocks.saturating_add(rules.reveal_blocks),
            Rules::Lockstep(_) | Rules::Sequential(_) => 0,
        };
        let cooldown = msg.cooldown_blocks.unwrap_or(DEFAULT_COOLDOWN_BLOCKS);
        let retry = msg.retry_blocks.unwrap_or(DEFAULT_RETRY_BLOCKS);
        Ok(Self {
            max_evidence_bytes: config.params.max_evidence_bytes,
            grace_blocks: msg.grace_blocks.unwrap_or(0),
            cooldown_blocks: positive("cooldown_blocks", cooldown)?,
            retry_blocks: positive("retry_blocks", retry)?,
            proves_past: msg.proves_past || nature(deps.querier, &validator).proves_past,
            max_block_time_ms: config.params.max_block_time_ms,
            first_fail_safe: config.start_height.saturating_add(windows.into()),
            start_height: config.start_height,
            period_blocks: config.period_blocks,
            protocol,
            validator,
        })
    }

    pub fn load(storage: &dyn Storage) -> Result<Self> {
        Ok(TERMS.load(storage)?)
    }

    pub fn save(&self, storage: &mut dyn Storage) -> Result<()> {
        Ok(TERMS.save(storage, self)?)
    }

    /// The incident that `evidence` proves by itself, whatever the protocol's round has proven.
    pub fn judge(&self, querier: QuerierWrapper, evidence: Binary) -> Result<Incident> {
        let (size, limit) = (evidence.len(), self.max_evidence_bytes);
        if size > limit as usize {
            return Err(ContractError::EvidenceTooLarge { size, limit });
        }
        let failed = |reason| ContractError::ValidatorFailed { reason };
        let proven = None;
        let query = ValidatorQuery::ValidateAlert { evidence, proven };
        match querier.query_wasm_smart(&self.validator, &query) {
            Ok(Verdict::Incident(incident)) if is_valid_id(&incident.id) => Ok(incident),
            Ok(Verdict::Incident(Incident { id, .. })) => {
                Err(failed(ContractError::BadId { id }.to_string()))
            }
            Ok(Verdict::Refused { reason }) => Err(ContractError::BadEvidence { reason }),
            Ok(Verdict::Lapsed { reason }) => Err(ContractError::Lapsed { reason }),
            Err(error) => Err(failed(error.to_string())),
        }
    }

    /// A fail-safe begins where its round's reveals ended. So a late notice of one is covered by a
    /// dismissal, and the next round's is not.
    pub fn incident_of(&self, notice: Notice) -> Incident {
        let since_first = notice.round.saturating_mul(self.period_blocks);
        notice.incident.unwrap_or_else(|| Incident {
            id: FAIL_SAFE_ID.into(),
            onset: Onset::Height(self.first_fail_safe.saturating_add(since_first)),
        })
    }

    /// Whether `round` was over by `height`.
    pub fn has_ended(&self, round: u64, height: u64) -> bool {
        let length = round.saturating_add(1).saturating_mul(self.period_blocks);
        height >= self.start_height.saturating_add(length)
    }

    /// Without a grace nothing is too recent, not even a signed report that is dated ahead of the block.
    pub fn is_within_grace(&self, onset: Onset, block: &BlockInfo) -> bool {
        let blocks = u64::from(self.grace_blocks);
        match onset {
            Onset::Height(onset) => block.height.saturating_sub(onset) < blocks,
            Onset::Time(onset) => {
                let grace = blocks
                    .saturating_mul(self.max_block_time_ms.into())
                    .saturating_mul(NANOS_PER_MS);
                block.time.nanos().saturating_sub(onset.nanos()) < grace
            }
        }
    }
}

pub fn address(api: &dyn Api, field: &'static str, text: &str) -> Result<Addr> {
    api.addr_validate(text)
        .map_err(|_| ContractError::BadAddress {
            field,
            address: text.into(),
        })
}

fn protocol_config(
    querier: QuerierWrapper,
    protocol: &Addr,
) -> Result<lookout_api::response::ConfigResponse> {
    let refusal = |reason| ContractError::NotAProtocol {
        address: protocol.clone(),
        reason,
    };
    (querier.query_wasm_contract_info(protocol))
        .map_err(|_| refusal("it is not a contract".into()))?;
    (querier.query_wasm_smart(protocol, &lookout_api::QueryMsg::Config {}))
        .map_err(|error| refusal(error.to_string()))
}

/// Most validators do not know the query.
fn nature(querier: QuerierWrapper, validator: &Addr) -> Nature {
    (querier.query_wasm_smart(validator, &NatureQuery::Nature {})).unwrap_or_default()
}

fn positive(field: &'static str, value: u32) -> Result<u32> {
    match value {
        0 => Err(ContractError::Zero { field }),
        _ => Ok(value),
    }
}
