//! JSON-RPC over several endpoints, of which one leads.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde_json::Value;
use tendermint_rpc::request::RequestMessage;

use super::ChainError;
use super::endpoint::Endpoint;
use super::failure::Failure;
use crate::config::{ChainConfig, HttpUrl};
use crate::http::Http;

/// How far behind another endpoint the leading one may be: a block can arrive between two questions.
const TOLERATED_LAG: u64 = 1;

/// Asks the leading endpoint, and the others when it fails or is late. The one that answers leads from
/// then on. Clones share what is known of the endpoints.
#[derive(Clone)]
pub struct Rpc {
    shared: Arc<Shared>,
    manner: Manner,
}

struct Shared {
    config: ChainConfig,
    endpoints: Vec<Endpoint>,
    lead: AtomicUsize,
    failovers: AtomicU64,
}

#[derive(Clone, Copy, Default)]
struct Manner {
    only: Option<usize>,
    is_wary: bool,
    time_limit: Option<Duration>,
}

impl Rpc {
    /// # Panics
    /// If the config lists no endpoint, which one read from a file always does.
    pub fn new(config: &ChainConfig) -> Self {
        assert!(!config.rpc.is_empty(), "a chain needs an RPC endpoint");
        let endpoint = |url: &HttpUrl| Endpoint::new(url.clone(), config.timeout());
        let shared = Shared {
            config: config.clone(),
            endpoints: config.rpc.iter().map(endpoint).collect(),
            lead: AtomicUsize::new(0),
            failovers: AtomicU64::new(0),
        };
        Self {
            shared: Arc::new(shared),
            manner: Manner::default(),
        }
    }

    pub fn call<R: tendermint_rpc::Request>(&self, request: R) -> Result<R::Response, ChainError> {
        // A response may not be able to cross threads, so only the proof that it parses does.
        let parses: fn(&Value) -> Result<(), Failure> = |it| parse::<R::Response>(it).map(drop);
        let result = self.request(request, move |it: Value| parses(&it).map(|()| it))?;
        parse(&result).map_err(|failure| self.explain(failure))
    }

    /// Moves on to the next endpoint, if there is another.
    pub fn fail_over(&self) {
        let lead = self.lead_index();
        self.switch(
            lead,
            (lead + 1) % self.endpoints().len(),
            "it was asked for",
        );
    }

    /// Moves to an endpoint that is well ahead of the leading one. This may wait for each in turn.
    pub fn leave_if_lagging(&self) {
        let lead = self.lead_index();
        let height_of = |index| self.only(index).height().ok();
        for other in (0..self.endpoints().len()).filter(|&index| index != lead) {
            // The leading one is asked last, so that time passing favours it.
            let lag = height_of(other).and_then(|ahead| ahead.checked_sub(height_of(lead)?));
            if lag > Some(TOLERATED_LAG) {
                return self.switch(lead, other, "the other one lags");
            }
        }
    }

    /// How often the leading endpoint has changed.
    pub fn failovers(&self) -> u64 {
        self.shared.failovers.load(Relaxed)
    }

    /// The leading one.
    pub fn endpoint(&self) -> HttpUrl {
        self.lead().url.clone()
    }

    /// The first endpoint whose own client passes `test`.
    pub(super) fn find_endpoint(&self, test: impl Fn(&Self) -> bool) -> Option<HttpUrl> {
        let mut each = (0..self.endpoints().len()).map(|index| self.only(index));
        each.find(test).map(|one| one.endpoint())
    }

    /// A client of one endpoint.
    pub(crate) fn only(&self, index: usize) -> Self {
        let only = Some(index);
        self.with(Manner {
            only,
            ..self.manner
        })
    }

    /// A client that takes no endpoint's refusal for the chain's, and waits little for a late one.
    pub(crate) fn wary(&self) -> Self {
        self.with(Manner {
            is_wary: true,
            ..self.manner
        })
    }

    /// For a reply whose size and delay a contract decides: it is waited for at most `limit`, and a
    /// failure is not held against the endpoint. Only a wary client asks another.
    pub(crate) fn briefly(&self, limit: Duration) -> Self {
        self.with(Manner {
            time_limit: Some(limit.min(self.config().timeout())),
            ..self.manner
        })
    }

    /// How long an ordinary request takes.
    pub(crate) fn usual(&self) -> Duration {
        self.lead().round_trip().unwrap_or_default()
    }

    /// Holds against the leading endpoint a request that no sound one would fail.
    pub(crate) fn blame(&self, error: &ChainError) {
        self.lead().blame(self.reason_for(error));
    }

    /// The leading endpoint's error, without its name.
    pub(super) fn reason_for(&self, error: &ChainError) -> String {
        let reason = match error {
            ChainError::Unreachable { failures } => failures.join("; "),
            ChainError::Rpc { message, .. } => message.clone(),
            error => error.to_string(),
        };
        let own = format!("{}: ", self.lead().url);
        reason.strip_prefix(&own).unwrap_or(&reason).into()
    }

    /// From `moment` a duty is at stake, which cuts every endpoint's rest short.
    pub(crate) fn need_at(&self, moment: Instant) {
        (self.endpoints().iter()).for_each(|endpoint| endpoint.need_at(moment));
    }

    pub(crate) fn config(&self) -> &ChainConfig {
        &self.shared.config
    }

    pub(crate) fn endpoints(&self) -> &[Endpoint] {
        &self.shared.endpoints
    }

    pub(crate) fn lead(&self) -> &Endpoint {
        &self.endpoints()[self.lead_index()]
    }

    pub(crate) fn lead_index(&self) -> usize {
        (self.manner.only).unwrap_or_else(|| self.shared.lead.load(Relaxed))
    }

    /// Of several threads that saw `from` fail, only the first switches.
    pub(crate) fn switch(&self, from: usize, to: usize, reason: &str) {
        let swap = || (self.shared.lead).compare_exchange(from, to, Relaxed, Relaxed);
        if from != to && !self.is_brief() && swap().is_ok() {
            self.shared.failovers.fetch_add(1, Relaxed);
            tracing::info!(endpoint = %self.endpoints()[to].url, reason, "failed over");
        }
    }

    /// Reads the reply as a `T`, which `judge` may still turn down.
    pub(super) fn request<T: DeserializeOwned, U: Send + 'static>(
        &self,
        request: impl RequestMessage,
        judge: impl Fn(T) -> Result<U, Failure> + Send + Sync + 'static,
    ) -> Result<U, ChainError> {
        let body = request.into_json();
        self.race(move |one| one.ask(&body, &judge))
    }

    /// The endpoints to ask, in order: the leading one, and then the sound and the quick.
    pub(super) fn ranked(&self) -> Vec<usize> {
        let (lead, count) = (self.lead_index(), self.endpoints().len());
        if self.manner.only.is_some() || (self.is_brief() && !self.is_wary()) {
            return vec![lead];
        }
        let mut others = Vec::from_iter((lead + 1..count).chain(0..lead));
        others.sort_by_cached_key(|&index| {
            let endpoint = &self.endpoints()[index];
            let round_trip = endpoint.round_trip().unwrap_or(Duration::MAX);
            (endpoint.is_failing(), round_trip)
        });
        [vec![lead], others].concat()
    }

    pub(super) fn http(&self) -> Http {
        let timeout = self.time_limit().unwrap_or(self.config().timeout());
        self.lead().http.within(timeout)
    }

    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.manner.time_limit
    }

    pub(super) fn is_brief(&self) -> bool {
        self.time_limit().is_some()
    }

    pub(super) fn is_wary(&self) -> bool {
        self.manner.is_wary
    }

    fn with(&self, manner: Manner) -> Self {
        let shared = Arc::clone(&self.shared);
        Self { shared, manner }
    }
}

fn parse<T: DeserializeOwned>(result: &Value) -> Result<T, Failure> {
    lookout_enclave::wire::parse(result.to_string().as_bytes()).map_err(Failure::garbage)
}
