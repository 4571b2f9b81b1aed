//! `lookout condition`: writing and trying conditions, with no deployment and no key.

mod eval;
mod evaluating;
mod key;
mod keys;
mod replay;
mod sources;

use anyhow::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// List a contract's raw keys and values, each with the line that reads it
    Keys(keys::Args),
    /// Evaluate a file's conditions in one block; exits with 3 if one is true, or 4 if one cannot be read
    Eval(eval::Args),
    /// Find the past blocks in which a file's conditions held; exits as `eval` does
    Replay(replay::Args),
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Keys(args) => keys::run(&args),
        Command::Eval(args) => eval::run(&args),
        Command::Replay(args) => replay::run(&args),
    }
}
