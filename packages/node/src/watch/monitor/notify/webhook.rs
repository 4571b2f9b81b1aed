//! A message as Lookout's own JSON, version 1.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Message, chat};
use crate::config::HttpUrl;
use crate::watch::state::Identity;

#[derive(Serialize)]
struct Body<'a> {
    version: u32,
    #[serde(flatten)]
    message: &'a Message,
    #[serde(flatten)]
    from: &'a Identity,
    /// Slack shows this field, so it is escaped. The others are as the chain gave them.
    text: String,
    /// Discord ignores all the other fields, and refuses a post without these.
    #[serde(flatten)]
    for_discord: Option<Value>,
}

pub(super) fn body(url: &HttpUrl, from: &Identity, message: &Message) -> Value {
    json!(Body {
        version: 1,
        message,
        from,
        text: chat::for_slack(&message.text()),
        for_discord: is_discord(url).then(|| chat::discord(from, message)),
    })
}

/// Judged by the path, as Discord has several hosts and may be behind a proxy.
fn is_discord(url: &HttpUrl) -> bool {
    let address = url.expose().split('?').next().unwrap_or_default();
    let path = Vec::from_iter(address.trim_end_matches('/').split('/').skip(3));
    match path[..] {
        ["api", "webhooks", id, _] | ["api", _, "webhooks", id, _] => id.parse::<u64>().is_ok(),
        _ => false,
    }
}
