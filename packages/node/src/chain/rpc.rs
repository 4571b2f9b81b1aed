//! JSON-RPC over several endpoints, of which one is in use at a time.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use tendermint_rpc::endpoint::status;
use tendermint_rpc::request::RequestMessage;
use tendermint_rpc::{Code, ResponseError};

use super::{ChainError, log};
use crate::config::{ChainConfig, HttpUrl};
use crate::http::Http;

pub const MAX_REPLY_BYTES: usize = 8 << 20;

/// How CometBFT says that it is behind a height, or has pruned it.
const MISSING_HEIGHT: [&str; 2] = [
    "must be less than or equal to the current blockchain height",
    "is not available, lowest height is",
];

/// Sticks to one endpoint, and tries each other one once when it fails. Clones share that choice.
#[derive(Clone)]
pub struct Rpc(Arc<Endpoints>);

struct Endpoints {
    config: ChainConfig,
    http: Http,
    /// Whether each has shown the right chain id since it last failed.
    trusted: Vec<AtomicBool>,
    current: AtomicUsize,
    failovers: AtomicU64,
}

/// Why one endpoint gave no result.
pub(super) enum Failure {
    /// Another endpoint may do better. This one may still have acted on the request.
    Endpoint {
        reason: String,
        may_have_acted: bool,
    },
    /// The answer, which another endpoint would only repeat.
    Final(ChainError),
}

impl Failure {
    pub(super) fn garbage(reason: impl ToString) -> Self {
        Self::Endpoint {
            reason: format!("unreadable reply: {}", reason.to_string()),
            may_have_acted: true,
        }
    }

    pub(super) fn unfit(reason: String) -> Self {
        Self::Endpoint {
            reason,
            may_have_acted: false,
        }
    }
}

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

impl Rpc {
    /// # Panics
    /// If the config lists no endpoint, which one read from a file always does.
    pub fn new(config: &ChainConfig) -> Self {
        assert!(!config.rpc.is_empty(), "a chain needs an RPC endpoint");
        Self(Arc::new(Endpoints {
            config: config.clone(),
            http: Http::new(config.timeout()),
            trusted: config.rpc.iter().map(|_| AtomicBool::new(false)).collect(),
            current: AtomicUsize::new(0),
            failovers: AtomicU64::new(0),
        }))
    }

    pub fn call<R: tendermint_rpc::Request>(&self, request: R) -> Result<R::Response, ChainError> {
        self.request(request, Ok)
    }

    /// Moves on to the next endpoint, if there is another.
    pub fn fail_over(&self) {
        let current = self.0.current.load(Relaxed);
        self.switch(current, (current + 1) % self.0.trusted.len());
    }

    /// How often the endpoint in use has changed.
    pub fn failovers(&self) -> u64 {
        self.0.failovers.load(Relaxed)
    }

    pub fn endpoint(&self) -> HttpUrl {
        self.config().rpc[self.0.current.load(Relaxed)].clone()
    }

    pub(super) fn config(&self) -> &ChainConfig {
        &self.0.config
    }

    /// Reads the reply as a `T`, which `judge` may still turn down.
    pub(super) fn request<T: DeserializeOwned, U>(
        &self,
        request: impl RequestMessage,
        judge: impl Fn(T) -> Result<U, Failure>,
    ) -> Result<U, ChainError> {
        let body = request.into_json();
        self.with_failover(|url| judge(self.post(url, &body)?))
    }

    pub(super) fn with_failover<T>(
        &self,
        mut attempt: impl FnMut(&HttpUrl) -> Result<T, Failure>,
    ) -> Result<T, ChainError> {
        let first = self.0.current.load(Relaxed);
        let mut failures = Vec::new();
        for index in (first..self.0.trusted.len()).chain(0..first) {
            let (url, trusted) = (&self.config().rpc[index], &self.0.trusted[index]);
            let answer = match self.vet(url, trusted).and_then(|()| attempt(url)) {
                Ok(value) => Ok(value),
                Err(Failure::Final(error)) => Err(error),
                Err(Failure::Endpoint { reason, .. }) => {
                    trusted.store(false, Relaxed);
                    failures.push(format!("{url}: {}", log::clip(&reason)));
                    continue;
                }
            };
            if self.switch(first, index) {
                tracing::warn!(endpoint = %url, reason = failures.join("; "), "failed over");
            }
            return answer;
        }
        Err(ChainError::Unreachable { failures })
    }

    /// Of several threads that saw `from` fail, only the first switches.
    fn switch(&self, from: usize, to: usize) -> bool {
        let current = &self.0.current;
        let switched = from != to && current.compare_exchange(from, to, Relaxed, Relaxed).is_ok();
        self.0.failovers.fetch_add(switched.into(), Relaxed);
        switched
    }

    fn vet(&self, url: &HttpUrl, trusted: &AtomicBool) -> Result<(), Failure> {
        if trusted.load(Relaxed) {
            return Ok(());
        }
        let status: Status = self
            .post(url, &status::Request.into_json())
            .map_err(|failure| match failure {
                Failure::Final(error) => Failure::unfit(error.to_string()),
                failure => failure,
            })?;
        let (found, wanted) = (status.node_info.network, &self.config().id);
        if found != *wanted {
            return Err(Failure::unfit(format!(
                "it is on the chain {found}, not {wanted}"
            )));
        }
        trusted.store(true, Relaxed);
        Ok(())
    }

    pub(super) fn post<T: DeserializeOwned>(
        &self,
        url: &HttpUrl,
        body: &str,
    ) -> Result<T, Failure> {
        let bytes = self.0.http.post_json(url, body.as_bytes(), MAX_REPLY_BYTES);
        let bytes = bytes.map_err(|error| Failure::Endpoint {
            reason: error.failure.to_string(),
            may_have_acted: error.failure.may_have_arrived(),
        })?;
        // serde_json bounds the depth of what it builds, and skips the rest without recursion.
        let reply: Reply<T> = serde_json::from_slice(&bytes).map_err(Failure::garbage)?;
        match reply.error {
            Some(error) => Err(classify(url, &error)),
            None => reply.result.ok_or_else(|| Failure::garbage("no result")),
        }
    }
}

/// A node reports its handlers' errors as internal. Other codes come from whatever stands before it.
fn classify(url: &HttpUrl, error: &ResponseError) -> Failure {
    let message = log::clip(error.data().unwrap_or(error.message()));
    let lacks_height = MISSING_HEIGHT.iter().any(|words| message.contains(words));
    if error.code() == Code::InternalError && !lacks_height {
        let endpoint = url.clone();
        return Failure::Final(ChainError::Rpc { endpoint, message });
    }
    Failure::Endpoint {
        reason: message,
        may_have_acted: true,
    }
}
