//! JSON-RPC over several endpoints, of which one is in use at a time.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use tendermint_rpc::endpoint::{abci_info, status};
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

/// How far behind another endpoint the one in use may be: a block can arrive between two questions.
const TOLERATED_LAG: u64 = 1;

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
    /// How long the latest answer took.
    latest_micros: AtomicU64,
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
            latest_micros: AtomicU64::new(0),
        }))
    }

    pub fn call<R: tendermint_rpc::Request>(&self, request: R) -> Result<R::Response, ChainError> {
        self.request(request, Ok)
    }

    /// For a reply whose size and delay a contract decides: only the endpoint in use is asked, for at
    /// most `timeout`, and a failure is not held against it.
    pub(crate) fn briefly(&self, timeout: Duration) -> Self {
        let mut config = self.config().clone();
        config.rpc = vec![self.endpoint()];
        Self(Arc::new(Endpoints {
            http: self.0.http.within(timeout.min(config.timeout())),
            config,
            trusted: vec![AtomicBool::new(true)],
            current: AtomicUsize::new(0),
            failovers: AtomicU64::new(0),
            latest_micros: AtomicU64::new(0),
        }))
    }

    /// How long an ordinary request takes, going by the latest.
    pub(super) fn usual(&self) -> Duration {
        Duration::from_micros(self.0.latest_micros.load(Relaxed))
    }

    /// Moves on to the next endpoint, if there is another.
    pub fn fail_over(&self) {
        let current = self.0.current.load(Relaxed);
        self.switch(current, (current + 1) % self.0.trusted.len());
    }

    /// Moves to an endpoint that is well ahead of the one in use. One that lags and still advances
    /// never fails, and would make a node miss every window. This may wait for each endpoint in turn.
    pub fn leave_if_lagging(&self) {
        let current = self.0.current.load(Relaxed);
        for other in (0..self.0.trusted.len()).filter(|&index| index != current) {
            // The one in use is asked last, so that time passing favours it.
            let lag = (self.height_of(other))
                .and_then(|ahead| ahead.checked_sub(self.height_of(current)?));
            if lag > Some(TOLERATED_LAG) && self.switch(current, other) {
                tracing::warn!(endpoint = %self.endpoint(), lag, "left a lagging endpoint");
                return;
            }
        }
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

    /// The endpoints that are not in use and answered when they were last asked.
    pub(super) fn spares(&self) -> impl Iterator<Item = &HttpUrl> {
        let current = self.0.current.load(Relaxed);
        let all = self.config().rpc.iter().enumerate();
        all.filter(move |&(index, _)| index != current && self.0.trusted[index].load(Relaxed))
            .map(|(_, url)| url)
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
            let start = Instant::now();
            let answer = match self.vet(url, trusted).and_then(|()| attempt(url)) {
                Ok(value) => Ok(value),
                Err(Failure::Final(error)) => Err(error),
                Err(Failure::Endpoint { reason, .. }) => {
                    trusted.store(false, Relaxed);
                    failures.push(format!("{url}: {}", log::clip(&reason)));
                    continue;
                }
            };
            let micros = start.elapsed().as_micros().try_into();
            (self.0.latest_micros).store(micros.unwrap_or(u64::MAX), Relaxed);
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

    fn height_of(&self, index: usize) -> Option<u64> {
        let (url, trusted) = (&self.config().rpc[index], &self.0.trusted[index]);
        let ask = |()| self.post::<abci_info::Response>(url, &abci_info::Request.into_json());
        let reply = self.vet(url, trusted).and_then(ask).ok();
        trusted.store(reply.is_some(), Relaxed);
        reply.map(|reply| reply.response.last_block_height.value())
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
        let reply: Reply<T> = lookout_enclave::wire::parse(&bytes).map_err(Failure::garbage)?;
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
