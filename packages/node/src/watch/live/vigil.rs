//! Keeping health up to date on a thread of its own, so that it stays true while a step hangs.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use lookout_api::config::Rules;

use super::{EndpointReport, Findings, Needs, Network};
use crate::watch::hazard::hazards_of_pace;
use crate::watch::monitor::{Bulletin, Webhook};
use crate::watch::{Concern, Health, Metrics};

const PAUSE: Duration = Duration::from_millis(100);
/// How long the endpoints get to be measured, before what is missing counts against them.
const FIRST_MEASURES: Duration = Duration::from_secs(3);

pub(in crate::watch) struct Vigil {
    pub network: Arc<Network>,
    pub needs: Needs,
    pub rules: Rules,
    pub health: Health,
    pub metrics: Metrics,
    pub webhook: Arc<Webhook>,
    pub bulletin: Bulletin,
}

impl Vigil {
    /// Runs until the network closes.
    pub fn start(mut self) -> JoinHandle<()> {
        self.health.set_examined(false);
        thread::spawn(move || {
            self.network.await_measures(FIRST_MEASURES, false);
            loop {
                self.look();
                self.announce();
                if !self.network.heads.sleep(PAUSE) {
                    return;
                }
            }
        })
    }

    fn look(&self) {
        let mut findings = (self.network).examine(self.needs, self.health.idle_time());
        if let Some(pace) = findings.pace.filter(|_| findings.problems.is_empty()) {
            // What the validator costs does not change, so only the check tells of that.
            let hazards = hazards_of_pace(&self.rules, pace.blocks_per_try(), true);
            (findings.warnings).extend(hazards.into_iter().map(|it| (Concern::Latency, it)));
        }
        for concern in Findings::CONCERNS {
            let problem = findings.problems.remove(&concern);
            self.health.note(concern, problem.map_or(Ok(()), Err));
            (self.health).caution(concern, findings.warnings.remove(&concern));
        }
        self.health.set_examined(true);
        self.measure(&findings.endpoints);
    }

    fn announce(&mut self) {
        let problems = self.health.report().problems.into_values().collect();
        let tell = |message| self.webhook.announce(&message);
        self.bulletin.note(problems, Instant::now(), tell);
    }

    fn measure(&self, reports: &[EndpointReport]) {
        let (rpc, metrics) = (&self.network.rpc, &self.metrics);
        for (index, (endpoint, report)) in rpc.endpoints().iter().zip(reports).enumerate() {
            let (is_up, height) = (!endpoint.is_failing(), report.height.unwrap_or(0));
            let round_trip = endpoint.round_trip().unwrap_or_default();
            metrics.measure_endpoint(index, &report.url, is_up, round_trip, height);
        }
        (metrics.failovers).inc_by(rpc.failovers().saturating_sub(metrics.failovers.get()));
        let price = self.network.dispatcher.price();
        metrics.gas_price.set(price.approximately());
    }
}
