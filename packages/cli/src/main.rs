//! The `lookout` command.

mod address;
mod amount;
mod commands;
mod conditions;
mod connection;
mod consent;
mod contract;
mod evidence;
mod exit;
mod guardian;
mod input;
mod outcome;
mod output;
mod payroll;
mod plain;
mod protocols;
mod sending;
mod subscribers;
mod table;
mod template;
mod terms;
mod transaction;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

/// Bribery-resistant alerting for CosmWasm chains
#[derive(Parser)]
#[command(name = "lookout", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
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
