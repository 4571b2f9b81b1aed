//! The terms, checked once.

use std::ops::RangeInclusive;

use cosmwasm_std::Api;
use lookout_feeds::CheckedFeed;
use lookout_redstone::{FeedId, Signer};
use serde::{Deserialize, Serialize};

use crate::msg::{ConfigResponse, InstantiateMsg};
use crate::{ContractError, MAX_SIGNERS};

const DECIMALS: RangeInclusive<u32> = 0..=36;
/// From 10,000 on, not even a feed that fell to zero would be an incident.
const DEVIATION_BPS: RangeInclusive<u32> = 1..=9_999;
const REPORT_AGE_SECONDS: RangeInclusive<u32> = 1..=7 * 24 * 60 * 60;

#[derive(Serialize, Deserialize)]
pub struct Config {
    pub feed: CheckedFeed,
    report_feed: [u8; 32],
    pub report_decimals: u32,
    signers: Vec<[u8; 20]>,
    pub threshold: u32,
    pub max_deviation_bps: u32,
    pub max_report_age_seconds: u32,
}

impl Config {
    pub fn check(msg: InstantiateMsg, api: &dyn Api) -> Result<Self, ContractError> {
        let signers = u32::try_from(msg.signers.len()).unwrap_or(u32::MAX);
        within("the number of signers", signers, 1..=MAX_SIGNERS)?;
        within("threshold", msg.threshold, 1..=signers)?;
        within("report_decimals", msg.report_decimals, DECIMALS)?;
        within("max_deviation_bps", msg.max_deviation_bps, DEVIATION_BPS)?;
        within(
            "max_report_age_seconds",
            msg.max_report_age_seconds,
            REPORT_AGE_SECONDS,
        )?;
        Ok(Self {
            feed: msg.feed.check(api)?,
            report_feed: msg.report_feed.parse::<FeedId>()?.0,
            report_decimals: msg.report_decimals,
            signers: distinct(&msg.signers)?,
            threshold: msg.threshold,
            max_deviation_bps: msg.max_deviation_bps,
            max_report_age_seconds: msg.max_report_age_seconds,
        })
    }

    pub fn report_feed(&self) -> FeedId {
        FeedId(self.report_feed)
    }

    pub fn trusts(&self, signer: Signer) -> bool {
        self.signers.contains(&signer.0)
    }
}

fn within(
    field: &'static str,
    value: u32,
    range: RangeInclusive<u32>,
) -> Result<(), ContractError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(ContractError::OutOfRange {
        field,
        value,
        least,
        most,
    })
}

fn distinct(signers: &[String]) -> Result<Vec<[u8; 20]>, ContractError> {
    let mut addresses = Vec::new();
    for text in signers {
        let signer: Signer = text.parse()?;
        if addresses.contains(&signer.0) {
            return Err(ContractError::RepeatedSigner(signer));
        }
        addresses.push(signer.0);
    }
    Ok(addresses)
}

impl From<Config> for ConfigResponse {
    fn from(config: Config) -> Self {
        let signers = config.signers.iter().copied().map(Signer);
        Self {
            report_feed: config.report_feed().to_string(),
            signers: signers.map(|signer| signer.to_string()).collect(),
            feed: config.feed.into(),
            report_decimals: config.report_decimals,
            threshold: config.threshold,
            max_deviation_bps: config.max_deviation_bps,
            max_report_age_seconds: config.max_report_age_seconds,
        }
    }
}
