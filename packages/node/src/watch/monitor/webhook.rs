//! Messages for the node's runner. Each is logged, and posted to the webhook if there is one.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use cosmwasm_std::Uint128;
use lookout_api::subscriber::Cause;
use serde::Serialize;
use tracing::warn;

use super::Metrics;
use crate::config::HttpUrl;
use crate::http::Http;
use crate::watch::state::Identity;

const QUEUE: usize = 64;
const TIMEOUT: Duration = Duration::from_secs(5);
/// The pause before each attempt.
const PAUSES: [Duration; 3] = [
    Duration::ZERO,
    Duration::from_secs(1),
    Duration::from_secs(5),
];
const MAX_REPLY_BYTES: usize = 64 * 1024;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub(in crate::watch) enum Message {
    Alert {
        round: u64,
        height: u64,
        cause: Cause,
        incident: Option<String>,
    },
    Slashed {
        round: u64,
        amount: Uint128,
    },
    LowStake {
        stake: Uint128,
        penalties_left: u32,
    },
    LowFeeBalance {
        address: String,
        balance: Uint128,
        minimum: Uint128,
    },
    Undelivered {
        round: u64,
        subscriber: String,
    },
    AtRisk {
        reason: String,
    },
    ActionFailed {
        guardian: String,
        incident: String,
        action: String,
    },
}

impl Message {
    pub fn text(&self) -> String {
        match self {
            Self::Alert {
                round, incident, ..
            } => {
                let what = incident.as_deref().unwrap_or("missing reveals");
                format!("round {round} raised an alert: {what}")
            }
            Self::Slashed { round, amount } => format!("the node paid {amount} in round {round}"),
            Self::LowStake {
                stake,
                penalties_left,
            } => format!("the stake of {stake} is low; penalties left: {penalties_left}"),
            Self::LowFeeBalance {
                address,
                balance,
                minimum,
            } => format!("{address} has {balance} for fees, less than {minimum}"),
            Self::Undelivered { round, subscriber } => {
                format!("{subscriber} has not taken the notice of round {round}, even on a retry")
            }
            Self::AtRisk { reason } => format!("the stake is at risk: {reason}"),
            Self::ActionFailed {
                guardian,
                incident,
                action,
            } => format!("guardian {guardian} cannot run {action} for {incident}, even on a retry"),
        }
    }
}

#[derive(Serialize)]
struct Body<'a> {
    version: u32,
    #[serde(flatten)]
    message: &'a Message,
    #[serde(flatten)]
    from: &'a Identity,
    /// Chat services show this field.
    text: &'a str,
}

pub(in crate::watch) struct Webhook {
    from: Identity,
    metrics: Metrics,
    courier: Option<Courier>,
}

/// Posts on a thread of its own: a slow receiver must not cost the node its window.
struct Courier {
    queue: SyncSender<Vec<u8>>,
    /// Disconnects when the thread ends.
    finished: Receiver<()>,
}

impl Webhook {
    pub fn new(url: Option<HttpUrl>, from: Identity, metrics: Metrics) -> Self {
        Self {
            courier: url.map(|url| Courier::start(url, metrics.clone())),
            from,
            metrics,
        }
    }

    pub fn announce(&self, message: &Message) {
        let text = message.text();
        warn!(text, "news");
        let Some(courier) = &self.courier else {
            return;
        };
        let body = serde_json::to_vec(&Body {
            version: 1,
            message,
            from: &self.from,
            text: &text,
        });
        if !body.is_ok_and(|body| courier.queue.try_send(body).is_ok()) {
            give_up(&self.metrics, "too many messages are waiting");
        }
    }
}

impl Drop for Webhook {
    /// Gives the messages that are waiting one timeout to leave.
    fn drop(&mut self) {
        if let Some(Courier { queue, finished }) = self.courier.take() {
            drop(queue);
            let _ = finished.recv_timeout(TIMEOUT);
        }
    }
}

impl Courier {
    fn start(url: HttpUrl, metrics: Metrics) -> Self {
        let (queue, bodies) = mpsc::sync_channel::<Vec<u8>>(QUEUE);
        let (running, finished) = mpsc::channel();
        thread::spawn(move || {
            let (http, _running) = (Http::new(TIMEOUT), running);
            for body in bodies {
                if let Err(reason) = post(&http, &url, &body) {
                    give_up(&metrics, &reason);
                }
            }
        });
        Self { queue, finished }
    }
}

fn post(http: &Http, url: &HttpUrl, body: &[u8]) -> Result<(), String> {
    let mut reason = String::new();
    for pause in PAUSES {
        thread::sleep(pause);
        match http.post_json(url, body, MAX_REPLY_BYTES) {
            Ok(_) => return Ok(()),
            Err(error) => reason = error.to_string(),
        }
    }
    Err(reason)
}

fn give_up(metrics: &Metrics, reason: &str) {
    metrics.webhook_failures.inc();
    warn!(reason, "webhook message lost");
}
