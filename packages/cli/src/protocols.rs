//! The protocols by their names on the command line.

use std::fmt;

use clap::ValueEnum;
use lookout_api::assessment::Basis;
use lookout_api::config::{Order, Payout};
use lookout_game::Game;
use lookout_sim::Protocol;
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Name {
    Lockstep,
    Burned,
    Sequential,
    CommitReveal,
    Tee,
}

impl Name {
    pub const ALL: [Self; 5] = [
        Self::Lockstep,
        Self::Burned,
        Self::Sequential,
        Self::CommitReveal,
        Self::Tee,
    ];

    /// For `tee`, on real hardware.
    pub fn game(self) -> Game {
        match self {
            Self::Lockstep | Self::Tee => Game::Simultaneous,
            Self::Burned => Game::Burned,
            Self::Sequential => Game::Sequential,
            Self::CommitReveal => Game::EarlyReveal,
        }
    }

    /// What the figure of [`Self::game`] rests on. For `lockstep`, with a window of one block.
    pub fn basis(self) -> Basis {
        Basis::at_best(self.game(), self == Self::Tee)
    }

    /// With the default of each option.
    pub fn protocol(self) -> Protocol {
        match self {
            Self::Lockstep => Protocol::Lockstep {
                payout: Payout::Share,
            },
            Self::Burned => Protocol::Lockstep {
                payout: Payout::Burn,
            },
            Self::Sequential => Protocol::Sequential {
                order: Order::Lexicographic,
            },
            Self::CommitReveal => Protocol::CommitReveal {
                slash_absent: false,
            },
            Self::Tee => Protocol::Tee {
                slash_absent: false,
            },
        }
    }

    pub fn as_str(self) -> &'static str {
        self.protocol().name()
    }
}

/// Writes what the figures of `plan` and `sweep` rest on.
pub fn write_caveats(f: &mut fmt::Formatter<'_>) -> fmt::Result {
    writeln!(
        f,
        "\n  A cost is for one incident, however many rounds it lasts. Lockstep's is for a window of \
         one block; with a wider one it is \"at most\"."
    )?;
    for name in Name::ALL {
        writeln!(f, "  {}: {}", name.as_str(), name.basis().caveats.join(" "))?;
    }
    Ok(())
}
