//! Which genuine documents will do.

use cosmwasm_std::Timestamp;
use lookout_api::verifier::Attestation;
use lookout_nitro::{AWS_ROOT_SHA256, Document};
use serde::{Deserialize, Serialize};

use crate::ContractError;
use crate::limits::{MAX_AGE_SECONDS, MAX_MEASUREMENTS};
use crate::msg::{ConfigResponse, InstantiateMsg, Measurement};

/// How far a document and its certificates may be ahead of the block, whose time lags the clock.
const MAX_LEAD_SECONDS: u64 = 60;

#[derive(Serialize, Deserialize)]
pub struct Policy {
    root_sha256: [u8; 32],
    measurements: Vec<Measurement>,
    max_age_seconds: u32,
}

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(transparent)]
    NotGenuine(#[from] lookout_nitro::Error),
    #[error("the enclave runs in debug mode")]
    Debug,
    #[error("the enclave's measurement is not an allowed one")]
    UnknownImage,
    #[error("the document is from {made}, and at {now} only {earliest} to {latest} will do")]
    NotFresh {
        made: u64,
        now: u64,
        earliest: u64,
        latest: u64,
    },
}

impl Policy {
    pub fn new(msg: InstantiateMsg) -> Result<Self, ContractError> {
        let root = msg.root_sha256.unwrap_or(AWS_ROOT_SHA256.into());
        let root_sha256 = (root.to_array()).map_err(|_| ContractError::RootLength(root.len()))?;
        let count = msg.measurements.len();
        if !(1..=MAX_MEASUREMENTS).contains(&count) {
            return Err(ContractError::MeasurementCount(count));
        }
        let is_sound = |pcr: &&[u8]| pcr.len() == 48 && pcr.iter().any(|&byte| byte != 0);
        for (measurement, number) in msg.measurements.iter().zip(1..) {
            if !registers(measurement).iter().all(is_sound) {
                return Err(ContractError::BadMeasurement(number));
            }
        }
        if !(1..=MAX_AGE_SECONDS).contains(&msg.max_age_seconds) {
            return Err(ContractError::MaxAge(msg.max_age_seconds));
        }
        Ok(Self {
            root_sha256,
            measurements: msg.measurements,
            max_age_seconds: msg.max_age_seconds,
        })
    }

    pub fn is_under_aws_root(&self) -> bool {
        self.root_sha256 == AWS_ROOT_SHA256
    }

    pub fn judge(&self, bytes: &[u8], now: Timestamp) -> Attestation {
        match self.accept(bytes, now.seconds()) {
            Ok(document) => Attestation::Valid {
                public_key: document.public_key.unwrap_or_default().into(),
                user_data: document.user_data.unwrap_or_default().into(),
            },
            Err(refusal) => Attestation::Refused {
                reason: refusal.to_string(),
            },
        }
    }

    fn accept<'a>(&self, bytes: &'a [u8], now: u64) -> Result<Document<'a>, Refusal> {
        let document =
            lookout_nitro::verify_with_lag(bytes, &self.root_sha256, now, MAX_LEAD_SECONDS)?;
        if document.is_debug() {
            return Err(Refusal::Debug);
        }
        let measured = document
            .measurement()
            .map(|pcr| pcr.map(|pcr| pcr.as_slice()));
        if !(self.measurements.iter()).any(|allowed| registers(allowed).map(Some) == measured) {
            return Err(Refusal::UnknownImage);
        }
        self.require_fresh(document.timestamp_ms / 1000, now)?;
        Ok(document)
    }

    fn require_fresh(&self, made: u64, now: u64) -> Result<(), Refusal> {
        let earliest = now.saturating_sub(self.max_age_seconds.into());
        let latest = now.saturating_add(MAX_LEAD_SECONDS);
        if (earliest..=latest).contains(&made) {
            return Ok(());
        }
        Err(Refusal::NotFresh {
            made,
            now,
            earliest,
            latest,
        })
    }
}

impl From<Policy> for ConfigResponse {
    fn from(policy: Policy) -> Self {
        Self {
            root_sha256: policy.root_sha256.into(),
            measurements: policy.measurements,
            max_age_seconds: policy.max_age_seconds,
        }
    }
}

fn registers(measurement: &Measurement) -> [&[u8]; 3] {
    [&measurement.pcr0, &measurement.pcr1, &measurement.pcr2]
}
