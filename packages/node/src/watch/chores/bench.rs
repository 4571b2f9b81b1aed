//! What a chore works with.

use super::timing::{Opening, Readiness};
use super::unpaid::{Errand, Unpaid};
use crate::watch::monitor::Standing;
use crate::watch::outbox::Outbox;
use crate::watch::view::View;
use crate::watch::{Link, Result};

pub struct Bench<'a> {
    pub outbox: &'a mut Outbox,
    pub unpaid: &'a mut Unpaid,
    pub standing: &'a Standing,
}

impl Bench<'_> {
    /// `None` if the next block is kept free, or is another node's turn. Ask before simulating an
    /// errand, as its subscribers can make that slow.
    pub fn turn(&self, view: &View<impl Link>) -> Result<Option<Opening>> {
        match Opening::find(view, self.outbox, self.standing, Readiness::MayOwe)? {
            Some(opening) if opening.is_sole_turn(view) => opening.while_simulated(view),
            _ => Ok(None),
        }
    }

    /// Says whether it was sent. If not, a later block may do.
    pub fn send_unpaid(
        &mut self,
        view: &mut View<impl Link>,
        opening: &Opening,
        errand: Errand,
    ) -> Result<bool> {
        let (action, gas_limit) = (errand.action, errand.gas_limit);
        if !self.unpaid.affords(&errand) || !self.standing.can_spare(view.link.fee(gas_limit)) {
            return Ok(false);
        }
        let letter = errand.letter;
        (self.outbox).submit(view, action, &letter, gas_limit, opening.last_height)?;
        self.unpaid.charge(action, gas_limit);
        Ok(true)
    }
}
