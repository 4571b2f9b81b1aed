//! The one way in which commands print a report.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};
use lookout_toolkit::Progress;
use lookout_toolkit::text::steers;
use serde::Serialize;

#[derive(clap::Args)]
pub struct Output {
    /// Print JSON, with amounts as strings
    #[arg(long)]
    json: bool,
}

impl Output {
    pub fn print(&self, report: &(impl Serialize + Display)) -> Result<()> {
        match self.json {
            true => print_json(report),
            false => print(report.to_string().as_bytes()),
        }
    }
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    print((escape(&serde_json::to_string_pretty(value)?) + "\n").as_bytes())
}

/// JSON allows some such characters in a string as they are, and means the same by their escapes.
fn escape(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        match c != '\n' && steers(c) {
            true => escaped += &format!("\\u{:04x}", u32::from(c)),
            false => escaped.push(c),
        }
    }
    escaped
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

pub fn warn(warning: impl Display) {
    progress(format_args!("warning: {warning}"));
}

/// Passes on what a library tells while it works.
pub struct Stderr;

impl Progress for Stderr {
    fn tell(&self, text: &str) {
        progress(text);
    }

    fn warn(&self, warning: &str) {
        warn(warning);
    }
}

/// Drawn on standard error, and only if that is a terminal.
pub fn progress_bar(steps: u64) -> indicatif::ProgressBar {
    indicatif::ProgressBar::new(steps)
}
