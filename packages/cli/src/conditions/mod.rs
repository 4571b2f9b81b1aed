//! Conditions on a chain's state, for `condition`, `deploy`, `status` and `stake`.

mod finding;
mod reader;
mod validator;

use std::path::Path;

use anyhow::{Result, anyhow};
use lookout_condition::Reading;
use lookout_language::Compiled;
use lookout_node::config::Document;
use lookout_node::cosmrs::tendermint::Time;

pub use self::finding::{Finding, Outcome};
pub use self::reader::{Block, FIRST_HEIGHT, Reader};
pub use self::validator::{StateValidator, outlasts_unbonding};

/// The conditions of `document`, which was read from `path`.
pub fn compile(document: &Document, path: &Path) -> Result<Compiled> {
    lookout_language::compile(document.text()).map_err(|mut mistake| {
        // Only broken TOML has no key.
        if let (None, Some(flaw)) = (&mistake.key, document.paste_flaw(mistake.line)) {
            mistake.reason = flaw.into();
        }
        anyhow!("{}, {mistake}", path.display())
    })
}

/// "supply is the bank's supply of inj, with 18 decimals".
pub fn reading_in_words(reading: &Reading) -> String {
    let default = (reading.default.as_ref()).map(|it| format!(", by default {it:?}"));
    let decimals = (reading.decimals > 0).then(|| format!(", with {} decimals", reading.decimals));
    let [default, decimals] = [default, decimals].map(Option::unwrap_or_default);
    format!("{} is {}{default}{decimals}", reading.name, reading.source)
}

/// In UTC, as RFC 3339 writes it.
pub fn date(unix_seconds: u64) -> String {
    let time = (unix_seconds.try_into().ok()).and_then(|it| Time::from_unix_timestamp(it, 0).ok());
    time.map_or_else(|| format!("Unix time {unix_seconds}"), |it| it.to_string())
}
