//! What it takes to be let in by a server, and to believe it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::{self, Error, MapAccess, Unexpected};
use serde::{Deserialize, Deserializer};
use ureq::http::HeaderName;

use super::Secret;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Access {
    pub headers: Headers,
    /// Certificates to trust beside the usual roots.
    pub ca_file: Option<PathBuf>,
}

impl Access {
    /// Makes relative paths start at `base`, the config file's folder.
    pub fn resolve_paths(&mut self, base: &Path) {
        (self.headers.0.values_mut()).for_each(|secret| secret.resolve_paths(base));
        self.ca_file = self.ca_file.take().map(|file| base.join(file));
    }

    /// The environment variables that hold its headers.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.headers.0.values().filter_map(Secret::variable)
    }
}

/// By their names in lower case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Headers(pub(super) BTreeMap<String, Secret>);

impl<'de> Deserialize<'de> for Headers {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(HeadersVisitor)
    }
}

struct HeadersVisitor;

impl<'de> de::Visitor<'de> for HeadersVisitor {
    type Value = Headers;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a table of headers, such as { x-api-key = \"...\" }")
    }

    /// The usual error would quote the string, which is likely to be a token.
    fn visit_str<E: Error>(self, _: &str) -> Result<Headers, E> {
        Err(E::invalid_type(Unexpected::Other("string"), &self))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Headers, A::Error> {
        let mut headers = BTreeMap::new();
        while let Some((name, value)) = table.next_entry::<String, Secret>()? {
            let name = HeaderName::try_from(name)
                .map_err(|_| Error::custom("expected a header's name, such as x-api-key"))?;
            if headers.insert(name.to_string(), value).is_some() {
                return Err(Error::custom(format!("the header {name} is given twice")));
            }
        }
        Ok(Headers(headers))
    }
}
