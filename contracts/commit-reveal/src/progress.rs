//! Which rounds are settled, and who has shown up in the first that is not.
//!
//! Unlike in the other protocols, a round with no transaction has a consequence here: everyone was
//! absent. A run of such rounds counts once, however often it is settled along the way, or a
//! contract that nobody attends would raise the fail-safe without end.

use lookout_game::{Round, Terms};
use lookout_ledger::{Ledger, Prefix, Result, Seat, SeatSet, Table};
use serde::{Deserialize, Serialize};

use crate::CommitReveal;

const PROGRESS: Table<Progress> = Table::new(Prefix::Progress);

#[derive(Default, Serialize, Deserialize)]
struct Progress {
    /// The first round that is not settled.
    round: Round,
    has_commit: bool,
    revealed: SeatSet,
    /// Whether a round without commits has raised the fail-safe since the last commit.
    silence_counted: bool,
}

impl Progress {
    fn load(ledger: &Ledger) -> Result<Self> {
        Ok(PROGRESS.get(ledger.storage, &[])?.unwrap_or_default())
    }

    fn save(&self, ledger: &mut Ledger) -> Result<()> {
        PROGRESS.set(ledger.storage, &[], self)
    }

    /// Settles `self.round`, and moves to the next.
    fn advance(self, protocol: &CommitReveal, ledger: &mut Ledger) -> Result<Self> {
        let absent = ledger.members(self.round).without(&self.revealed);
        let mut silence_counted = self.silence_counted;
        if ledger.unsettled_round().is_some() {
            ledger.slash_silent(Terms::shared)?;
        } else if !absent.is_empty() && !silence_counted {
            silence_counted = !self.has_commit;
            let ended = protocol.reveal_window(ledger, self.round)?.end;
            let payers = if protocol.0.slash_absent {
                absent
            } else {
                SeatSet::default()
            };
            ledger.fail_safe(self.round, ended, payers)?;
        }
        Ok(Self {
            round: self.round.next()?,
            silence_counted,
            ..Self::default()
        })
    }
}

pub fn note_commit(ledger: &mut Ledger) -> Result<()> {
    let progress = Progress::load(ledger)?;
    if progress.has_commit {
        return Ok(());
    }
    Progress {
        has_commit: true,
        silence_counted: false,
        ..progress
    }
    .save(ledger)
}

pub fn note_reveal(ledger: &mut Ledger, seat: Seat) -> Result<()> {
    let mut progress = Progress::load(ledger)?;
    progress.revealed.insert(seat);
    progress.save(ledger)
}

pub fn settle_due(protocol: &CommitReveal, ledger: &mut Ledger) -> Result<()> {
    let now = ledger.now();
    let is_over = protocol.reveal_window(ledger, now)?.is_over(ledger.height);
    let first_open = if is_over { now.next()? } else { now };
    let mut progress = Progress::load(ledger)?;
    if progress.round >= first_open {
        return Ok(());
    }
    // Two rounds are enough, however many are due. No message came after the first, so the rest
    // have no commits, and nobody joined after the second. Either the second counts the run, or it
    // was counted before, or the run has no members at all.
    progress = progress.advance(protocol, ledger)?;
    if progress.round < first_open {
        progress = progress.advance(protocol, ledger)?;
    }
    Progress {
        round: first_open,
        ..progress
    }
    .save(ledger)
}
