//! What the harness notes as it goes, and reports are made from.

use cosmwasm_std::Uint128;
use lookout_api::event::Event;
use lookout_guardian::response::Source;

/// Something that the harness saw, and where.
pub(crate) struct Entry {
    pub height: u64,
    pub fact: Fact,
}

pub(crate) enum Fact {
    Protocol(Event),
    RoundOpened { round: u64, members: u32 },
    FeedUpdated,
    FeedStale,
    BreakerTripped,
    BreakerReset,
    RoleGranted,
    Reported,
    GuardianActed { source: Source },
    Borrowed { amount: Uint128 },
    BorrowRefused { reason: String },
}

impl Fact {
    /// Reads an event of the guardian's running an action.
    pub fn guardian_acted(event: &cosmwasm_std::Event) -> Self {
        let is_report =
            (event.attributes.iter()).any(|it| it.key == "source" && it.value == "report");
        let source = match is_report {
            true => Source::Report,
            false => Source::Notice,
        };
        Self::GuardianActed { source }
    }
}
