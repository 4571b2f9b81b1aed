//! Keeping health up to date on a thread of its own, so that it stays true while a step hangs.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use lookout_api::response::ConfigResponse;

use super::examination::Findings;
use super::{Needs, Network};
use crate::watch::hazard::hazards_of_pace;
use crate::watch::{Concern, Health, Metrics};

const PAUSE: Duration = Duration::from_millis(100);
/// How long the endpoints get to be measured, before what is missing counts against them.
const FIRST_MEASURES: Duration = Duration::from_secs(3);

pub(in crate::watch) struct Vigil {
    pub network: Arc<Network>,
    pub config: ConfigResponse,
    pub health: Health,
    pub metrics: Metrics,
}

impl Vigil {
    /// Runs until the network closes.
    pub fn start(self) {
        self.health.set_examined(false);
        thread::spawn(move || {
            self.network.await_measures(FIRST_MEASURES, false);
            loop {
                self.look();
                if !self.network.heads.sleep(PAUSE) {
                    return;
                }
            }
        });
    }

    fn look(&self) {
        let mut findings = self
            .network
            .examine(Needs::of(&self.config), self.health.idle_time());
        // What the validator costs does not change, so only the check before staking tells of that.
        let tries = (findings.pace).filter(|_| findings.problems.is_empty());
        let tries =
            tries.map(|pace| hazards_of_pace(&self.config.rules, pace.blocks_per_try(), true));
        (findings.warnings).extend(tries.into_iter().flatten().map(|it| (Concern::Latency, it)));
        for concern in Findings::CONCERNS {
            (self.health).note(
                concern,
                findings.problems.remove(&concern).map_or(Ok(()), Err),
            );
            (self.health).caution(concern, findings.warnings.remove(&concern));
        }
        self.health.set_examined(true);
        let uncounted = (self.network.rpc.failovers()).saturating_sub(self.metrics.failovers.get());
        self.metrics.failovers.inc_by(uncounted);
    }
}
