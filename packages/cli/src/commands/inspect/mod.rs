//! `lookout inspect`: decodes signed evidence, without a chain.

mod input;
mod report;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show the prices in a RedStone report, and who signed each
    Report(report::Args),
}

pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Report(args) => report::run(args),
    }
}
