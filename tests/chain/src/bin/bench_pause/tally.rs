//! One setting's outcomes: against the goal, and as a row of a table.

use std::collections::BTreeMap;
use std::fmt;

use crate::terms::Protocol;

#[derive(Clone, Copy)]
pub struct Setting {
    pub protocol: Protocol,
    /// Whether a watcher without a stake runs in place of the nodes.
    pub has_reporter: bool,
}

/// Each figure counts blocks, from the one after which the incident could be proven.
#[derive(Debug)]
pub struct Outcome {
    pub paused: u64,
    /// Those of `paused` that were kept free for a window, but for the one that has the pause.
    pub kept_free: u64,
    /// Until the paid alert, if that was waited for.
    pub paid: Option<u64>,
}

pub struct Tally {
    pub setting: Setting,
    pub outcomes: Vec<Outcome>,
}

impl Tally {
    pub const HEADER: &str = "\
| Setting | Blocks to the pause | Held up by a kept-free block | Without those blocks | Blocks to the paid alert: least, median, most |
| --- | --- | ---: | --- | --- |";

    pub fn meets_the_goal(&self) -> bool {
        let prompt = self.net().filter(|blocks| *blocks == 1).count();
        prompt * 100 >= self.outcomes.len() * 95 && self.net().all(|blocks| blocks <= 2)
    }

    /// The blocks to each pause, apart from those kept free.
    fn net(&self) -> impl Iterator<Item = u64> {
        (self.outcomes.iter()).map(|each| each.paused - each.kept_free)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let outcomes = || self.outcomes.iter();
        let raw = histogram(outcomes().map(|each| each.paused));
        let held_up = outcomes().filter(|each| each.kept_free > 0).count();
        let paid = spread(outcomes().filter_map(|each| each.paid).collect());
        let (setting, net) = (self.setting, histogram(self.net()));
        write!(out, "| {setting} | {raw} | {held_up} | {net} | {paid} |")
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let reporter = if self.has_reporter {
            ", a reporter alone"
        } else {
            ""
        };
        write!(out, "{}{reporter}", self.protocol.name())
    }
}

/// The least, the median and the most.
fn spread(mut values: Vec<u64>) -> String {
    values.sort_unstable();
    match values[..] {
        [] => String::new(),
        [least, ..] => format!(
            "{least}, {}, {}",
            values[values.len() / 2],
            values[values.len() - 1]
        ),
    }
}

/// Such as "1 (×48), 2 (×2)".
fn histogram(values: impl Iterator<Item = u64>) -> String {
    let mut counts = BTreeMap::<u64, usize>::new();
    for value in values {
        *counts.entry(value).or_default() += 1;
    }
    let bars = counts
        .iter()
        .map(|(value, count)| format!("{value} (×{count})"));
    Vec::from_iter(bars).join(", ")
}
