//! These are inside the crate so that they can announce any message.

mod delivery;
mod formats;
mod mock;
mod rules;

use serde::Deserialize;

use super::{Message, Metrics, Receiver, Webhook};
use crate::watch::WatchOptions;
use crate::watch::state::Identity;

#[derive(Deserialize)]
struct Tables {
    notify: Vec<Receiver>,
}

/// `watch` is the rest of a `[watch]` table, and `notify` holds inline tables.
fn start(watch: &str, notify: &str) -> Webhook {
    let config = toml::from_str(&format!("evidence.source = 'chain'\n{watch}")).unwrap();
    let Tables { notify } = toml::from_str(&format!("notify = [{notify}]")).unwrap();
    let options = WatchOptions {
        notify,
        ..WatchOptions::default()
    };
    let from = Identity {
        chain_id: "test-1".into(),
        contract: "wasm1contract".into(),
        node: "wasm1node".into(),
    };
    Webhook::new(&config, &options, from, Metrics::default())
}

fn alert(round: u64, incident: &str) -> Message {
    Message::Alert {
        round,
        height: 100,
        cause: lookout_api::subscriber::Cause::Proven,
        incident: Some(incident.into()),
    }
}

fn unhealthy(reason: &str) -> Message {
    let reason = reason.into();
    Message::Unhealthy { reason }
}
