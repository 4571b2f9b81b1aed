//! Announces each alert and each slash once, including those that the watcher was down for.

use lookout_api::limits::MAX_PAGE;
use lookout_api::response::Alert;
use serde::{Deserialize, Serialize};

use super::{Message, Metrics, Webhook};
use crate::watch::state::StateDir;
use crate::watch::view::View;
use crate::watch::{Link, Result};

const FILE: &str = "news.json";

/// The last round whose alert, and the last whose settlement, has been announced.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::watch) struct News {
    alerted: Option<u64>,
    settled: Option<u64>,
}

impl News {
    /// A new watcher starts from the present: rounds that are already settled are not news.
    pub fn load(view: &View<impl Link>, state: &StateDir) -> Result<Self> {
        if let Some(news) = state.read_unless_damaged(FILE)? {
            return Ok(news);
        }
        // Only the latest alert can be unsettled.
        let recent = view.alerts(None, 2)?.into_iter();
        let settled = recent.filter(|alert| alert.settlement.is_some());
        let settled = settled.map(|alert| alert.round).max();
        let news = Self {
            alerted: settled,
            settled,
        };
        state.write(FILE, &news);
        Ok(news)
    }

    pub fn catch_up(
        &mut self,
        view: &View<impl Link>,
        latest: Option<&Alert>,
        state: &StateDir,
        webhook: &Webhook,
        metrics: &Metrics,
    ) -> Result<()> {
        if !latest.is_some_and(|alert| self.is_news(alert)) {
            return Ok(());
        }
        // One page at most: after a long absence, the last hundred alerts say enough.
        for alert in view.alerts(None, MAX_PAGE)?.into_iter().rev() {
            if self.is_news(&alert) {
                self.announce(view, alert, webhook, metrics)?;
                state.write(FILE, self);
            }
        }
        Ok(())
    }

    fn is_news(&self, alert: &Alert) -> bool {
        let round = Some(alert.round);
        self.alerted < round || (alert.settlement.is_some() && self.settled < round)
    }

    fn announce(
        &mut self,
        view: &View<impl Link>,
        alert: Alert,
        webhook: &Webhook,
        metrics: &Metrics,
    ) -> Result<()> {
        let round = alert.round;
        if self.alerted < Some(round) {
            self.alerted = Some(round);
            metrics.alerts.inc();
            webhook.announce(&Message::Alert {
                round,
                height: alert.height,
                cause: alert.cause,
                incident: alert.incident.map(|incident| incident.id),
            });
        }
        if alert.settlement.is_some() {
            if (view.payoff(round)?).is_some_and(|payoff| payoff.amount.is_negative()) {
                metrics.slashes.inc();
                let amount = view.post.config.params.penalty;
                webhook.announce(&Message::Slashed { round, amount });
            }
            self.settled = Some(round);
        }
        Ok(())
    }
}
