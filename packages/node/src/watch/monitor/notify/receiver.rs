//! A `[[notify]]` table of the config file.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess};
use serde::{Deserialize, Deserializer, Serialize};

use super::message::Event;
use crate::config::{Access, Headers, HttpUrl, Secret};

const TELEGRAM_URL: &str = "https://api.telegram.org";
const PAGERDUTY_URL: &str = "https://events.pagerduty.com";

/// Where the watcher's messages go. It prints no secret.
#[derive(Clone, Debug)]
pub struct Receiver {
    pub(super) service: Service,
    url: Secret,
    access: Access,
    /// `None` stands for all of them.
    events: Option<Vec<Event>>,
}

#[derive(Clone, Debug)]
pub(super) enum Service {
    Slack,
    Discord,
    Telegram { token: Secret, chat_id: ChatId },
    PagerDuty { routing_key: Secret },
    Webhook,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a chat's number, or \"@name\"")]
pub(super) enum ChatId {
    Number(i64),
    Name(String),
}

impl Service {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Slack => "slack",
            Self::Discord => "discord",
            Self::Telegram { .. } => "telegram",
            Self::PagerDuty { .. } => "pagerduty",
            Self::Webhook => "webhook",
        }
    }

    fn usual_url(&self) -> Option<&'static str> {
        match self {
            Self::Telegram { .. } => Some(TELEGRAM_URL),
            Self::PagerDuty { .. } => Some(PAGERDUTY_URL),
            Self::Slack | Self::Discord | Self::Webhook => None,
        }
    }

    fn secret(&self) -> Option<&Secret> {
        match self {
            Self::Telegram { token: it, .. } | Self::PagerDuty { routing_key: it } => Some(it),
            Self::Slack | Self::Discord | Self::Webhook => None,
        }
    }
}

impl Receiver {
    /// What `watch.webhook` stands for.
    pub(super) fn webhook(url: &HttpUrl) -> Self {
        Self {
            service: Service::Webhook,
            url: Secret::Given(url.expose().to_owned().into()),
            access: url.access().clone(),
            events: None,
        }
    }

    pub(super) fn wants(&self, event: Event) -> bool {
        let is_listed = |event| self.events.as_ref().is_none_or(|it| it.contains(&event));
        // Otherwise the incident would stay open, and swallow the next one.
        let resolves = event == Event::Recovered
            && matches!(self.service, Service::PagerDuty { .. })
            && is_listed(Event::Unhealthy);
        is_listed(event) || resolves
    }

    /// The configured URL, after `edit` has made it that of the service's method.
    pub(super) fn url(&self, edit: impl FnOnce(&str) -> String) -> Result<HttpUrl, String> {
        let text = (self.url.read()).map_err(|error| format!("for `url`: {error}"))?;
        let url = edit(&text).parse::<HttpUrl>();
        let url = url.and_then(|url| url.with_access(self.access.clone()));
        url.map_err(|error| format!("for `url`: {error}"))
    }

    /// Makes relative paths start at `base`, the config file's folder.
    pub(crate) fn resolve_paths(&mut self, base: &Path) {
        self.url.resolve_paths(base);
        self.access.resolve_paths(base);
        if let Service::Telegram { token: it, .. } | Service::PagerDuty { routing_key: it } =
            &mut self.service
        {
            it.resolve_paths(base);
        }
    }

    /// The environment variables that hold its secrets.
    pub(crate) fn variables(&self) -> impl Iterator<Item = &str> {
        let secrets = [&self.url].into_iter().chain(self.service.secret());
        (secrets.filter_map(Secret::variable)).chain(self.access.variables())
    }
}

/// A flat table rather than a tagged enum, because only then does the parser know each value's line.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ReceiverTable {
    service: ServiceName,
    url: Option<Secret>,
    token: Option<Secret>,
    chat_id: Option<ChatId>,
    routing_key: Option<Secret>,
    #[serde(default)]
    headers: Headers,
    ca_file: Option<PathBuf>,
    events: Option<Vec<Event>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ServiceName {
    Slack,
    Discord,
    Telegram,
    PagerDuty,
    Webhook,
}

impl ReceiverTable {
    fn take_service(&mut self) -> Result<Service, &'static str> {
        let (token, chat_id) = (self.token.take(), self.chat_id.take());
        match (self.service, token, chat_id, self.routing_key.take()) {
            (ServiceName::Slack, None, None, None) => Ok(Service::Slack),
            (ServiceName::Discord, None, None, None) => Ok(Service::Discord),
            (ServiceName::Webhook, None, None, None) => Ok(Service::Webhook),
            (ServiceName::Telegram, Some(token), Some(chat_id), None) => {
                Ok(Service::Telegram { token, chat_id })
            }
            (ServiceName::PagerDuty, None, None, Some(routing_key)) => {
                Ok(Service::PagerDuty { routing_key })
            }
            (ServiceName::Telegram, ..) => {
                Err("\"telegram\" needs `token` and `chat_id`, and takes no `routing_key`")
            }
            (ServiceName::PagerDuty, ..) => {
                Err("\"pagerduty\" needs `routing_key`, and takes no `token` or `chat_id`")
            }
            _ => Err("this service needs `url`, and takes no `token`, `chat_id` or `routing_key`"),
        }
    }
}

impl TryFrom<ReceiverTable> for Receiver {
    type Error = String;

    fn try_from(mut table: ReceiverTable) -> Result<Self, String> {
        if table.events.as_ref().is_some_and(Vec::is_empty) {
            return Err("`events` is empty; leave it out to get every event".into());
        }
        let service = table.take_service()?;
        let usual = (service.usual_url()).map(|url| Secret::Given(url.to_owned().into()));
        let (headers, ca_file) = (table.headers, table.ca_file);
        let receiver = Self {
            url: (table.url.or(usual)).ok_or(format!("\"{}\" needs `url`", service.name()))?,
            service,
            access: Access { headers, ca_file },
            events: table.events,
        };
        // A stored URL is read only when it is needed.
        if let Secret::Given(_) = receiver.url {
            receiver.url(str::to_owned)?;
        }
        Ok(receiver)
    }
}

/// With serde's `try_from`, an error in any table would be given the line of the first.
impl<'de> Deserialize<'de> for Receiver {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(ReceiverVisitor)
    }
}

struct ReceiverVisitor;

impl<'de> de::Visitor<'de> for ReceiverVisitor {
    type Value = Receiver;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a [[notify]] table")
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Receiver, A::Error> {
        let table = ReceiverTable::deserialize(MapAccessDeserializer::new(table))?;
        table.try_into().map_err(de::Error::custom)
    }
}
