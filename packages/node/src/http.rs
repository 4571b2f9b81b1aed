//! HTTP with one deadline over the whole call and a limit on the reply. Redirects are not followed.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;

use ureq::http::Response;
use ureq::tls::TlsConfig;
use ureq::{Agent, Body, RequestBuilder};

use crate::config::HttpUrl;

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

#[derive(Clone)]
pub struct Http {
    agent: Agent,
    timeout: Duration,
}

impl Http {
    pub fn new(timeout: Duration) -> Self {
        #[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()))
            .build();
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .user_agent(concat!("lookout/", env!("CARGO_PKG_VERSION")))
            .tls_config(tls)
            .build();
        Self {
            agent: config.into(),
            timeout,
        }
    }

    /// Shares the connections, and has another deadline.
    pub(crate) fn within(&self, timeout: Duration) -> Self {
        let agent = self.agent.clone();
        Self { agent, timeout }
    }

    /// The body of a 2xx reply, of at most `limit` bytes.
    pub fn get(&self, url: &HttpUrl, limit: usize) -> Result<Vec<u8>, HttpError> {
        let reply = self.prepare(self.agent.get(url.expose()), url).call();
        self.finish(url, reply, limit)
    }

    /// The body of a 2xx reply, of at most `limit` bytes.
    pub fn post_json(
        &self,
        url: &HttpUrl,
        body: &[u8],
        limit: usize,
    ) -> Result<Vec<u8>, HttpError> {
        let request = self.prepare(self.agent.post(url.expose()), url);
        let reply = request.content_type("application/json").send(body);
        self.finish(url, reply, limit)
    }

    fn prepare<B>(&self, request: RequestBuilder<B>, url: &HttpUrl) -> RequestBuilder<B> {
        let config = request.config().timeout_global(Some(self.timeout));
        match url.is_loopback() {
            // A proxy that the environment names cannot reach this machine's loopback.
            true => config.proxy(None).build(),
            false => config.build(),
        }
    }

    fn finish(
        &self,
        url: &HttpUrl,
        reply: Result<Response<Body>, ureq::Error>,
        limit: usize,
    ) -> Result<Vec<u8>, HttpError> {
        reply
            .map_err(|error| self.explain(error))
            .and_then(|reply| self.read(reply, limit))
            .map_err(|failure| HttpError {
                url: url.clone(),
                failure,
            })
    }

    fn read(&self, reply: Response<Body>, limit: usize) -> Result<Vec<u8>, HttpFailure> {
        if !reply.status().is_success() {
            return Err(HttpFailure::Status(reply.status().as_u16()));
        }
        let body = reply.into_body();
        if body.content_length() > Some(limit as u64) {
            return Err(HttpFailure::TooLarge(limit));
        }
        let mut bytes = Vec::new();
        body.into_reader()
            .take((limit as u64).saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(|error| self.explain(error.into()))?;
        if bytes.len() > limit {
            return Err(HttpFailure::TooLarge(limit));
        }
        Ok(bytes)
    }

    /// Some of ureq's messages quote the URL, so only those known not to are passed on.
    fn explain(&self, error: ureq::Error) -> HttpFailure {
        use ureq::Error;
        match error {
            Error::Timeout(_) => HttpFailure::Timeout(self.timeout),
            Error::Io(error) if error.kind() == io::ErrorKind::ConnectionRefused => {
                HttpFailure::Connect(error.kind().to_string())
            }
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
