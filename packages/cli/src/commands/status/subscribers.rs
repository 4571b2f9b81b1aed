//! What each subscriber says of itself. The owner chooses them, so none of it is trusted.

use std::fmt;

use anyhow::Result;
use lookout_api::response::Subscriber;
use lookout_api::subscriber::Notice;
use lookout_circuit_breaker::msg as breaker;
use lookout_guardian::msg::{FAIL_SAFE_ID, QueryMsg};
use lookout_guardian::response::{
    ConfigResponse, Failure, IncidentResponse, Source, StatusResponse,
};
use lookout_toolkit::contract::Contract;
use lookout_toolkit::subscribers::Kind;
use lookout_toolkit::terms::row;
use lookout_toolkit::text::printable;
use serde::Serialize;

/// The JSON has them all.
const SHOWN_FAILURES: usize = 16;

#[derive(Serialize)]
pub struct SubscriberState {
    address: String,
    kind: Kind,
    /// The recent rounds whose notice it has yet to take.
    undelivered: Vec<u64>,
    guardian: Option<GuardianState>,
    breaker: Option<breaker::Status>,
    /// Why its state could not be read.
    error: Option<String>,
}

#[derive(Serialize)]
struct GuardianState {
    /// Their names.
    actions: Vec<String>,
    #[serde(flatten)]
    status: StatusResponse,
    needed_gas: u64,
    /// Whether its limit as a subscriber is below that.
    is_short_of_gas: bool,
    /// Whether it was made for another protocol, and so refuses this one's notices.
    is_foreign: bool,
}

impl SubscriberState {
    pub fn read(
        contract: &Contract,
        subscriber: &Subscriber,
        undelivered: Vec<u64>,
        at: Option<u64>,
    ) -> Self {
        let mut state = Self {
            address: subscriber.address.to_string(),
            kind: Kind::Other,
            undelivered,
            guardian: None,
            breaker: None,
            error: None,
        };
        let outcome = state.ask(contract, subscriber.gas_limit, at);
        state.error = outcome.err().map(|error| format!("{error:#}"));
        state
    }

    fn ask(&mut self, contract: &Contract, gas_limit: u64, at: Option<u64>) -> Result<()> {
        let (rpc, address) = (&contract.rpc, &self.address);
        self.kind = Kind::of(rpc, address)?;
        match self.kind {
            Kind::Guardian => {
                let config: ConfigResponse =
                    rpc.query_contract(address, &QueryMsg::Config {}, at)?;
                self.guardian = Some(GuardianState {
                    actions: config.actions.into_iter().map(|it| it.name).collect(),
                    status: rpc.query_contract(address, &QueryMsg::Status {}, at)?,
                    needed_gas: config.gas_limit,
                    is_short_of_gas: gas_limit < config.gas_limit,
                    is_foreign: config.protocol.as_str() != contract.address,
                });
            }
            Kind::Breaker => {
                self.breaker =
                    Some(rpc.query_contract(address, &breaker::QueryMsg::Status {}, at)?)
            }
            Kind::Other => {}
        }
        Ok(())
    }

    /// The height at which this guardian last acted on a proof, and the incident's id.
    pub fn last_proven(&self) -> Option<(u64, &String)> {
        let guardian = self.guardian.as_ref().filter(|it| !it.is_foreign)?;
        let latest = (guardian.status.latest.as_ref()).filter(|it| it.id != FAIL_SAFE_ID)?;
        Some((latest.last_run?.height, &latest.id))
    }
}

impl fmt::Display for SubscriberState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = match self.kind {
            Kind::Guardian => "Guardian",
            Kind::Breaker => "Breaker",
            Kind::Other => "Subscriber",
        };
        writeln!(f, "{title} {}", self.address)?;
        (self.error.iter()).try_for_each(|error| row(f, "unreadable", printable(error)))?;
        (self.guardian.iter()).try_for_each(|guardian| guardian.write(f, &self.address))?;
        (self.breaker.iter()).try_for_each(|status| write_breaker(f, status))?;
        let rounds: Vec<_> = self.undelivered.iter().map(u64::to_string).collect();
        match (rounds.as_slice(), self.kind) {
            ([], Kind::Other) => row(f, "undelivered", "no recent notice"),
            ([], _) => Ok(()),
            _ => row(
                f,
                "undelivered",
                format_args!("round {}", rounds.join(", ")),
            ),
        }
    }
}

impl GuardianState {
    fn write(&self, f: &mut fmt::Formatter<'_>, address: &str) -> fmt::Result {
        match self.actions.as_slice() {
            [] => row(f, "actions", "none"),
            names => row(f, "actions", printable(&names.join(", "))),
        }?;
        let latest = self.status.latest.as_ref().and_then(describe_run);
        row(f, "last acted", latest.as_deref().unwrap_or("never"))?;
        self.write_failures(f)?;
        if self.is_short_of_gas {
            let need = self.needed_gas;
            let command = format!("lookout owner add-subscriber {address} --gas-limit {need}");
            row(
                f,
                "warning",
                format_args!("its gas limit is below its need: {command}"),
            )?;
        }
        if self.is_foreign {
            row(
                f,
                "warning",
                "it guards for another protocol, and refuses this one's notices",
            )?;
        }
        Ok(())
    }

    fn write_failures(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let failed = &self.status.failed;
        for failure in failed.iter().take(SHOWN_FAILURES) {
            row(f, "failed", describe_failure(failure))?;
        }
        match failed.len().saturating_sub(SHOWN_FAILURES) {
            0 => Ok(()),
            more => row(f, "failed", format_args!("and {more} more")),
        }
    }
}

fn describe_run(incident: &IncidentResponse) -> Option<String> {
    let run = incident.last_run?;
    let source = match run.source {
        Source::Report => "a report",
        _ => "a notice",
    };
    let fate = match incident.is_dismissed {
        true => "dismissed",
        false => "not dismissed",
    };
    let id = printable(&incident.id);
    Some(format!(
        "at height {}, on {source} of {id}; {fate}",
        run.height
    ))
}

fn describe_failure(failure: &Failure) -> String {
    format!(
        "{} for {}; `lookout guardian retry` works up to height {}",
        printable(&failure.action),
        printable(&failure.id),
        failure.last_height
    )
}

fn write_breaker(f: &mut fmt::Formatter<'_>, status: &breaker::Status) -> fmt::Result {
    let trip = &status.trip;
    match trip.notice.as_ref().zip(trip.height) {
        _ if !trip.tripped => row(f, "tripped", "no"),
        Some((notice, height)) => {
            let cause = describe_notice(notice);
            row(f, "tripped", format_args!("at height {height}, by {cause}"))
        }
        None => row(f, "tripped", "yes"),
    }?;
    (status.later_proven.iter()).try_for_each(|it| row(f, "proven since", describe_notice(it)))
}

fn describe_notice(notice: &Notice) -> String {
    let id = notice.incident.as_ref().map_or(FAIL_SAFE_ID, |it| &it.id);
    format!("{} in round {}", printable(id), notice.round)
}
