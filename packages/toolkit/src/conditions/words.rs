//! Readings and times, as people read them.

use lookout_condition::Reading;
use lookout_node::cosmrs::tendermint::Time;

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
