//! When to announce `unhealthy` and `recovered`.

use std::path::Path;
use std::time::{Duration, Instant};

use tracing::warn;

use super::Message;
use crate::watch::state::Marker;

/// How long a change of health must last before anyone is told.
const STEADY: Duration = Duration::from_secs(10);
/// Exists while a `recovered` is owed, as a restart is the usual cure.
const MARKER: &str = "unhealthy";

pub(in crate::watch) struct Bulletin {
    /// Whether the last announcement was of good health. `None` if an earlier run left an `unhealthy`
    /// standing: that may never have arrived, or have had another reason, so either state is news.
    told: Option<bool>,
    /// Whether the watcher was healthy at the last look, and since when that has been so.
    streak: Option<(bool, Instant)>,
    marker: Marker,
    is_marker_failing: bool,
}

impl Bulletin {
    pub fn load(state_dir: &Path) -> Self {
        let marker = Marker::new(state_dir, MARKER);
        Self {
            told: (!marker.is_set()).then_some(true),
            streak: None,
            marker,
            is_marker_failing: false,
        }
    }

    /// `tell` is called before the disk is touched, as the disk may be what hangs.
    pub fn note(&mut self, problems: Vec<String>, now: Instant, tell: impl FnOnce(Message)) {
        let is_healthy = problems.is_empty();
        self.streak.take_if(|(was, _)| *was != is_healthy);
        let (_, since) = *self.streak.get_or_insert((is_healthy, now));
        let is_news = self.told != Some(is_healthy) && now - since >= STEADY;
        if is_news {
            self.told = Some(is_healthy);
            tell(message(&problems));
        }
        if is_news || self.is_marker_failing {
            self.save();
        }
    }

    fn save(&mut self) {
        let outcome = self.marker.set(self.told != Some(true));
        if let (Err(error), false) = (&outcome, self.is_marker_failing) {
            warn!(file = MARKER, %error, "a restart would not know whether `recovered` is owed");
        }
        self.is_marker_failing = outcome.is_err();
    }
}

fn message(problems: &[String]) -> Message {
    match problems {
        [] => Message::Recovered {},
        _ => Message::Unhealthy {
            reason: problems.join("; "),
        },
    }
}

#[cfg(test)]
mod tests;
