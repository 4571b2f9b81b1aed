//! A key that takes one URL or a list.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer, StrDeserializer};
use serde::de::{self, MapAccess, SeqAccess};
use serde::{Deserialize, Deserializer};

use crate::config::HttpUrl;

/// Not an untagged enum, which would lose the reason why a URL is refused.
pub(super) enum Urls {
    One(HttpUrl),
    List(Vec<HttpUrl>),
}

impl<'de> Deserialize<'de> for Urls {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(UrlsVisitor)
    }
}

struct UrlsVisitor;

impl<'de> de::Visitor<'de> for UrlsVisitor {
    type Value = Urls;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a URL in quotes, or a table with `url`")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Urls, E> {
        HttpUrl::deserialize(StrDeserializer::new(text)).map(Urls::One)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Urls, A::Error> {
        HttpUrl::deserialize(MapAccessDeserializer::new(table)).map(Urls::One)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Urls, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Urls::List)
    }
}
