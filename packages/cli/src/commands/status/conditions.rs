//! What a state validator adds to a status.

use std::fmt;

use anyhow::Result;
use cosmwasm_std::Timestamp;
use lookout_api::response::Alert;
use lookout_condition::Condition;
use lookout_state_validator::response::ClientResponse;
use lookout_state_validator::{Terms, Timing};
use lookout_toolkit::conditions::{StateValidator, date, reading_in_words};
use lookout_toolkit::contract::Contract;
use lookout_toolkit::terms::{row, write_timing};
use lookout_toolkit::text::printable;
use serde::Serialize;

#[derive(Serialize)]
pub struct Conditions {
    #[serde(flatten)]
    terms: Terms,
    light_client: ClientResponse,
    conditions: Vec<InWords>,
}

#[derive(Serialize)]
struct InWords {
    name: String,
    alert_if: String,
    readings: Vec<Reading>,
    /// The end of the current period in Unix seconds, if that period has paid.
    paid_until: Option<u64>,
}

#[derive(Serialize)]
struct Reading {
    name: String,
    source: String,
    decimals: u32,
    default: Option<String>,
    #[serde(skip)]
    words: String,
}

impl Conditions {
    /// `None` for any other validator.
    pub fn read(contract: &Contract, alerts: &[Alert], at: Option<u64>) -> Result<Option<Self>> {
        let Some(validator) = StateValidator::of(contract)? else {
            return Ok(None);
        };
        let (light_client, config) = (validator.client(at)?, validator.config);
        let describe = |it| InWords::new(it, &config.terms.timing, light_client.time, alerts);
        Ok(Some(Self {
            conditions: config.conditions.iter().map(describe).collect(),
            terms: config.terms,
            light_client,
        }))
    }

    fn write_client(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let client = &self.light_client;
        let (height, time) = (client.latest.height, date(client.latest.time.seconds()));
        row(
            f,
            "latest anchor",
            format_args!("block {height}, of {time}"),
        )?;
        let [until, end] = [client.proves_until, client.expires_at].map(|it| date(it.seconds()));
        let standing = if client.time >= client.expires_at {
            format!("EXPIRED at {end}: no new block can be proven")
        } else if client.time >= client.proves_until {
            format!("proves NO NEW BLOCK until it is advanced, which must be before {end}")
        } else {
            format!("proves blocks up to {until}, and expires at {end} unless advanced")
        };
        row(f, "light client", standing)?;
        client.freeze.iter().try_for_each(|freeze| {
            let from = freeze.from_height;
            row(
                f,
                "FROZEN",
                format_args!("by conflicting headers: none from {from} on counts"),
            )
        })
    }
}

impl InWords {
    fn new(condition: &Condition, timing: &Timing, now: Timestamp, alerts: &[Alert]) -> Self {
        let id = timing.incident_id(condition, now);
        let mut incidents = alerts.iter().filter_map(|alert| alert.incident.as_ref());
        let end = (now.seconds() + 1).checked_next_multiple_of(timing.period_seconds.into());
        let describe = |reading: &lookout_condition::Reading| Reading {
            name: reading.name.clone(),
            source: reading.source.to_string(),
            decimals: reading.decimals,
            default: reading.default.clone(),
            words: reading_in_words(reading),
        };
        Self {
            name: condition.name.clone(),
            alert_if: condition.alert_if.to_string(),
            readings: condition.readings.iter().map(describe).collect(),
            paid_until: end.filter(|_| incidents.any(|incident| incident.id == id)),
        }
    }
}

impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\nState validator")?;
        row(f, "watched chain", printable(&self.terms.chain_id))?;
        write_timing(f, &self.terms.timing)?;
        (self.terms.redstone.iter()).try_for_each(|it| {
            let (threshold, signers) = (it.threshold, it.signers.len());
            row(
                f,
                "prices",
                format_args!("from {threshold} of {signers} RedStone signers"),
            )
        })?;
        self.write_client(f)?;
        (self.conditions.iter()).try_for_each(|condition| write!(f, "\n{condition}"))
    }
}

/// Any contract can answer as a state validator does, so none of its words are trusted.
impl fmt::Display for InWords {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, test) = (printable(&self.name), printable(&self.alert_if));
        writeln!(f, "Condition {name}: {test}")?;
        (self.readings.iter()).try_for_each(|it| writeln!(f, "  {}", printable(&it.words)))?;
        self.paid_until.map(date).iter().try_for_each(|end| {
            writeln!(f, "  This period has paid. Until it ends at {end}, only the guardian protects this condition.")
        })
    }
}
