//! `lookout inspect report`: the points of a RedStone payload, read as the validator reads them.

use std::fmt;

use anyhow::{Context, Result};
use cosmwasm_std::testing::MockApi;
use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;
use serde::Serialize;

use super::input::Input;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Report {
    points: Vec<Point>,
}

#[derive(Serialize)]
struct Point {
    feed: String,
    value: String,
    timestamp_ms: u64,
    signer: String,
}

pub fn run(Args { input, output }: Args) -> Result<()> {
    let report = decode(&input.read()?);
    output.print(&report.with_context(|| format!("{input} is not a RedStone report"))?)
}

fn decode(payload: &[u8]) -> Result<Report> {
    // Only its addresses are mocked: its secp256k1 is the code that chains run.
    let api = MockApi::default();
    let mut points = Vec::new();
    for (package, number) in lookout_redstone::parse(payload)?.iter().zip(1..) {
        let signer = package.signer(&api);
        let signer = signer.with_context(|| format!("package {number}"))?;
        points.extend(package.points.iter().map(|point| Point {
            feed: point.feed.to_string(),
            value: point.value.to_string(),
            timestamp_ms: package.timestamp_ms,
            signer: signer.to_string(),
        }));
    }
    Ok(Report { points })
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.points.iter().map(|point| {
            [
                &point.feed,
                &point.value,
                &point.timestamp_ms.to_string(),
                &point.signer,
            ]
            .map(String::clone)
        });
        let columns = [
            ("feed", Left),
            ("value", Right),
            ("time (Unix ms)", Right),
            ("signer", Left),
        ];
        writeln!(f, "{}", Table::new(columns, rows))?;
        writeln!(
            f,
            "  An altered report shows other signers, so compare these with the ones you trust."
        )
    }
}
