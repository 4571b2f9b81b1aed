//! A token, such as an API key.

use std::fmt;
use std::path::Path;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess};
use serde::{Deserialize, Deserializer};
use zeroize::Zeroizing;

use super::KeySource;
use crate::key::{self, KeyError};

/// The token itself, or a table with the `file` or the `env` that holds it. It never prints.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Secret {
    Given(Zeroizing<String>),
    Stored(KeySource),
}

impl Secret {
    /// Read only when it is needed, so that a command does not fail for a token that it does not use.
    pub fn read(&self) -> Result<Zeroizing<String>, KeyError> {
        match self {
            Self::Given(text) => Ok(text.trim().to_owned().into()),
            Self::Stored(source) => key::read_secret(source),
        }
    }

    pub fn resolve_paths(&mut self, base: &Path) {
        if let Self::Stored(source) = self {
            source.resolve_paths(base);
        }
    }

    /// The environment variable that holds it.
    pub fn variable(&self) -> Option<&str> {
        match self {
            Self::Stored(source) => source.variable(),
            Self::Given(_) => None,
        }
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("<hidden>")
    }
}

impl<'de> Deserialize<'de> for Secret {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(SecretVisitor)
    }
}

struct SecretVisitor;

/// Serde's own refusal would print a token of digits that lacks its quotes.
macro_rules! refuse_numbers {
    ($($visit:ident: $number:ty),+) => {$(
        fn $visit<E: de::Error>(self, _: $number) -> Result<Secret, E> {
            Err(E::invalid_type(de::Unexpected::Other("a number"), &self))
        }
    )+};
}

impl<'de> de::Visitor<'de> for SecretVisitor {
    type Value = Secret;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a token in quotes, or a table with `file` or `env`")
    }

    refuse_numbers!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Secret, E> {
        match text.trim() {
            "" => Err(E::custom("expected a token, and it is empty")),
            _ => Ok(Secret::Given(text.to_owned().into())),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Secret, A::Error> {
        KeySource::deserialize(MapAccessDeserializer::new(table)).map(Secret::Stored)
    }
}
