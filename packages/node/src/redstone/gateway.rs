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
/// A URL that has this in it names its own route.
const ROUTES: &str = "/data-packages/";
const SELECTIVE: &str = "-by-data-feeds";
const NO_HISTORY: &str = "its `url` names a route that has no past packages; give only the gateway's address, or a route of the form /data-packages/latest/SERVICE";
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

    /// Says whose problem it is.
    pub fn blame(&self, problem: &str) -> String {
        format!("gateway {}: {problem}", self.url)
    }

    /// The latest packages of `feeds`.
    pub fn latest(&mut self, feeds: &[&str]) -> Result<Listing, String> {
        self.list(feeds, None)
    }

    /// The packages of `feeds` that are dated exactly `timestamp_ms`. RedStone dates them at multiples
    /// of ten seconds, and its signers deliver them one by one, so a recent listing may still grow.
    pub fn at(&mut self, feeds: &[&str], timestamp_ms: u64) -> Result<Listing, String> {
        if names_a_route(&self.url) && backdate(&self.url, timestamp_ms).is_none() {
            return Err(NO_HISTORY.into());
        }
        let mut listing = self.list(feeds, Some(timestamp_ms))?;
        for packages in [&mut listing.own, &mut listing.bundled] {
            packages.retain(|package| package.timestamp_ms == timestamp_ms);
        }
        Ok(listing)
    }

    fn list(&mut self, feeds: &[&str], at: Option<u64>) -> Result<Listing, String> {
        if let Some((until, problem)) = &self.pause
            && Instant::now() < *until
        {
            return Err(problem.clone());
        }
        let mut reply = self.request(feeds, at);
        if matches!(&reply, Err(setback) if matches!(setback.failure, HttpFailure::Status(404))) {
            self.is_selective = !self.is_selective;
            reply = self.request(feeds, at);
        }
        (reply.map_err(|setback| self.recover_from(setback, at))?)
            .ok_or_else(|| "the reply is not a JSON object of feeds".into())
    }

    fn request(&self, feeds: &[&str], at: Option<u64>) -> Result<Option<Listing>, Setback> {
        let url = self.locate(feeds, at);
        let url = url.ok_or_else(|| HttpFailure::Connect("it is not a URL".into()))?;
        (self.http).stream(&url, MAX_REPLY_BYTES, |reply| Listing::read(reply, feeds))
    }

    fn locate(&self, feeds: &[&str], at: Option<u64>) -> Option<HttpUrl> {
        if names_a_route(&self.url) {
            return at.map_or_else(|| Some(self.url.clone()), |at| backdate(&self.url, at));
        }
        let escape = |name: &str| utf8_percent_encode(name, ESCAPED).to_string();
        let service = escape(&self.service);
        let path = |scope| match at {
            None => format!("v2{ROUTES}latest{scope}/{service}"),
            Some(at) => format!("v2{ROUTES}historical{scope}/{service}/{at}"),
        };
        if !self.is_selective {
            return self.url.join(&path(""), None);
        }
        let feeds = Vec::from_iter(feeds.iter().copied().map(escape)).join(",");
        self.url
            .join(&path(SELECTIVE), Some(&format!("dataFeedIds={feeds}")))
    }

    /// Readies the next request, and says what went wrong with this one.
    fn recover_from(&mut self, setback: Setback, at: Option<u64>) -> String {
        self.is_selective = has_key(&self.url);
        if matches!(setback.failure, HttpFailure::Status(401 | 403)) {
            // A new client reads the key again, so a replaced key file takes no restart.
            self.http = Http::new(self.timeout);
        }
        let problem = self.explain(&setback.failure, at);
        let until = (setback.retry_after).map(|pause| Instant::now() + pause.min(MAX_PAUSE));
        self.pause = until.map(|until| (until, problem.clone()));
        problem
    }

    fn explain(&self, failure: &HttpFailure, at: Option<u64>) -> String {
        let advice = match failure {
            HttpFailure::Status(401 | 403) if has_key(&self.url) => "it refuses the API key",
            HttpFailure::Status(401 | 403) => "it needs an API key; set `api_key`",
            HttpFailure::Status(400 | 404) if at.is_some() => {
                "check `url` and `data_service`, and that it keeps past packages"
            }
            HttpFailure::Status(400 | 404) => "check `url` and `data_service`",
            HttpFailure::Status(503) if at.is_some() => "it is down, or it keeps no past packages",
            HttpFailure::Status(429) => "it is asked too often; raise `interval_ms`",
            _ => return failure.to_string(),
        };
        format!("{failure}: {advice}")
    }
}

fn has_key(url: &HttpUrl) -> bool {
    url.headers().contains_key(Gateways::KEY_HEADER)
}

fn names_a_route(url: &HttpUrl) -> bool {
    url.expose().contains(ROUTES)
}

/// The historical twin of a URL that names a route to the latest packages. All else in it stays.
fn backdate(url: &HttpUrl, timestamp_ms: u64) -> Option<HttpUrl> {
    let (base, route) = url.expose().split_once(ROUTES)?;
    let (kind, rest) = route.split_once('/')?;
    let scope = (kind.strip_prefix("latest")).filter(|scope| ["", SELECTIVE].contains(scope))?;
    let (service, rest) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    url.moved_to(&format!(
        "{base}{ROUTES}historical{scope}/{service}/{timestamp_ms}{rest}"
    ))
}

#[cfg(test)]
mod tests;
