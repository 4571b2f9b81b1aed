//! The watcher's settings that lie outside the `[watch]` table.

use serde::Deserialize;

use super::Receiver;
use crate::config::WatchedChain;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WatchOptions {
    pub reporting: Reporting,
    /// The `[[notify]]` tables.
    pub notify: Vec<Receiver>,
    pub watched_chain: Option<WatchedChain>,
    /// The payroll contract that pays the node's wages.
    pub payroll: Option<String>,
}

/// The `[reporting]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Reporting {
    /// Whether to report incidents to guardians, and run their failed actions again.
    pub enabled: bool,
}

impl Default for Reporting {
    fn default() -> Self {
        Self { enabled: true }
    }
}
