//! A contract's message as a file has it, with places for addresses that are not known yet.

use anyhow::{Result, bail};
use serde::Deserialize;
use serde_json::{Map, Value};

pub const PROTOCOL: &str = "${protocol}";
pub const OWNER: &str = "${owner}";

/// Each placeholder, and the address that it stands for.
pub type Addresses<'a> = [(&'a str, &'a str)];

#[derive(Clone, Deserialize)]
#[serde(from = "Map<String, Value>")]
pub struct Template(pub Value);

impl From<Map<String, Value>> for Template {
    fn from(table: Map<String, Value>) -> Self {
        Self(table.into())
    }
}

impl Default for Template {
    fn default() -> Self {
        Map::new().into()
    }
}

impl Template {
    /// Refuses a placeholder that is not among `known`, which would be sent as it stands.
    pub fn check(&self, known: &[&str]) -> Result<()> {
        match self.find(|text| text.contains("${") && !known.contains(&text.as_str())) {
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

    /// Refuses the `inj1...` by which the examples and the docs mean an address of one's own.
    pub fn refuse_sample_address(&self, prefix: &str) -> Result<()> {
        let samples = [format!("{prefix}1..."), format!("{prefix}1…")];
        match self.find(|text| samples.contains(text)) {
            Some(text) => bail!("`msg` has {text:?}; put a real address in its place"),
            None => Ok(()),
        }
    }

    fn find(&self, is_wanted: impl Fn(&String) -> bool) -> Option<String> {
        let mut found = None;
        visit_strings(&mut self.0.clone(), &mut |text| {
            if is_wanted(text) {
                found = Some(text.clone());
            }
        });
        found
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.get(key).is_some_and(|value| !value.is_null())
    }

    /// The message, with each placeholder replaced by the address that is paired with it.
    pub fn fill(&self, addresses: &Addresses) -> Value {
        let mut message = self.0.clone();
        visit_strings(&mut message, &mut |text| *text = fill(text, addresses));
        message
    }
}

/// The address that `text` stands for, or else `text` itself.
pub fn fill(text: &str, addresses: &Addresses) -> String {
    let found = addresses.iter().find(|(name, _)| *name == text);
    found.map_or(text, |(_, address)| address).into()
}

fn visit_strings(value: &mut Value, visit: &mut impl FnMut(&mut String)) {
    match value {
        Value::String(text) => visit(text),
        Value::Array(items) => items.iter_mut().for_each(|item| visit_strings(item, visit)),
        Value::Object(map) => map.values_mut().for_each(|item| visit_strings(item, visit)),
        Value::Null | Value::Bool(_) | Value::Number(_) => {}
    }
}
