//! `lookout notify`: trying the receivers of the watcher's messages.

use std::fmt;

use anyhow::{Result, ensure};
use lookout_node::watch::{Trial, test_receivers};
use serde::Serialize;

use crate::connection::ConfigFlag;
use crate::output::Output;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Send a test to every receiver in the config file, and fail if one does not accept it
    Test {
        #[command(flatten)]
        config: ConfigFlag,
        #[command(flatten)]
        output: Output,
    },
}

pub fn run(Command::Test { config, output }: Command) -> Result<()> {
    let receivers = test_receivers(&config.settings()?);
    let total = receivers.len();
    ensure!(
        total > 0,
        "the config file names no receiver; add a [[notify]] table"
    );
    let failed = receivers.iter().filter(|it| it.error.is_some()).count();
    output.print(&Report { receivers })?;
    ensure!(failed == 0, "the test failed for {failed} of {total}");
    Ok(())
}

#[derive(Serialize)]
struct Report {
    receivers: Vec<Trial>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for trial in &self.receivers {
            write!(f, "{} ({}): ", trial.name, trial.service)?;
            match &trial.error {
                None => writeln!(f, "accepted")?,
                Some(error) => writeln!(f, "failed: {error}")?,
            }
        }
        Ok(())
    }
}
