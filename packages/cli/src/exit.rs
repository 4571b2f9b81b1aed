//! Ending with an exit status that means something.

use std::fmt;

/// For a command that has printed its report, so that no message follows.
#[derive(Clone, Copy, Debug)]
pub struct Status(pub u8);

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "exit status {}", self.0)
    }
}

impl std::error::Error for Status {}
