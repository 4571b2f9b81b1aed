//! Takes a message to one receiver, and tries again where that may help.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use serde_json::Value;

use super::receiver::Service;
use super::request::Request;
use super::{Message, Receiver, chat};
use crate::http::{Http, Reply};
use crate::watch::state::Identity;
use crate::watch::{WatchConfig, WatchOptions};

pub(super) const TIMEOUT: Duration = Duration::from_secs(5);
const MAX_REPLY_BYTES: usize = 64 * 1024;
const MAX_QUOTED_BYTES: usize = 200;

/// How long to keep trying, in seconds.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// The pause before each further try, unless the receiver names its own.
    pauses: &'static [u64],
    /// A receiver that asks for a longer pause loses the message, so that later ones get their turn.
    longest_pause: u64,
}

impl Patience {
    /// For a person who waits at a terminal.
    pub const BRIEF: Self = Self {
        pauses: &[1],
        longest_pause: 10,
    };

    pub fn with(service: &Service) -> Self {
        Self {
            pauses: match service {
                Service::Webhook => &[1, 5],
                _ => &[1, 5, 30, 60, 120],
            },
            longest_pause: 600,
        }
    }

    /// `None` if it is time to give up.
    fn pause(self, retries: usize, failure: &Failure) -> Option<Duration> {
        let usual = Duration::from_secs(*self.pauses.get(retries)?);
        let pause = failure.retry_after.unwrap_or(usual);
        (failure.may_pass && pause.as_secs() <= self.longest_pause).then_some(pause)
    }
}

struct Failure {
    reason: String,
    may_pass: bool,
    retry_after: Option<Duration>,
}

pub(super) struct Courier {
    /// The receiver's place in the config file, since its URL may be a secret.
    pub name: String,
    pub receiver: Receiver,
    from: Arc<Identity>,
    http: Http,
}

impl Courier {
    /// One for `watch.webhook`, and one for each `[[notify]]` table.
    pub fn all(config: Option<&WatchConfig>, options: &WatchOptions, from: Identity) -> Vec<Self> {
        let webhook = config.and_then(|config| config.webhook.as_ref());
        let webhook = webhook.map(|url| ("watch.webhook".into(), Receiver::webhook(url)));
        let names = (1..).map(|number| format!("notify #{number}"));
        let receivers = webhook.into_iter().chain(names.zip(options.notify.clone()));
        let from = Arc::new(from);
        Vec::from_iter(receivers.map(|(name, receiver)| Self {
            name,
            receiver,
            from: Arc::clone(&from),
            http: Http::new(TIMEOUT),
        }))
    }

    pub fn prepare(&self, message: &Message) -> Result<Request, String> {
        Request::new(&self.receiver, &self.from, message)
    }

    /// The error holds no secret.
    pub fn deliver(&self, message: &Message, patience: Patience) -> Result<(), String> {
        let request = self.prepare(message)?;
        (request.bodies.iter()).try_for_each(|body| self.insist(&request, body, patience))
    }

    fn insist(&self, request: &Request, body: &Value, patience: Patience) -> Result<(), String> {
        let mut retries = 0;
        while let Err(failure) = self.post(request, body) {
            let Some(pause) = patience.pause(retries, &failure) else {
                return Err(format!("{}: {}", request.url, failure.reason));
            };
            thread::sleep(pause);
            retries += 1;
        }
        Ok(())
    }

    fn post(&self, request: &Request, body: &Value) -> Result<(), Failure> {
        let body = body.to_string();
        match (self.http).post_for_reply(&request.url, body.as_bytes(), MAX_REPLY_BYTES) {
            Ok(reply) if (200..300).contains(&reply.status) => Ok(()),
            Ok(reply) => Err(Failure {
                reason: self.describe(request, &reply),
                may_pass: matches!(reply.status, 408 | 429 | 500..),
                retry_after: reply.retry_after.max(pause_in(&reply.body)),
            }),
            Err(failure) => Err(Failure {
                reason: failure.to_string(),
                may_pass: true,
                retry_after: None,
            }),
        }
    }

    /// Quotes the reply, since only that tells a wrong chat from a wrong token.
    fn describe(&self, request: &Request, reply: &Reply) -> String {
        let mut said = String::from_utf8_lossy(&reply.body).into_owned();
        if let Some(token) = &request.token {
            said = said.replace(token.as_str(), "<hidden>");
        }
        let said = self.http.redact(&request.url, &said);
        match chat::one_line(said.trim(), MAX_QUOTED_BYTES).as_str() {
            "" => format!("HTTP status {}", reply.status),
            said => format!("HTTP status {}: {said}", reply.status),
        }
    }
}

/// Discord and Telegram document the pause as a part of the body.
fn pause_in(body: &[u8]) -> Option<Duration> {
    let body: Value = serde_json::from_slice(body).ok()?;
    let seconds = (body.get("retry_after")).or(body.pointer("/parameters/retry_after"))?;
    Duration::try_from_secs_f64(seconds.as_f64()?).ok()
}
