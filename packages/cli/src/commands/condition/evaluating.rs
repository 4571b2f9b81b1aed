//! What `eval` and `replay` share: the heights that they take, and how they end.

use anyhow::Result;
use clap::builder::RangedU64ValueParser;
use lookout_toolkit::conditions::FIRST_HEIGHT;

use crate::exit::Status;

const TRUE: Status = Status(3);
const UNREADABLE: Status = Status(4);

pub const NO_GATEWAY: &str = "prices are unknown, as no gateway is named; pass --gateway or \
    --api-key-env, or --config with a `redstone` source under [watch.evidence]";

pub fn provable_height() -> RangedU64ValueParser {
    RangedU64ValueParser::new().range(FIRST_HEIGHT..)
}

/// A condition that holds matters more than one that cannot be read.
pub fn conclude(is_any_true: bool, is_any_unreadable: bool) -> Result<()> {
    match (is_any_true, is_any_unreadable) {
        (true, _) => Err(TRUE.into()),
        (false, true) => Err(UNREADABLE.into()),
        (false, false) => Ok(()),
    }
}
