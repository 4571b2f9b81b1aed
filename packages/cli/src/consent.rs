//! Asking before a step that cannot be undone.

use std::fmt::Display;
use std::io::{self, IsTerminal};

use anyhow::{Context, Result, ensure};

use crate::output::progress;

pub struct Consent {
    is_given: bool,
}

impl Consent {
    /// Fails at once if it could never be had.
    pub fn new(is_given: bool) -> Result<Self> {
        ensure!(
            is_given || io::stdin().is_terminal(),
            "nothing was sent, as there is no terminal to ask on; pass --yes to go on"
        );
        Ok(Self { is_given })
    }

    pub fn ask(self, question: impl Display) -> Result<()> {
        if self.is_given {
            return Ok(());
        }
        progress(format_args!("{question} [y/N]"));
        let mut answer = String::new();
        (io::stdin().read_line(&mut answer)).context("cannot read the answer")?;
        let agreed = matches!(answer.trim().to_lowercase().as_str(), "y" | "yes");
        ensure!(agreed, "nothing was sent");
        Ok(())
    }
}
