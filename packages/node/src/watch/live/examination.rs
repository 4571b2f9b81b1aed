//! Whether a duty would land now: fresh blocks, a way that is quick enough, and an accepted fee.
//!
//! No measure here shows a full block, a proposer that censors, or an endpoint that answers a probe and
//! passes nothing on. The outbox finds those, once a transaction is stuck or a window is over.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use serde::Serialize;

use super::{Needs, Network, Pace};
use crate::chain::{Admission, Board};
use crate::watch::Concern;

/// Blocks may fail to come for this long, or for three intervals, before that counts as lag.
const HICCUP: Duration = Duration::from_secs(2);
/// An endpoint that is more blocks behind than this is warned of.
const TOLERATED_LAG: u64 = 2;

/// What was measured of one endpoint.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EndpointReport {
    /// As far as the port.
    pub url: String,
    pub height: Option<u64>,
    pub round_trip_ms: Option<u64>,
    /// Whether it announces its blocks over a WebSocket.
    pub subscribed: bool,
    /// What it takes transactions at.
    pub gas_price: Option<String>,
    pub problem: Option<String>,
}

impl fmt::Display for EndpointReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let blocks = if self.subscribed {
            "announces blocks"
        } else {
            "is polled"
        };
        match (&self.problem, self.round_trip_ms) {
            (Some(problem), _) => write!(f, "{}: {problem}", self.url),
            (None, Some(ms)) => write!(f, "{} answers in {ms} ms, and {blocks}", self.url),
            (None, None) => write!(f, "{} has not answered", self.url),
        }
    }
}

#[derive(Default)]
pub(in crate::watch) struct Findings {
    /// What would keep a duty from landing.
    pub problems: BTreeMap<Concern, String>,
    pub warnings: BTreeMap<Concern, String>,
    pub endpoints: Vec<EndpointReport>,
    /// `None` if the endpoints do not tell the times of blocks.
    pub pace: Option<Pace>,
}

impl Findings {
    pub const CONCERNS: [Concern; 7] = [
        Concern::Rpc,
        Concern::Lag,
        Concern::Latency,
        Concern::Broadcast,
        Concern::GasPrice,
        Concern::Disagreement,
        Concern::Endpoints,
    ];
}

impl Network {
    /// Waits at most `timeout` for a block's age and for each sound endpoint's probe.
    pub fn await_measures(&self, timeout: Duration, is_thorough: bool) {
        let is_aged = |board: &Board| {
            let mut current = board
                .sightings
                .iter()
                .filter(|it| it.age_at(board.served()).is_some());
            current.any(|it| it.is_measured() || !is_thorough)
        };
        let is_probed = |index: usize| {
            self.dispatcher.admission(index).is_some() || self.rpc.endpoints()[index].is_failing()
        };
        let step = Duration::from_millis(20);
        for _ in 0..timeout.div_duration_f64(step) as u64 {
            let is_done =
                self.heads.board.read(is_aged) && (0..self.rpc.endpoints().len()).all(is_probed);
            if is_done || !self.heads.sleep(step) {
                return;
            }
        }
    }

    /// `idle` is how long ago the watcher last worked through a block.
    pub fn examine(&self, needs: Needs, idle: Duration) -> Findings {
        let mut findings = Findings {
            pace: self.pace(idle),
            endpoints: (0..self.rpc.endpoints().len())
                .map(|it| self.report(it))
                .collect(),
            ..Findings::default()
        };
        let reading = (self.reading(needs, findings.pace)).or_else(|| self.stall(needs, idle));
        let sending = self.sending(needs, findings.pace);
        let disagreement = self.false_height().map(|it| (Concern::Disagreement, it));
        (findings.problems).extend(reading.into_iter().chain(sending).chain(disagreement));
        findings.warnings = self.warnings(&findings);
        findings
    }

    /// A block bears the time of the votes for the one before, so it is an interval old at birth. A
    /// quarter of an interval more is allowed for running it, and for this machine's clock.
    fn pace(&self, idle: Duration) -> Option<Pace> {
        let round_trip = self.rpc.usual();
        self.heads.board.read(|board| {
            let interval = board.known_interval()?;
            let sound = (board.sightings.iter().zip(self.rpc.endpoints()))
                .filter(|(_, it)| !it.is_failing());
            let ages = sound.filter_map(|(sighting, _)| sighting.age_at(board.served()));
            let age = ages
                .min()
                .unwrap_or_default()
                .saturating_sub(interval * 5 / 4);
            Some(Pace {
                interval,
                round_trip,
                lag: age + idle.saturating_sub(hiccup(interval)),
            })
        })
    }

    /// Whether any endpoint has ever told a block's time.
    fn is_dated(&self) -> bool {
        (self.heads.board).read(|board| board.sightings.iter().any(|it| it.has_age()))
    }

    fn reading(&self, needs: Needs, pace: Option<Pace>) -> Option<(Concern, String)> {
        let endpoints = self.rpc.endpoints().iter();
        let faults = endpoints.map(|it| Some(format!("{}: {}", it.url, it.fault()?)));
        if let Some(faults) = faults.collect::<Option<Vec<_>>>() {
            let sentence = format!("no RPC endpoint is usable: {}", faults.join("; "));
            return Some((Concern::Rpc, sentence));
        }
        let pace = pace.filter(|pace| !needs.fit(*pace))?;
        let (block, window) = (needs.landing(pace), needs.window);
        let outcome = format!("so a duty would land in block {block} of a window of {window}");
        let prompt = Pace {
            lag: Duration::ZERO,
            ..pace
        };
        Some(match needs.fit(prompt) {
            true => (
                Concern::Lag,
                format!(
                    "the endpoints are {} ms behind the chain, {outcome}; the chain may also have \
                     stopped, or this machine's clock be ahead",
                    pace.lag.as_millis()
                ),
            ),
            false => (
                Concern::Latency,
                format!(
                    "a request takes {} ms, {outcome}; use a nearer endpoint",
                    pace.round_trip.as_millis()
                ),
            ),
        })
    }

    /// By the time that a silence has outlasted a window, the duty is lost. So half of one is enough.
    fn stall(&self, needs: Needs, idle: Duration) -> Option<(Concern, String)> {
        let interval = self.heads.board.read(Board::known_interval)?;
        let half_a_window = interval.mul_f64(needs.window as f64 / 2.0);
        (idle > hiccup(interval).max(half_a_window)).then(|| {
            let sentence = format!(
                "no block has been worked through for {} ms; the endpoints are behind or slow, or \
                 the chain has stopped",
                idle.as_millis()
            );
            (Concern::Lag, sentence)
        })
    }

    /// Nothing if some endpoint would take a transaction in time, and otherwise why each would not.
    fn sending(&self, needs: Needs, pace: Option<Pace>) -> Vec<(Concern, String)> {
        let obstacle = |index: usize| {
            let (one, url) = (self.rpc.only(index), &self.rpc.endpoints()[index].url);
            let round_trip = one.usual();
            let is_slow = pace.is_some_and(|pace| !needs.can_send(Pace { round_trip, ..pace }));
            let (concern, reason) = match self.dispatcher.admission(index) {
                Some(Admission::TooDear(reason)) => (Concern::GasPrice, reason),
                Some(Admission::Closed(reason)) => (Concern::Broadcast, reason),
                None => (Concern::Broadcast, "it has not answered a probe".into()),
                Some(_) if is_slow => (Concern::Broadcast, "it is too slow for the window".into()),
                Some(Admission::Open(_) | Admission::Unfunded) => return None,
            };
            Some((
                concern,
                format!("{url} would not take a transaction: {reason}"),
            ))
        };
        let obstacles = (0..self.rpc.endpoints().len()).map(obstacle);
        obstacles.collect::<Option<_>>().unwrap_or_default()
    }

    /// A block that is new, and yet below the served one, shows that one of two endpoints makes blocks up.
    fn false_height(&self) -> Option<String> {
        let index = self.heads.board.read(|board| {
            let interval = board.known_interval()?;
            board.sightings.iter().position(|it| {
                let age = it.age_within(2 * interval);
                it.behind > 1 && age.is_some_and(|age| age < interval * 3 / 2)
            })
        })?;
        Some(format!(
            "{} has new blocks that are lower than those of {}, so one of them lies, or this \
             machine's clock is behind",
            self.rpc.endpoints()[index].url,
            self.rpc.endpoint()
        ))
    }

    fn warnings(&self, findings: &Findings) -> BTreeMap<Concern, String> {
        let problem = |it: &EndpointReport| Some(format!("{}: {}", it.url, it.problem.as_ref()?));
        let failing = Vec::from_iter(findings.endpoints.iter().filter_map(problem));
        let has_spares = findings.endpoints.len() > 1;
        let (configured, price) = (&self.rpc.config().gas_price, self.dispatcher.price());
        let dearer = format!(
            "`gas_price` is {configured}, which is too low a fee; up to {price} is paid instead, and \
             never more than {}",
            price.cap()
        );
        let untimed = "the endpoints do not give the times of blocks, so it is not known whether they \
                       keep up with the chain";
        let warnings = [
            (
                Concern::Endpoints,
                (has_spares && !failing.is_empty()).then(|| failing.join("; ")),
            ),
            (Concern::GasPrice, (price != *configured).then_some(dearer)),
            (
                Concern::Lag,
                (findings.pace.is_none() || !self.is_dated()).then(|| untimed.into()),
            ),
            (Concern::Disagreement, self.dispute()),
        ];
        let found = warnings
            .into_iter()
            .filter_map(|(concern, it)| Some((concern, it?)));
        (found.filter(|(concern, _)| !findings.problems.contains_key(concern))).collect()
    }

    fn report(&self, index: usize) -> EndpointReport {
        let endpoint = &self.rpc.endpoints()[index];
        let sighting = self
            .heads
            .board
            .read(|board| board.sightings[index].clone());
        let (gas_price, refusal) = match self.dispatcher.admission(index) {
            Some(Admission::Open(price)) => (Some(price.to_string()), None),
            Some(Admission::TooDear(reason) | Admission::Closed(reason)) => (None, Some(reason)),
            Some(Admission::Unfunded) | None => (None, None),
        };
        let lag = (sighting.behind > TOLERATED_LAG)
            .then(|| format!("it is {} blocks behind", sighting.behind));
        EndpointReport {
            url: endpoint.url.to_string(),
            height: sighting.claim(),
            round_trip_ms: endpoint.round_trip().map(|time| time.as_millis() as u64),
            subscribed: sighting.is_subscribed(),
            gas_price,
            problem: endpoint.fault().or(refusal).or(lag),
        }
    }
}

fn hiccup(interval: Duration) -> Duration {
    HICCUP.max(3 * interval)
}
