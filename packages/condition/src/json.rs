//! Following a path into JSON. Numbers keep their digits, as no float stands between.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::{Flaw, Step};

/// A string gives its content, and anything else its JSON. `None` for `null`, and where the path
/// leads nowhere, as it does into another variant of an enum.
pub fn follow(stored: &[u8], path: &[Step]) -> Result<Option<String>, Flaw> {
    let mut json = serde_json::from_slice(stored).map_err(|_| Flaw::NotJson)?;
    for step in path {
        match enter(json, step)? {
            Some(inner) => json = inner,
            None => return Ok(None),
        }
    }
    match json.get().as_bytes() {
        b"null" => Ok(None),
        [b'"', ..] => parse(json),
        _ => Ok(Some(json.get().into())),
    }
}

/// An object that cannot be read is a flaw. As a missing value it would pass for its default.
fn enter<'a>(json: &'a RawValue, step: &Step) -> Result<Option<&'a RawValue>, Flaw> {
    Ok(match (step, json.get().as_bytes()) {
        (Step::Key(key), [b'{', ..]) => {
            let object: BTreeMap<String, &RawValue> = parse(json)?;
            object.get(key).copied()
        }
        (Step::Index(index), [b'[', ..]) => {
            let array: Vec<&RawValue> = parse(json)?;
            array.get(*index as usize).copied()
        }
        _ => None,
    })
}

fn parse<'a, T: Deserialize<'a>>(json: &'a RawValue) -> Result<T, Flaw> {
    serde_json::from_str(json.get()).map_err(|_| Flaw::NotJson)
}
