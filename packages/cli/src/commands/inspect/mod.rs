//! `lookout inspect`: decodes signed evidence, without a chain.

mod attestation;
mod input;
mod report;

pub use self::input::Input;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show the prices in a RedStone report, and who signed each
    Report(report::Args),
    /// Verify an AWS Nitro attestation document, and show what it says
    Attestation(attestation::Args),
}

pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Report(args) => report::run(args),
        Command::Attestation(args) => attestation::run(args),
    }
}
