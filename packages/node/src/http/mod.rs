//! HTTP with one deadline over the whole call and a limit on the reply. Redirects are not followed.

mod credentials;
mod socket;
mod tls;

use std::io::{self, Read};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use ureq::http::header::{CONNECTION, RETRY_AFTER};
use ureq::http::{HeaderMap, HeaderValue, Response};
use ureq::{Agent, Body, RequestBuilder};

use self::credentials::Credentials;
pub(crate) use self::socket::Socket;
use self::tls::Roots;
use crate::config::HttpUrl;
use crate::sync::lock;

const USER_AGENT: HeaderValue =
    HeaderValue::from_static(concat!("lookout/", env!("CARGO_PKG_VERSION")));
/// Requests that go out together each need a connection, and a new one costs round trips.
const KEPT_CONNECTIONS: usize = 12;
/// Each connection has two, and a reply's headers must fit in one.
const BUFFER_BYTES: usize = 32 << 10;
/// Under the minute after which servers commonly close one.
const KEPT_FOR: Duration = Duration::from_secs(50);

#[derive(Debug, thiserror::Error)]
#[error("{url}: {failure}")]
pub struct HttpError {
    pub url: HttpUrl,
    pub failure: HttpFailure,
}

#[derive(Debug, thiserror::Error)]
pub enum HttpFailure {
    #[error("cannot connect: {0}")]
    Connect(String),
    #[error("no complete reply within {} ms", .0.as_millis())]
    Timeout(Duration),
    #[error("HTTP status {0}")]
    Status(u16),
    #[error("the reply is larger than the limit of {0} bytes")]
    TooLarge(usize),
    #[error("the exchange broke off: {0}")]
    Broken(String),
}

impl HttpFailure {
    /// False only if the server is sure not to have acted on the request.
    pub(crate) fn may_have_arrived(&self) -> bool {
        !matches!(self, Self::Connect(_) | Self::Status(300..500))
    }
}

/// A failure, and how long the server asked to be left alone.
#[derive(Debug)]
pub(crate) struct Setback {
    pub failure: HttpFailure,
    pub retry_after: Option<Duration>,
}

impl From<HttpFailure> for Setback {
    fn from(failure: HttpFailure) -> Self {
        Self {
            failure,
            retry_after: None,
        }
    }
}

impl Setback {
    pub fn at(self, url: &HttpUrl) -> HttpError {
        HttpError {
            url: url.clone(),
            failure: self.failure,
        }
    }
}

/// A reply of any status.
pub(crate) struct Reply {
    pub status: u16,
    pub retry_after: Option<Duration>,
    /// Empty if it is over the limit, or broke off.
    pub body: Vec<u8>,
}

/// Keeps its connections to the URL that it was last used for. Clones share them.
#[derive(Clone)]
pub struct Http {
    route: Arc<Mutex<Option<Arc<Route>>>>,
    timeout: Duration,
    closes: bool,
}

struct Route {
    url: HttpUrl,
    credentials: Credentials,
    agent: Agent,
}

impl Route {
    fn to(url: &HttpUrl) -> Result<Self, String> {
        let mut config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .input_buffer_size(BUFFER_BYTES)
            .output_buffer_size(BUFFER_BYTES)
            .max_response_header_size(BUFFER_BYTES)
            .max_idle_connections(KEPT_CONNECTIONS)
            .max_idle_connections_per_host(KEPT_CONNECTIONS)
            .max_idle_age(KEPT_FOR)
            .user_agent(USER_AGENT.to_str().unwrap_or_default())
            .tls_config(Roots::of(url)?.for_requests());
        if url.is_loopback() {
            // A proxy that the environment names cannot reach this machine's loopback.
            config = config.proxy(None);
        }
        Ok(Self {
            url: url.clone(),
            credentials: Credentials::read(url)?,
            agent: config.build().into(),
        })
    }
}

impl Http {
    pub fn new(timeout: Duration) -> Self {
        Self {
            route: Arc::default(),
            timeout,
            closes: false,
        }
    }

    /// Shares the connections, and has another deadline.
    pub(crate) fn within(&self, timeout: Duration) -> Self {
        Self {
            timeout,
            ..self.clone()
        }
    }

    /// Closes each connection that it uses, so that a load balancer may give the next to another server.
    pub(crate) fn closing(&self) -> Self {
        Self {
            closes: true,
            ..self.clone()
        }
    }

    /// The body of a 2xx reply, of at most `limit` bytes.
    pub fn get(&self, url: &HttpUrl, limit: usize) -> Result<Vec<u8>, HttpError> {
        (self.exchange(url, None, limit)).map_err(|setback| setback.at(url))
    }

    /// The body of a 2xx reply, of at most `limit` bytes.
    pub fn post_json(
        &self,
        url: &HttpUrl,
        body: &[u8],
        limit: usize,
    ) -> Result<Vec<u8>, HttpError> {
        (self.exchange(url, Some(body), limit)).map_err(|setback| setback.at(url))
    }

    /// A POST of `json`, or else a GET.
    pub(crate) fn exchange(
        &self,
        url: &HttpUrl,
        json: Option<&[u8]>,
        limit: usize,
    ) -> Result<Vec<u8>, Setback> {
        Ok(self.read(self.succeed(url, json)?, limit, whole)?)
    }

    /// A GET whose body is handed to `digest` as it arrives.
    pub(crate) fn stream<T>(
        &self,
        url: &HttpUrl,
        limit: usize,
        digest: impl FnOnce(&mut dyn Read) -> io::Result<T>,
    ) -> Result<T, Setback> {
        Ok(self.read(self.succeed(url, None)?, limit, digest)?)
    }

    fn succeed(&self, url: &HttpUrl, json: Option<&[u8]>) -> Result<Response<Body>, Setback> {
        let reply = self.send(url, json)?;
        if !reply.status().is_success() {
            return Err(Setback {
                failure: HttpFailure::Status(reply.status().as_u16()),
                retry_after: retry_after(reply.headers()),
            });
        }
        Ok(reply)
    }

    /// A POST of `json`, to a server that gives its reasons in the body of a refusal.
    pub(crate) fn post_for_reply(
        &self,
        url: &HttpUrl,
        json: &[u8],
        limit: usize,
    ) -> Result<Reply, HttpFailure> {
        let reply = self.send(url, Some(json))?;
        Ok(Reply {
            status: reply.status().as_u16(),
            retry_after: retry_after(reply.headers()),
            body: self.read(reply, limit, whole).unwrap_or_default(),
        })
    }

    /// What the server at `url` said, without the tokens that were sent to it.
    pub(crate) fn redact(&self, url: &HttpUrl, text: &str) -> String {
        (self.route_to(url)).map_or(text.into(), |route| route.credentials.redact(text))
    }

    fn send(&self, url: &HttpUrl, json: Option<&[u8]>) -> Result<Response<Body>, HttpFailure> {
        let route = self.route_to(url).map_err(HttpFailure::Connect)?;
        let (agent, uri) = (&route.agent, &route.credentials.uri);
        let reply = match json {
            None => self.prepare(agent.get(uri), &route).call(),
            Some(json) => {
                let request = agent.post(uri).content_type("application/json");
                self.prepare(request, &route).send(json)
            }
        };
        reply.map_err(|error| self.explain(error))
    }

    fn route_to(&self, url: &HttpUrl) -> Result<Arc<Route>, String> {
        let mut last = lock(&self.route);
        match last.as_ref().filter(|route| route.url == *url) {
            Some(route) => Ok(Arc::clone(route)),
            None => Ok(Arc::clone(last.insert(Arc::new(Route::to(url)?)))),
        }
    }

    fn prepare<B>(&self, mut request: RequestBuilder<B>, route: &Route) -> RequestBuilder<B> {
        if let Some(headers) = request.headers_mut() {
            headers.extend(route.credentials.headers.clone());
        }
        if self.closes {
            request = request.header(CONNECTION, "close");
        }
        request.config().timeout_global(Some(self.timeout)).build()
    }

    fn read<T>(
        &self,
        reply: Response<Body>,
        limit: usize,
        digest: impl FnOnce(&mut dyn Read) -> io::Result<T>,
    ) -> Result<T, HttpFailure> {
        let body = reply.into_body();
        if body.content_length() > Some(limit as u64) {
            return Err(HttpFailure::TooLarge(limit));
        }
        let mut body = body.into_reader().take((limit as u64).saturating_add(1));
        // Only a connection that has been read to the end is used again.
        let digested = digest(&mut body)
            .and_then(|digested| io::copy(&mut body, &mut io::sink()).map(|_| digested))
            .map_err(|error| self.explain(error.into()))?;
        match body.limit() {
            0 => Err(HttpFailure::TooLarge(limit)),
            _ => Ok(digested),
        }
    }

    /// Some of ureq's messages quote the URL, so only those known not to are passed on.
    fn explain(&self, error: ureq::Error) -> HttpFailure {
        use ureq::Error;
        match error {
            Error::Timeout(_) => HttpFailure::Timeout(self.timeout),
            Error::Io(error) if error.kind() == io::ErrorKind::ConnectionRefused => {
                HttpFailure::Connect(error.kind().to_string())
            }
            Error::Io(error) if tls::is_untrusted(&error) => HttpFailure::Connect(format!(
                "{error}; for a private authority, set `ca_file` beside the URL"
            )),
            Error::HostNotFound
            | Error::ConnectionFailed
            | Error::ConnectProxyFailed(_)
            | Error::InvalidProxyUrl
            | Error::Tls(_) => HttpFailure::Connect(error.to_string()),
            Error::Io(error) => HttpFailure::Broken(error.to_string()),
            Error::Rustls(_) | Error::LargeResponseHeader(..) => {
                HttpFailure::Broken(error.to_string())
            }
            _ => HttpFailure::Broken("it is not valid HTTP".to_owned()),
        }
    }
}

fn whole(body: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes).map(|_| bytes)
}

/// `Retry-After` gives seconds or a date. Discord's seconds have a fraction.
fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let text = headers.get(RETRY_AFTER)?.to_str().ok()?.trim();
    match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => (httpdate::parse_http_date(text).ok()?)
            .duration_since(SystemTime::now())
            .ok(),
    }
}
