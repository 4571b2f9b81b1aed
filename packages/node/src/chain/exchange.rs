//! One JSON-RPC request to one endpoint.

use std::thread;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use tendermint_rpc::endpoint::status;
use tendermint_rpc::request::RequestMessage;
use tendermint_rpc::{Code, ResponseError};

use super::failure::Failure;
use super::{ChainError, Rpc, log};
use crate::http::{Http, HttpFailure, Setback};

pub const MAX_REPLY_BYTES: usize = 8 << 20;

/// How CometBFT says that it is behind a height, or has pruned it.
const MISSING_HEIGHT: [&str; 2] = [
    "must be less than or equal to the current blockchain height",
    "is not available, lowest height is",
];

/// One URL may stand for several nodes, so a request for a height that it lacks goes out again after
/// each of these waits.
const ASK_AGAIN_MS: [u64; 6] = [0, 0, 5, 15, 40, 80];

/// For a 429 that names no time.
const USUAL_PAUSE: Duration = Duration::from_secs(1);

#[derive(Deserialize)]
struct Reply<T> {
    result: Option<T>,
    error: Option<ResponseError>,
}

/// Only what we need, since the rest of a status differs between versions and forks.
#[derive(Deserialize)]
struct Status {
    node_info: NodeInfo,
}

#[derive(Deserialize)]
struct NodeInfo {
    network: String,
}

/// These speak to the leading endpoint alone.
impl Rpc {
    /// Reads the reply as a `T`, which `judge` may still turn down.
    pub(super) fn ask<T: DeserializeOwned, U>(
        &self,
        body: &str,
        judge: impl Fn(T) -> Result<U, Failure>,
    ) -> Result<U, ChainError> {
        self.vet().map_err(|failure| self.explain(failure))?;
        let mut outcome = self.post(&self.http(), body).and_then(&judge);
        for wait in ASK_AGAIN_MS {
            if !matches!(outcome, Err(Failure::Behind(_))) {
                break;
            }
            thread::sleep(Duration::from_millis(wait));
            outcome = self.post(&self.http().closing(), body).and_then(&judge);
        }
        outcome.map_err(|failure| self.explain(failure))
    }

    /// Holds the failure against the endpoint, if it is to blame.
    pub(super) fn explain(&self, failure: Failure) -> ChainError {
        let lead = self.lead();
        let printable = |text: &str| log::clip(&lead.http.redact(&lead.url, text));
        let reason = match failure {
            Failure::Final(ChainError::Rpc { endpoint, message }) => {
                let message = printable(&message);
                return ChainError::Rpc { endpoint, message };
            }
            Failure::Final(ChainError::Refused { code, log }) => {
                let log = lead.http.redact(&lead.url, &log);
                return ChainError::Refused { code, log };
            }
            Failure::Final(error) => return error,
            Failure::Behind(reason) => printable(&reason),
            Failure::Endpoint { reason, .. } if self.is_brief() => printable(&reason),
            Failure::Endpoint { reason, .. } => {
                lead.set_vetted(false);
                lead.blame(printable(&reason));
                printable(&reason)
            }
        };
        ChainError::unreachable(format!("{}: {reason}", lead.url))
    }

    pub(super) fn vet(&self) -> Result<(), Failure> {
        if self.is_brief() || self.lead().is_vetted() {
            return Ok(());
        }
        let (found, wanted) = (self.network()?, &self.config().id);
        if found != *wanted {
            return Err(Failure::unfit(format!(
                "it is on the chain {found}, not {wanted}"
            )));
        }
        self.lead().set_vetted(true);
        Ok(())
    }

    /// The chain that the endpoint says it is on, whichever the config names.
    pub(crate) fn claimed_chain_id(&self) -> Result<String, ChainError> {
        self.network().map_err(|failure| self.explain(failure))
    }

    fn network(&self) -> Result<String, Failure> {
        match self.post::<Status>(&self.http(), &status::Request.into_json()) {
            Ok(status) => Ok(status.node_info.network),
            Err(Failure::Final(error)) => Err(Failure::unfit(error.to_string())),
            Err(Failure::Endpoint { reason, .. } | Failure::Behind(reason)) => {
                Err(Failure::unfit(reason))
            }
        }
    }

    pub(super) fn post<T: DeserializeOwned>(&self, http: &Http, body: &str) -> Result<T, Failure> {
        let (lead, start) = (self.lead(), Instant::now());
        if !lead.admits() {
            return Err(Failure::unfit("it has asked for a pause in requests"));
        }
        let bytes = http.exchange(&lead.url, Some(body.as_bytes()), MAX_REPLY_BYTES);
        let bytes = (bytes.inspect_err(|setback| self.heed(setback))).map_err(|setback| {
            Failure::Endpoint {
                reason: setback.failure.to_string(),
                may_have_acted: setback.failure.may_have_arrived(),
            }
        })?;
        if !self.is_brief() {
            lead.note_reply(start.elapsed());
        }
        // serde_json bounds the depth of what it builds, and skips the rest without recursion.
        let reply: Reply<T> = lookout_enclave::wire::parse(&bytes).map_err(Failure::garbage)?;
        match reply.error {
            Some(error) => Err(self.classify(&error)),
            None => reply.result.ok_or_else(|| Failure::garbage("no result")),
        }
    }

    /// Takes the pause that the endpoint asks for.
    fn heed(&self, setback: &Setback) {
        let is_limited = matches!(setback.failure, HttpFailure::Status(429));
        if let Some(wait) = (setback.retry_after).or(is_limited.then_some(USUAL_PAUSE)) {
            self.lead().pause_for(wait);
        }
    }

    /// A node reports its handlers' errors as internal. Other codes come from whatever stands before it.
    fn classify(&self, error: &ResponseError) -> Failure {
        let message = error.data().unwrap_or(error.message()).to_owned();
        if MISSING_HEIGHT.iter().any(|words| message.contains(words)) {
            return Failure::Behind(message);
        }
        match error.code() {
            Code::InternalError => Failure::Final(ChainError::Rpc {
                endpoint: self.endpoint(),
                message,
            }),
            _ => Failure::Endpoint {
                reason: message,
                may_have_acted: true,
            },
        }
    }
}
