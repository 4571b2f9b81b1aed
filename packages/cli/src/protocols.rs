//! The protocols by their names on the command line.

use clap::ValueEnum;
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
