//! The posts that carry a message to a receiver.

use serde_json::Value;
use zeroize::Zeroizing;

use super::receiver::Service;
use super::{Message, Receiver, chat, pagerduty, webhook};
use crate::config::{HttpUrl, Secret};
use crate::watch::state::Identity;

pub(super) struct Request {
    pub url: HttpUrl,
    /// Each is posted once the one before it has arrived.
    pub bodies: Vec<Value>,
    /// A token in the URL or the bodies, which a refusal may quote.
    pub token: Option<Zeroizing<String>>,
}

impl Request {
    /// Reads the receiver's secrets anew, so a file that is mended needs no restart.
    pub fn new(to: &Receiver, from: &Identity, message: &Message) -> Result<Self, String> {
        let (url, bodies, token) = match &to.service {
            Service::Slack => (
                to.url(str::to_owned)?,
                vec![chat::slack(from, message)],
                None,
            ),
            Service::Discord => (to.url(confirmed)?, vec![chat::discord(from, message)], None),
            Service::Telegram { token, chat_id } => {
                let token = read_token("token", token)?;
                let url = to.url(|base| method(base, &format!("/bot{}/sendMessage", *token)))?;
                let body = chat::telegram(chat_id, from, message);
                (url, vec![body], Some(token))
            }
            Service::PagerDuty { routing_key } => {
                let key = read_token("routing_key", routing_key)?;
                let url = to.url(|base| method(base, "/v2/enqueue"))?;
                (url, pagerduty::events(&key, from, message), Some(key))
            }
            Service::Webhook => {
                let url = to.url(str::to_owned)?;
                let body = webhook::body(&url, from, message);
                (url, vec![body], None)
            }
        };
        Ok(Self { url, bodies, token })
    }
}

/// A token may become part of a URL, which it must not be able to reshape.
fn read_token(key: &str, secret: &Secret) -> Result<Zeroizing<String>, String> {
    let token = (secret.read()).map_err(|error| format!("for `{key}`: {error}"))?;
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || ":_-".contains(c);
    if token.is_empty() || !token.chars().all(is_allowed) {
        return Err(format!(
            "for `{key}`: expected one word of letters, digits, `:`, `_` and `-`"
        ));
    }
    Ok(token)
}

/// `base` may already end in `path`, as PagerDuty's "integration URL" does.
fn method(base: &str, path: &str) -> String {
    let base = base.trim_end_matches('/');
    format!("{}{path}", base.strip_suffix(path).unwrap_or(base))
}

/// Without `wait`, Discord reports success even for a message that it does not save.
fn confirmed(url: &str) -> String {
    match url.split_once('?') {
        None => format!("{url}?wait=true"),
        Some((_, query)) if query.split('&').any(|it| it.starts_with("wait=")) => url.into(),
        Some(_) => format!("{url}&wait=true"),
    }
}
