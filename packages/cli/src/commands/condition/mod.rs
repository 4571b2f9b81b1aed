//! `lookout condition`: writing and trying conditions, with no deployment and no key.

mod eval;
mod key;
mod keys;
mod replay;
mod sources;

use anyhow::Result;
use clap::builder::RangedU64ValueParser;

use crate::conditions::FIRST_HEIGHT;
use crate::exit::Status;

const TRUE: Status = Status(3);
const UNREADABLE: Status = Status(4);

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

fn provable_height() -> RangedU64ValueParser {
    RangedU64ValueParser::new().range(FIRST_HEIGHT..)
}

/// A condition that holds matters more than one that cannot be read.
fn conclude(is_any_true: bool, is_any_unreadable: bool) -> Result<()> {
    match (is_any_true, is_any_unreadable) {
        (true, _) => Err(TRUE.into()),
        (false, true) => Err(UNREADABLE.into()),
        (false, false) => Ok(()),
    }
}
