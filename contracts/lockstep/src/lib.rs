//! The lockstep protocol: every node may alert in the same short window, and when it is over those
//! who did not pay those who did. A quiet round needs no transaction.
//!
//! The paper's alert is a hash, in a window of one block. Here it carries its evidence, so that it is
//! checked at once, and the window may be wider, as real inclusion times vary. Nodes can then wait and
//! see, which is not the paper's game, and the cost of silence tends towards linear in n.

use std::num::NonZeroU64;

use cosmwasm_std::Binary;
use lookout_api::config::{LockstepRules, Params, Payout, Rules};
use lookout_api::response::Phase;
use lookout_api::validator::Incident;
use lookout_api::vrf::Draw;
use lookout_game::{Game, Round, Terms, Window};
use lookout_ledger::{Error, Ledger, Member, Protocol, Result, Timetable, require_range};
use serde::{Deserialize, Serialize};

pub mod contract {
    //! The entry points.
    use super::{Lockstep, LockstepRules};

    lookout_ledger::entry_points!(Lockstep(LockstepRules));
}

#[derive(Serialize, Deserialize)]
pub struct Lockstep(pub LockstepRules);

impl Lockstep {
    fn window(&self, ledger: &Ledger, round: Round) -> Result<Window> {
        Ok(ledger.clock().opening(round, self.0.window_blocks.into())?)
    }
}

impl Protocol for Lockstep {
    const NAME: &'static str = "lockstep";
    const CONTRACT: (&'static str, &'static str) =
        ("crates.io:lookout-lockstep", env!("CARGO_PKG_VERSION"));

    fn period(&self, _: &Params) -> Result<NonZeroU64> {
        let period = NonZeroU64::new(self.0.period_blocks.into());
        let period = period.ok_or(Error::Zero {
            field: "period_blocks",
        })?;
        require_range("window_blocks", self.0.window_blocks, 1, period.get())?;
        Ok(period)
    }

    fn rules(&self) -> Rules {
        Rules::Lockstep(self.0.clone())
    }

    fn game(&self) -> Game {
        match self.0.payout {
            Payout::Share => Game::Simultaneous,
            Payout::Burn => Game::Burned,
        }
    }

    fn timetable(&self, ledger: &Ledger) -> Result<Timetable> {
        Ok(vec![(Phase::Alert, self.window(ledger, ledger.now())?)])
    }

    fn settle_due(&self, ledger: &mut Ledger) -> Result<()> {
        if let Some(round) = ledger.unsettled_round()
            && self.window(ledger, round)?.is_over(ledger.height)
        {
            ledger.slash_silent(match self.0.payout {
                Payout::Share => Terms::shared,
                Payout::Burn => Terms::burned,
            })?;
        }
        Ok(())
    }

    fn alert(
        &self,
        ledger: &mut Ledger,
        member: Member,
        evidence: Binary,
        _: Option<Draw>,
    ) -> Result<Incident> {
        let round = member.round;
        ledger.require_within("alert", round, self.window(ledger, round)?)?;
        if ledger.has_alerted(member.seat) {
            return Err(member.repeat("alerted"));
        }
        let proof = ledger.judge(round, evidence)?;
        ledger.count_alert(member, proof)
    }
}
