//! The results: as JSON, as the manual's tables, and against the record.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::LARGEST;
use crate::protocols::PROTOCOLS;

const TOLERATED_RISE_PERCENT: u64 = 3;
pub const BASELINE: &str = "baseline";
/// Its gas does not depend on the roster, so its figures are for 0 nodes.
pub const GUARDIAN: &str = "guardian";
/// Its figures are for one size of roster, and are also filed under 0 nodes.
pub const STATE: &str = "state-validator";
pub const PAYROLL: &str = "payroll";

#[derive(Clone, Serialize, Deserialize)]
pub struct Figure {
    pub protocol: String,
    pub message: String,
    pub nodes: u32,
    pub gas: u64,
    /// Of the evidence or the route, where that decides the gas.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bytes: Option<usize>,
}

impl Figure {
    pub fn new(protocol: &str, message: &str, nodes: u32, gas: u64) -> Self {
        Self {
            protocol: protocol.into(),
            message: message.into(),
            nodes,
            gas,
            bytes: None,
        }
    }
}

pub struct Figures(pub Vec<Figure>);

impl Figures {
    pub fn gas(&self, protocol: &str, message: &str, nodes: u32) -> Option<u64> {
        let is_it = |each: &&Figure| {
            (&*each.protocol, &*each.message, each.nodes) == (protocol, message, nodes)
        };
        self.0.iter().find(is_it).map(|figure| figure.gas)
    }

    /// One figure to a line, so that a change shows in a diff.
    pub fn to_json(&self) -> String {
        let lines = Vec::from_iter(
            self.0
                .iter()
                .map(|figure| serde_json::to_string(figure).unwrap()),
        );
        format!("[\n{}\n]\n", lines.join(",\n"))
    }

    /// A sentence for each figure that has risen too far, or has no record.
    pub fn rises_over(&self, recorded: &Self) -> Vec<String> {
        let complain = |Figure {
                            protocol,
                            message,
                            nodes,
                            gas,
                            ..
                        }: &Figure| {
            let before = recorded.gas(protocol, message, *nodes).unwrap_or(0);
            (gas * 100 > before * (100 + TOLERATED_RISE_PERCENT))
                .then(|| format!("{protocol} {message} with {nodes} nodes takes {gas} gas, and the record is {before}"))
        };
        self.0.iter().filter_map(complain).collect()
    }

    pub fn tables(&self) -> String {
        [
            self.at_31(),
            self.by_size(),
            self.of_companion(GUARDIAN, "Guardian"),
            self.of_companion(PAYROLL, "Payroll, 31 nodes"),
            self.of_state(),
        ]
        .join("\n")
    }

    fn messages(&self) -> Vec<&str> {
        let mut seen = BTreeSet::new();
        let ours = (self.0.iter()).filter(|figure| PROTOCOLS.contains(&&*figure.protocol));
        ours.map(|figure| figure.message.as_str())
            .filter(|message| seen.insert(*message))
            .collect()
    }

    fn at_31(&self) -> String {
        let empty = self.gas(BASELINE, "empty", 31).unwrap();
        let row = |message: &str| {
            let all = PROTOCOLS.map(|protocol| self.gas(protocol, message, 31));
            let ratio = *all.iter().flatten().max()? as f64 / empty as f64;
            Some(
                [
                    vec![format!("`{message}`")],
                    all.map(cell).to_vec(),
                    vec![format!("{ratio:.2}")],
                ]
                .concat(),
            )
        };
        let header = [&["31 nodes"], PROTOCOLS.as_slice(), &["most ÷ empty"]].concat();
        table(&header, self.messages().into_iter().filter_map(row))
    }

    fn of_companion(&self, contract: &str, title: &str) -> String {
        let figures = self.0.iter().filter(|figure| figure.protocol == contract);
        table(&[title, "gas", "÷ empty"], figures.map(|it| self.row(it)))
    }

    fn of_state(&self) -> String {
        let row = |figure: &Figure| {
            [
                self.row(figure),
                vec![cell(figure.bytes.map(|it| it as u64))],
            ]
            .concat()
        };
        let figures = self.0.iter().filter(|figure| figure.protocol == STATE);
        table(
            &["State validator", "gas", "÷ empty", "bytes"],
            figures.map(row),
        )
    }

    fn row(&self, Figure { message, gas, .. }: &Figure) -> Vec<String> {
        let empty = self.gas(BASELINE, "empty", 31).unwrap();
        let (name, case) = message.split_at(message.find(',').unwrap_or(message.len()));
        let ratio = format!("{:.2}", *gas as f64 / empty as f64);
        vec![format!("`{name}`{case}"), cell(Some(*gas)), ratio]
    }

    /// Each cell is the costliest protocol's.
    fn by_size(&self) -> String {
        let row = |(protocols, message): (&[&str], &str)| {
            let at = |nodes| {
                protocols
                    .iter()
                    .filter_map(|protocol| self.gas(protocol, message, nodes))
                    .max()
            };
            let slope = |protocol: &&str| {
                let added = self
                    .gas(protocol, message, 1000)?
                    .saturating_sub(self.gas(protocol, message, 31)?);
                Some(added.div_ceil(1000 - 31))
            };
            let cells = [
                at(4),
                at(31),
                at(100),
                at(1000),
                protocols.iter().filter_map(slope).max(),
                at(LARGEST),
            ];
            [vec![format!("`{message}`")], cells.map(cell).to_vec()].concat()
        };
        let baselines = ["empty", "naive"].map(|message| ([BASELINE].as_slice(), message));
        let ours = self
            .messages()
            .into_iter()
            .map(|message| (PROTOCOLS.as_slice(), message));
        let header = [
            "Costliest protocol",
            "4 nodes",
            "31",
            "100",
            "1,000",
            "per node, 31 to 1,000",
            "10,000",
        ];
        table(&header, baselines.into_iter().chain(ours).map(row))
    }
}

/// With thousands set apart.
fn cell(gas: Option<u64>) -> String {
    match gas {
        None => String::new(),
        Some(gas @ ..1000) => gas.to_string(),
        Some(gas) => format!("{},{:03}", cell(Some(gas / 1000)), gas % 1000),
    }
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let head = format!(
        "| {} |\n| --- |{}\n",
        header.join(" | "),
        " ---: |".repeat(header.len() - 1)
    );
    rows.fold(head, |text, row| format!("{text}| {} |\n", row.join(" | ")))
}

#[cfg(test)]
mod tests {
    use super::{Figure, Figures};

    #[test]
    fn a_rise_of_more_than_three_percent_or_a_missing_record_is_named() {
        let figures = |message, gas| Figures(vec![Figure::new("lockstep", message, 4, gas)]);
        let recorded = figures("alert", 1000);
        let rises = [
            ("alert", 900),
            ("alert", 1030),
            ("alert", 1031),
            ("claim", 1),
        ]
        .map(|(message, gas)| figures(message, gas).rises_over(&recorded).len());
        assert_eq!(rises, [0, 0, 1, 1]);
    }
}
