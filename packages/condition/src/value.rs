//! From the bytes in a store to a reading's value.

use crate::{Encoding, Flaw, Number, Reading, Source, json, protobuf};

/// The fields of wasmd's `ContractInfo`.
const CODE_ID: u32 = 1;
const ADMIN: u32 = 3;
/// Before Cosmos SDK 0.46 a balance was a `Coin`, which starts with this byte and has its amount
/// in this field. No digit is that byte.
const COIN_START: u8 = 0x0a;
const COIN_AMOUNT: u32 = 2;
/// How much of a stored text a message repeats.
const QUOTED_CHARS: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    Present(String),
    /// The key is absent, or the path leads to nothing.
    Missing,
    Unknown(Flaw),
}

impl Source {
    /// What it reads where its place holds `stored`, or nothing.
    pub(crate) fn extract(&self, stored: Option<&[u8]>) -> Value {
        let Some(stored) = stored else {
            return Value::Missing;
        };
        let plain = |fields| protobuf::follow(stored, fields, Encoding::Plain);
        let found = match self {
            Self::Balance { .. } if stored.first() == Some(&COIN_START) => plain(&[COIN_AMOUNT]),
            Self::Balance { .. } | Self::Supply { .. } => plain(&[]),
            Self::Item { path, .. } | Self::Entry { path, .. } => json::follow(stored, path),
            Self::CodeId { .. } => plain(&[CODE_ID]),
            Self::Admin { .. } => plain(&[ADMIN]).map(|admin| admin.or(Some(String::new()))),
            Self::Raw {
                fields, encoding, ..
            } => protobuf::follow(stored, fields, *encoding),
            Self::Redstone { .. } => Err(Flaw::NotShown),
        };
        match found {
            Ok(Some(text)) => Value::Present(text),
            Ok(None) => Value::Missing,
            Err(flaw) => Value::Unknown(flaw),
        }
    }
}

impl Reading {
    /// `value` as text, with the default for one that is missing.
    pub fn text<'a>(&'a self, value: &'a Value) -> Result<&'a str, Flaw> {
        let is_amount = matches!(self.source, Source::Balance { .. } | Source::Supply { .. });
        let default = self.default.as_deref().or(is_amount.then_some("0"));
        match value {
            Value::Present(text) => Ok(text),
            Value::Missing => default.ok_or(Flaw::Missing),
            Value::Unknown(flaw) => Err(flaw.clone()),
        }
    }

    /// `value` as a number, with its decimals.
    pub fn number(&self, value: &Value) -> Result<Number, Flaw> {
        let text = self.text(value)?;
        let number = Number::parse(text).ok_or_else(|| Flaw::NotANumber(quoted(text)))?;
        Ok(number.with_decimals(self.decimals))
    }
}

/// Anyone may have stored the text, and it goes to logs and terminals.
fn quoted(text: &str) -> String {
    let start = text.chars().take(QUOTED_CHARS);
    start.flat_map(char::escape_default).collect()
}
