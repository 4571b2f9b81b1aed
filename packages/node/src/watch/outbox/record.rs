//! Whether each duty was done. The contract is asked, as an endpoint may have no receipt, or refuse every
//! broadcast, or lose the reply to one that lands.

use std::collections::BTreeMap;

use lookout_api::config::Rules;
use lookout_game::{Round, Window};

use super::Action;
use crate::watch::view::View;
use crate::watch::{Link, Result};

#[derive(Default)]
pub(in crate::watch) struct Record {
    /// The duties that are not known to be done, while their windows last.
    owed: BTreeMap<Action, (Round, Window)>,
    /// Those whose last try came to nothing, with its round.
    misses: BTreeMap<Action, Round>,
}

impl Record {
    pub fn is_owing(&self) -> bool {
        !self.owed.is_empty()
    }

    /// Fails until the end of the round after a miss, unless a later try has landed.
    pub fn recent_miss(&self, view: &View<impl Link>) -> Result<(), String> {
        match (self.misses.iter()).find(|(_, round)| round.0 >= view.last_round()) {
            Some((action, round)) => Err(format!(
                "the {} of round {round} failed or did not land; the log says why",
                action.name()
            )),
            None => Ok(()),
        }
    }

    pub(super) fn owe(&mut self, action: Action, round: Round, window: Window) {
        if let Some((earlier, _)) = self.owed.insert(action, (round, window))
            && earlier != round
        {
            self.misses.insert(action, earlier);
        }
    }

    pub(super) fn forget(&mut self, action: Action) {
        self.owed.remove(&action);
    }

    pub(super) fn note_done(&mut self, action: Action) {
        self.forget(action);
        self.misses.remove(&action);
    }

    pub(super) fn note_failure(&mut self, action: Action) {
        if let Some((round, _)) = self.owed.get(&action) {
            self.misses.insert(action, *round);
        }
    }

    /// `None` if the action is no duty that is owed.
    pub(super) fn is_done(
        &self,
        view: &mut View<impl Link>,
        action: Action,
    ) -> Result<Option<bool>> {
        let Some(&(round, window)) = self.owed.get(&action) else {
            return Ok(None);
        };
        // Once the window is over, the contract may no longer tell.
        let view = view.back_at(window.end.saturating_sub(1));
        Ok(Some(match (action, &view.post.config.rules) {
            _ if view.height < window.start => false,
            (Action::Commit, _) => view.commitment(round)?.is_some(),
            (Action::Reveal, _) => view.commitment(round)?.is_some_and(|it| it.revealed),
            // An alert in this slot or an earlier one ends the round.
            (_, Rules::Sequential(_)) => view.round()?.alerted,
            _ => view.has_alerted()?,
        }))
    }

    /// Closes the duties whose windows are over. One that cannot be looked up counts as missed.
    pub(super) fn close_windows(&mut self, view: &mut View<impl Link>) {
        for (action, (_, window)) in self.owed.clone() {
            if !window.is_over(view.next_height()) {
                continue;
            }
            match self.is_done(view, action) {
                Ok(Some(true)) => self.note_done(action),
                _ => self.note_failure(action),
            }
            self.forget(action);
        }
    }
}
