//! Counting a member's alert, and raising a round's.

use lookout_api::event::Event;
use lookout_api::subscriber::{Cause, Notice};
use lookout_api::validator::Incident;
use lookout_game::Round;
use serde::{Deserialize, Serialize};

use crate::ledger::Tally;
use crate::table::{Prefix, Table};
use crate::{Error, Ledger, Member, Proof, Result, Seat, SeatSet};

/// By round. An entry is written once.
pub(crate) const ALERTS: Table<Alert> = Table::new(Prefix::Alerts);

#[derive(Serialize, Deserialize)]
pub(crate) struct Alert {
    pub height: u64,
    /// The round's first incident; `None` for missing reveals.
    pub incident: Option<Incident>,
}

impl Alert {
    pub fn notice(self, round: Round) -> Notice {
        let incident = self.incident;
        let cause = match incident {
            Some(_) => Cause::Proven,
            None => Cause::MissingReveals,
        };
        Notice {
            round: round.0,
            cause,
            incident,
        }
    }
}

impl Ledger<'_> {
    /// The round that has alerts and awaits settlement.
    pub fn unsettled_round(&self) -> Option<Round> {
        self.books.tally.as_ref().map(|tally| tally.round)
    }

    /// Whether `seat` has alerted in the round that awaits settlement.
    pub fn has_alerted(&self, seat: Seat) -> bool {
        (self.books.tally.as_ref()).is_some_and(|tally| tally.alerters.contains(seat))
    }

    pub fn is_alerted(&self, round: Round) -> Result<bool> {
        Ok(self.alert(round)?.is_some())
    }

    /// Adds `member` to its round's alerters. The first of them raises the alert.
    pub fn count_alert(&mut self, mut member: Member, proof: Proof) -> Result<Incident> {
        let (round, incident) = (member.round, proof.incident.clone());
        let waiting = self.spend(round, proof)?;
        self.fix_cutoff(round)?;
        let is_first = self.books.tally.is_none();
        let tally = (self.books.tally).get_or_insert(Tally {
            round,
            alerters: SeatSet::default(),
        });
        if tally.round != round {
            return Err(Error::Corrupt("an earlier round is unsettled"));
        }
        tally.alerters.extend(waiting.iter().chain([member.seat]));
        self.await_reward(&mut member)?;

        self.emit(Event::Proven {
            round: round.0,
            node: member.address,
            incident: incident.id.clone(),
        });
        if is_first {
            self.raise(
                round,
                Alert {
                    height: self.height,
                    incident: Some(incident.clone()),
                },
            )?;
        }
        Ok(incident)
    }

    pub(crate) fn alert(&self, round: Round) -> Result<Option<Alert>> {
        ALERTS.get(self.storage, &round.0.to_be_bytes())
    }

    pub(crate) fn raise(&mut self, round: Round, alert: Alert) -> Result<()> {
        ALERTS.set(self.storage, &round.0.to_be_bytes(), &alert)?;
        let notice = alert.notice(round);
        self.emit(Event::Alerted {
            round: round.0,
            cause: notice.cause,
            incident: notice.incident.as_ref().map(|incident| incident.id.clone()),
        });
        self.notify_all(&notice)
    }
}
