//! Following a path into JSON. Numbers keep their digits, as no float stands between.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::{Flaw, Step};

/// A string gives its content, and anything else its JSON. `None` for `null`, and where the path
/// leads nowhere, as it does into another variant of an enum.
pub fn follow(stored: &[u8], path: &[Step]) -> Result<Option<String>, Flaw> {
    let whole = serde_json::from_slice(stored).map_err(|_| Flaw::NotJson)?;
    let Some(json) = path.iter().try_fold(whole, enter).map(RawValue::get) else {
        return Ok(None);
    };
    match json.as_bytes() {
        b"null" => Ok(None),
        [b'"', ..] => serde_json::from_str(json).map_err(|_| Flaw::NotJson),
        _ => Ok(Some(json.into())),
    }
}

fn enter<'a>(json: &'a RawValue, step: &Step) -> Option<&'a RawValue> {
    match step {
        Step::Key(key) => {
            let object: BTreeMap<String, &RawValue> = serde_json::from_str(json.get()).ok()?;
            object.get(key).copied()
        }
        Step::Index(index) => {
            let array: Vec<&RawValue> = serde_json::from_str(json.get()).ok()?;
            array.get(*index as usize).copied()
        }
    }
}
