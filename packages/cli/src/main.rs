//! The `lookout` command.

mod amount;
mod client;
mod commands;
mod connection;
mod consent;
mod deploying;
mod evidence;
mod exit;
mod help;
mod joining;
mod outcome;
mod output;
mod payroll;
mod protocols;
mod sending;
mod subscribers;
mod transaction;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use crate::commands::Cli;

fn main() -> ExitCode {
    let matches = help::attach(Cli::command()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            if let Some(exit::Status(status)) = error.downcast_ref() {
                return ExitCode::from(*status);
            }
            // With standard error closed too, the exit status is all that is left to tell.
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
