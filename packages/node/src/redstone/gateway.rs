//! Asking one gateway.

use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::reply::Listing;
use crate::config::{Gateways, HttpUrl};
use crate::http::{Http, HttpFailure, Setback};

/// A reply with every feed has a few megabytes. It is never held, so this bounds only the work.
const MAX_REPLY_BYTES: usize = 32 << 20;
/// Signers publish every ten seconds, and each package that goes unseen puts the stake at risk.
const MAX_PAUSE: Duration = Duration::from_secs(30);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

pub(crate) struct Gateway {
    url: HttpUrl,
    service: String,
    timeout: Duration,
    http: Http,
    /// Whether to ask for the wanted feeds alone. Gateways that take a key offer that.
    is_selective: bool,
    /// Until when the gateway asked to be left alone, and the failure that it came with.
    pause: Option<(Instant, String)>,
}

impl Gateway {
    pub fn new(url: &HttpUrl, service: &str, timeout: Duration) -> Self {
        Self {
            url: url.clone(),
            service: service.into(),
            timeout,
            http: Http::new(timeout),
            is_selective: has_key(url),
            pause: None,
        }
    }

    pub fn url(&self) -> &HttpUrl {
        &self.url
    }

    /// The latest packages of `feeds`.
    pub fn latest(&mut self, feeds: &[&str]) -> Result<Listing, String> {
        if let Some((until, problem)) = &self.pause
            && Instant::now() < *until
        {
            return Err(problem.clone());
        }
        let mut reply = self.request(feeds);
        if matches!(&reply, Err(setback) if matches!(setback.failure, HttpFailure::Status(404))) {
            self.is_selective = !self.is_selective;
            reply = self.request(feeds);
        }
        (reply.map_err(|setback| self.recover_from(setback))?)
            .ok_or_else(|| "the reply is not a JSON object of feeds".into())
    }

    fn request(&self, feeds: &[&str]) -> Result<Option<Listing>, Setback> {
        let url = self.locate(feeds);
        let url = url.ok_or_else(|| HttpFailure::Connect("it is not a URL".into()))?;
        (self.http).stream(&url, MAX_REPLY_BYTES, |reply| Listing::read(reply, feeds))
    }

    fn locate(&self, feeds: &[&str]) -> Option<HttpUrl> {
        if self.url.expose().contains("/data-packages/") {
            return Some(self.url.clone());
        }
        let escape = |name: &str| utf8_percent_encode(name, ESCAPED).to_string();
        let service = escape(&self.service);
        if !self.is_selective {
            return (self.url).join(&format!("v2/data-packages/latest/{service}"), None);
        }
        let feeds = Vec::from_iter(feeds.iter().copied().map(escape)).join(",");
        let path = format!("v2/data-packages/latest-by-data-feeds/{service}");
        self.url.join(&path, Some(&format!("dataFeedIds={feeds}")))
    }

    /// Readies the next request, and says what went wrong with this one.
    fn recover_from(&mut self, setback: Setback) -> String {
        self.is_selective = has_key(&self.url);
        if matches!(setback.failure, HttpFailure::Status(401 | 403)) {
            // A new client reads the key again, so a replaced key file takes no restart.
            self.http = Http::new(self.timeout);
        }
        let problem = self.explain(&setback.failure);
        let until = (setback.retry_after).map(|pause| Instant::now() + pause.min(MAX_PAUSE));
        self.pause = until.map(|until| (until, problem.clone()));
        problem
    }

    fn explain(&self, failure: &HttpFailure) -> String {
        let advice = match failure {
            HttpFailure::Status(401 | 403) if has_key(&self.url) => "it refuses the API key",
            HttpFailure::Status(401 | 403) => "it needs an API key; set `api_key`",
            HttpFailure::Status(400 | 404) => "check `url` and `data_service`",
            HttpFailure::Status(429) => "it is asked too often; raise `interval_ms`",
            _ => return failure.to_string(),
        };
        format!("{failure}: {advice}")
    }
}

fn has_key(url: &HttpUrl) -> bool {
    url.headers().contains_key(Gateways::KEY_HEADER)
}
