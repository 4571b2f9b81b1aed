//! An instantiate message written in TOML, with places for addresses that are not known yet.

use anyhow::{Result, bail};
use serde::Deserialize;
use serde_json::{Map, Value};

pub const PROTOCOL: &str = "${protocol}";
pub const OWNER: &str = "${owner}";

#[derive(Clone, Default, Deserialize)]
pub struct Template(Map<String, Value>);

impl Template {
    /// Refuses a placeholder that is not among `known`, which would be sent as it stands.
    pub fn check(&self, known: &[&str]) -> Result<()> {
        let mut unknown = None;
        visit_strings(&mut Value::Object(self.0.clone()), &mut |text| {
            if text.contains("${") && !known.contains(&text.as_str()) {
                unknown = Some(text.clone());
            }
        });
        match unknown {
            Some(text) if known.is_empty() => {
                bail!("`msg` has {text:?}, and nothing is replaced here")
            }
            Some(text) => bail!(
                "`msg` has {text:?}, and only a whole value of {} is replaced here",
                known.join(" or ")
            ),
            None => Ok(()),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// The message, with each placeholder replaced by the address that is paired with it.
    pub fn fill(&self, addresses: &[(&str, &str)]) -> Value {
        let mut message = Value::Object(self.0.clone());
        visit_strings(&mut message, &mut |text| {
            if let Some((_, address)) = addresses.iter().find(|(name, _)| name == text) {
                *text = (*address).into();
            }
        });
        message
    }
}

fn visit_strings(value: &mut Value, visit: &mut impl FnMut(&mut String)) {
    match value {
        Value::String(text) => visit(text),
        Value::Array(items) => items.iter_mut().for_each(|item| visit_strings(item, visit)),
        Value::Object(map) => map.values_mut().for_each(|item| visit_strings(item, visit)),
        Value::Null | Value::Bool(_) | Value::Number(_) => {}
    }
}
