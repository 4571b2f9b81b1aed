//! The `msg` that a contract is sent.

use std::str::FromStr;

use anyhow::{Error, Result, anyhow, bail, ensure};
use cosmwasm_std::Binary;
use serde::Deserialize;
use serde_json::Value;

use super::json::Exact;
use crate::template::{Addresses, Template};

/// The only key of a table that stands for its value's JSON in base64.
const NESTED: &str = "$base64";
/// How `{"` begins in base64, which gives away even a message that was cut short.
const ENCODED_OBJECT: &str = "eyJ";

/// A table, JSON in a string, or a bare word for a message that is only a JSON string.
#[derive(Clone, Deserialize)]
#[serde(try_from = "Exact")]
pub struct Body(Template);

impl Body {
    pub fn encode(&self, addresses: &Addresses) -> Result<Binary> {
        let known: Vec<_> = addresses.iter().map(|(name, _)| *name).collect();
        self.0.check(&known)?;
        let mut message = self.0.fill(addresses);
        encode_nested(&mut message, addresses)?;
        Ok(serde_json::to_vec(&message)?.into())
    }

    fn of_json(value: Value) -> Result<Self> {
        match &value {
            Value::Object(table) => ensure!(
                !table.contains_key(NESTED),
                "the message is encoded for you; {NESTED} is only for a message within it"
            ),
            Value::String(word) => check_word(word)?,
            _ => bail!("a message is a table, or JSON in a string"),
        }
        Ok(Self(Template(value)))
    }
}

impl TryFrom<Exact> for Body {
    type Error = Error;

    fn try_from(Exact(value): Exact) -> Result<Self> {
        match value {
            Value::String(text) => text.parse(),
            value => Self::of_json(value),
        }
    }
}

impl FromStr for Body {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if !text.starts_with(['{', '[', '"']) {
            return Self::of_json(text.into());
        }
        let Exact(value) = serde_json::from_str(text)
            .map_err(|error| anyhow!("bad JSON: {error} of the message"))?;
        Self::of_json(value)
    }
}

fn check_word(word: &str) -> Result<()> {
    let decoded = Binary::from_base64(word).unwrap_or_default();
    let holds_json = matches!(
        serde_json::from_slice(&decoded),
        Ok(Value::Object(_) | Value::String(_))
    );
    ensure!(
        !holds_json && !word.starts_with(ENCODED_OBJECT),
        "the message is in base64; write what `base64 -d` makes of it, as plain TOML or JSON"
    );
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_-".contains(c);
    ensure!(
        word.starts_with(|c: char| c.is_ascii_alphabetic()) && word.chars().all(is_allowed),
        "the message is neither JSON nor one word, such as disable_routing"
    );
    Ok(())
}

fn encode_nested(value: &mut Value, addresses: &Addresses) -> Result<()> {
    match value {
        Value::Object(table) => match table.remove(NESTED) {
            Some(inner) => {
                ensure!(table.is_empty(), "{NESTED} must be its table's only key");
                let encoded = Body::try_from(Exact(inner))?.encode(addresses)?;
                *value = encoded.to_base64().into();
                Ok(())
            }
            None => (table.values_mut()).try_for_each(|item| encode_nested(item, addresses)),
        },
        Value::Array(items) => (items.iter_mut()).try_for_each(|it| encode_nested(it, addresses)),
        _ => Ok(()),
    }
}
