//! The one way in which commands print a report.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};
use serde::Serialize;

#[derive(clap::Args)]
pub struct Output {
    /// Print JSON, with amounts as strings
    #[arg(long)]
    json: bool,
}

impl Output {
    pub fn print(&self, report: &(impl Serialize + Display)) -> Result<()> {
        let text = if self.json {
            serde_json::to_string_pretty(report)? + "\n"
        } else {
            report.to_string()
        };
        print(text.as_bytes())
    }
}

/// A reader that has stopped listening, as `head` does, is no failure.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Tells what is going on, on standard error so that standard output holds the report alone.
pub fn progress(line: impl Display) {
    // Work that costs fees must not stop halfway because nobody is listening.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Drawn on standard error, and only if that is a terminal.
pub fn progress_bar(steps: u64) -> indicatif::ProgressBar {
    indicatif::ProgressBar::new(steps)
}
