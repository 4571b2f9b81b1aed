//! A server's address, with what it takes to be let in.

use std::collections::BTreeMap;
use std::fmt;
use std::net::IpAddr;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess};
use serde::{Deserialize, Deserializer};
use ureq::http::Uri;

use super::{Access, Headers, InvalidValue, Secret};

/// An http or https URL. URLs carry tokens, so it prints only its scheme, host and port.
///
/// A config file gives it as a string, or as a table with `url`, `headers` and `ca_file`.
#[derive(Clone, PartialEq, Eq)]
pub struct HttpUrl {
    full: String,
    origin: String,
    is_loopback: bool,
    access: Box<Access>,
    gateways: Option<Box<Gateways>>,
}

/// The settings of the `redstone` evidence source.
///
/// They travel in its first URL, because the released types around that cannot grow. So they go
/// wherever the source goes, and no caller can drop them and be left with a plain `url` source.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Gateways {
    pub urls: Vec<HttpUrl>,
    pub data_service: String,
    pub feed: Option<String>,
    pub stall_seconds: NonZeroU32,
}

impl Gateways {
    pub const KEY_HEADER: &str = "x-api-key";

    /// The URL that stands for them all. `None` if there is none.
    pub fn into_url(self) -> Option<HttpUrl> {
        let mut first = self.urls.first()?.clone();
        first.gateways = Some(Box::new(self));
        Some(first)
    }
}

impl HttpUrl {
    pub fn expose(&self) -> &str {
        &self.full
    }

    pub(crate) fn is_loopback(&self) -> bool {
        self.is_loopback
    }

    pub(crate) fn is_tls(&self) -> bool {
        self.origin.starts_with("https:")
    }

    pub(crate) fn headers(&self) -> &BTreeMap<String, Secret> {
        &self.access.headers.0
    }

    pub(crate) fn ca_file(&self) -> Option<&Path> {
        self.access.ca_file.as_deref()
    }

    pub(crate) fn gateways(&self) -> Option<&Gateways> {
        self.gateways.as_deref()
    }

    /// A header that the URL has already stays as it is.
    pub(crate) fn add_header(&mut self, name: &str, value: &Secret) {
        (self.access.headers.0.entry(name.into())).or_insert_with(|| value.clone());
    }

    /// The same server and access, with `path` after its path and `query` after its query.
    pub(crate) fn join(&self, path: &str, query: Option<&str>) -> Option<Self> {
        let full = self.full.split('#').next()?;
        let (base, own) = (full.split_once('?')).map_or((full, None), |(a, b)| (a, Some(b)));
        let mut text = format!("{}/{path}", base.trim_end_matches('/'));
        for (mark, part) in ['?', '&'].into_iter().zip(own.into_iter().chain(query)) {
            text = format!("{text}{mark}{part}");
        }
        self.moved_to(&text)
    }

    /// The same access, for another URL of the same server.
    pub(crate) fn moved_to(&self, text: &str) -> Option<Self> {
        let access = self.access.clone();
        Self::parse(text).map(|url| Self { access, ..url })
    }

    /// Makes relative paths start at `base`, the config file's folder.
    pub(crate) fn resolve_paths(&mut self, base: &Path) {
        self.access.resolve_paths(base);
        let gateways = self.gateways.iter_mut().flat_map(|all| &mut all.urls);
        gateways.for_each(|url| url.resolve_paths(base));
    }

    /// The environment variables that hold its headers.
    pub(crate) fn variables(&self) -> impl Iterator<Item = &str> {
        let urls = (self.gateways()).map_or(std::slice::from_ref(self), |all| &all.urls);
        urls.iter().flat_map(|url| url.access.variables())
    }

    pub(crate) fn access(&self) -> &Access {
        &self.access
    }

    pub(crate) fn with_access(self, access: Access) -> Result<Self, InvalidValue> {
        if access.ca_file.is_some() && !self.is_tls() {
            return Err(InvalidValue::expected("an https URL beside `ca_file`"));
        }
        let access = Box::new(access);
        Ok(Self { access, ..self })
    }

    fn parse(text: &str) -> Option<Self> {
        let uri: Uri = text.parse().ok()?;
        let scheme = uri.scheme_str().filter(|s| ["http", "https"].contains(s))?;
        let host = uri.host().filter(|host| !host.is_empty())?;
        let port = uri.port_u16().map(|port| format!(":{port}"));
        let socket = format!("{host}{}", port.unwrap_or_default());
        // `Uri` drops a port that it cannot read, and the request would go to the default one.
        (uri.authority()?.as_str().rsplit('@').next()? == socket).then_some(())?;
        let ip = host.trim_matches(['[', ']']).parse::<IpAddr>();
        Some(Self {
            full: text.to_owned(),
            origin: format!("{scheme}://{socket}"),
            is_loopback: host == "localhost" || ip.is_ok_and(|ip| ip.is_loopback()),
            access: Box::default(),
            gateways: None,
        })
    }
}

impl FromStr for HttpUrl {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        Self::parse(text).ok_or_else(|| {
            InvalidValue::expected("an http or https URL, such as http://127.0.0.1:26657")
        })
    }
}

impl fmt::Display for HttpUrl {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.origin)
    }
}

impl fmt::Debug for HttpUrl {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct UrlTable {
    url: String,
    #[serde(default)]
    headers: Headers,
    ca_file: Option<PathBuf>,
}

impl TryFrom<UrlTable> for HttpUrl {
    type Error = InvalidValue;

    fn try_from(table: UrlTable) -> Result<Self, InvalidValue> {
        let (headers, ca_file) = (table.headers, table.ca_file);
        (table.url.parse::<Self>()?).with_access(Access { headers, ca_file })
    }
}

impl<'de> Deserialize<'de> for HttpUrl {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(UrlVisitor)
    }
}

struct UrlVisitor;

impl<'de> de::Visitor<'de> for UrlVisitor {
    type Value = HttpUrl;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a URL in quotes, or a table with `url`")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<HttpUrl, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<HttpUrl, A::Error> {
        let table = UrlTable::deserialize(MapAccessDeserializer::new(table))?;
        table.try_into().map_err(de::Error::custom)
    }
}
