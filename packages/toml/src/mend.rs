//! Strings where a number, a switch or a list is wanted.
//!
//! Only the type that is being read knows what it wants, and a contract's message wants its strings
//! as they are. So a string is changed only once that type has refused it.

use std::ops::Range;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeValue, ValueDeserializer};

use crate::Flaw;

/// Each costs one more reading of the whole value.
const MAX_MENDS: usize = 256;

type Value<'a> = Spanned<DeValue<'a>>;

/// Reads `value`, which was parsed from `text`. It takes `"2000"` for `2000`, `"true"` for `true`, and
/// `"word"` for `["word"]`.
pub fn deserialize<'a, T: DeserializeOwned>(value: &Value<'a>, text: &'a str) -> Result<T, Flaw> {
    let mut value = value.clone();
    let mut mended: Vec<Flaw> = Vec::new();
    loop {
        let flaw = match T::deserialize(ValueDeserializer::from(value.clone())) {
            Ok(read) => return Ok(read),
            Err(error) => Flaw::from(error),
        };
        if !flaw.message.starts_with("invalid type") {
            return Err(flaw);
        }
        // A mend that did not help must not show in the message.
        if let Some(first) = mended.iter().find(|earlier| earlier.span == flaw.span) {
            return Err(first.clone());
        }
        if mended.len() == MAX_MENDS || mend(&mut value, &flaw, text).is_none() {
            return Err(flaw);
        }
        mended.push(flaw);
    }
}

fn mend<'a>(root: &mut Value<'a>, flaw: &Flaw, text: &'a str) -> Option<()> {
    let span = flaw.span.clone()?;
    let string = string_at(root, &span)?;
    *string.get_mut() = match flaw.message.ends_with("expected a sequence") {
        true => list_of(string)?,
        false => unquoted(text.get(span)?)?,
    };
    Some(())
}

fn string_at<'v, 'a>(value: &'v mut Value<'a>, span: &Range<usize>) -> Option<&'v mut Value<'a>> {
    if value.get_ref().is_str() {
        return (value.span() == *span).then_some(value);
    }
    match value.get_mut() {
        DeValue::Array(items) => items.iter_mut().find_map(|item| string_at(item, span)),
        DeValue::Table(table) => table.iter_mut().find_map(|(_, item)| string_at(item, span)),
        _ => None,
    }
}

/// A space or a comma may separate several items, or be part of one.
fn list_of<'a>(string: &Value<'a>) -> Option<DeValue<'a>> {
    let content = string.get_ref().as_str()?;
    let is_one = !content.is_empty() && !content.contains(|c: char| c.is_whitespace() || c == ',');
    is_one.then(|| DeValue::Array([string.clone()].into_iter().collect()))
}

fn unquoted(written: &str) -> Option<DeValue<'_>> {
    let content = written.trim_matches(['"', '\'']).trim();
    // No bracket may reach the parser, as the nesting within strings has not been checked.
    let is_bare = (content.chars()).all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c));
    let value = is_bare.then(|| DeValue::parse(content))?.ok()?.into_inner();
    (value.is_integer() || value.is_float() || value.is_bool()).then_some(value)
}
