//! One RPC endpoint, and how it has been doing.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::config::HttpUrl;
use crate::http::Http;
use crate::sync::lock;

/// How many round trips are remembered.
const SAMPLES: usize = 7;
/// The rest after a first failure. It doubles with each further one.
const FIRST_REST: Duration = Duration::from_millis(50);
const LONGEST_REST: Duration = Duration::from_secs(5);
/// A longer `Retry-After` is cut to this.
const LONGEST_PAUSE: Duration = Duration::from_secs(600);
/// While a duty is at stake, no rest and no pause is longer than this.
const PRESSED_REST: Duration = Duration::from_millis(250);

pub(crate) struct Endpoint {
    pub url: HttpUrl,
    pub(super) http: Http,
    standing: Mutex<Standing>,
}

#[derive(Default)]
struct Standing {
    /// Whether it has shown the right chain id since it last failed.
    is_vetted: bool,
    round_trips: VecDeque<Duration>,
    /// Its latest failure, unless it has answered since.
    fault: Option<String>,
    failures_in_a_row: u32,
    pause: Option<Pause>,
    /// From when a duty is at stake.
    needed_at: Option<Instant>,
}

/// What a `Retry-After` asked for.
struct Pause {
    until: Instant,
    last_request: Instant,
}

impl Standing {
    /// `wait`, cut short by a duty.
    fn bearable(&self, wait: Duration, from: Instant) -> Duration {
        let until_needed = self.needed_at.map(|at| at.saturating_duration_since(from));
        until_needed.map_or(wait, |left| wait.min(left.max(PRESSED_REST)))
    }
}

impl Endpoint {
    pub(super) fn new(url: HttpUrl, timeout: Duration) -> Self {
        Self {
            url,
            http: Http::new(timeout),
            standing: Mutex::default(),
        }
    }

    /// The median of its latest answers.
    pub fn round_trip(&self) -> Option<Duration> {
        median(lock(&self.standing).round_trips.iter().copied())
    }

    pub fn fault(&self) -> Option<String> {
        lock(&self.standing).fault.clone()
    }

    pub fn is_failing(&self) -> bool {
        lock(&self.standing).fault.is_some()
    }

    pub fn blame(&self, reason: String) {
        let mut standing = lock(&self.standing);
        standing.fault = Some(reason);
        standing.failures_in_a_row = standing.failures_in_a_row.saturating_add(1);
    }

    pub fn credit(&self) {
        let mut standing = lock(&self.standing);
        (standing.fault, standing.failures_in_a_row) = (None, 0);
    }

    /// How long to leave it alone, after its failures.
    pub fn rest(&self) -> Duration {
        let standing = lock(&self.standing);
        let doublings = standing.failures_in_a_row.saturating_sub(1);
        let rest = FIRST_REST.saturating_mul(2u32.saturating_pow(doublings));
        standing.bearable(rest.min(LONGEST_REST), Instant::now())
    }

    /// Whether a duty is at stake.
    pub(super) fn is_needed(&self) -> bool {
        (lock(&self.standing).needed_at).is_some_and(|at| at <= Instant::now())
    }

    pub(super) fn need_at(&self, moment: Instant) {
        lock(&self.standing).needed_at = Some(moment);
    }

    pub(super) fn is_vetted(&self) -> bool {
        lock(&self.standing).is_vetted
    }

    pub(super) fn set_vetted(&self, is_vetted: bool) {
        lock(&self.standing).is_vetted = is_vetted;
    }

    pub(super) fn note_reply(&self, took: Duration) {
        let mut standing = lock(&self.standing);
        standing.pause = None;
        remember(&mut standing.round_trips, took, SAMPLES);
    }

    pub(super) fn pause_for(&self, wait: Duration) {
        let now = Instant::now();
        lock(&self.standing).pause = Some(Pause {
            until: now + wait.min(LONGEST_PAUSE),
            last_request: now,
        });
    }

    pub(super) fn is_paused(&self) -> bool {
        (lock(&self.standing).pause.as_ref()).is_some_and(|pause| Instant::now() < pause.until)
    }

    /// Whether a request may go out now. In a pause, few may, and only for a duty.
    pub(super) fn admits(&self) -> bool {
        let (mut standing, now) = (lock(&self.standing), Instant::now());
        let Some(&Pause {
            until,
            last_request,
        }) = standing.pause.as_ref().filter(|pause| now < pause.until)
        else {
            return true;
        };
        if now < last_request + standing.bearable(until - last_request, last_request) {
            return false;
        }
        standing.pause = Some(Pause {
            until,
            last_request: now,
        });
        true
    }
}

pub(super) fn remember<T>(latest: &mut VecDeque<T>, sample: T, count: usize) {
    latest.push_back(sample);
    if latest.len() > count {
        latest.pop_front();
    }
}

/// The lower one, of an even number.
pub(super) fn median(samples: impl Iterator<Item = Duration>) -> Option<Duration> {
    let mut sorted = Vec::from_iter(samples);
    sorted.sort();
    sorted.get(sorted.len().saturating_sub(1) / 2).copied()
}
