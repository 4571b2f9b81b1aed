//! The sequential protocol: nodes take turns, and the first to alert is paid by those whose turn
//! came before. An alert is one transaction, and a quiet round needs none.
//!
//! The paper steps its order on in each round, which would take a write. Here the order of round r is
//! worked out from r. With the `vrf` order it is no secret from the nodes, past or present, which can time
//! their joins and exits by it. A leak of the key forges no alert, and leaves the cost of silence as it is.

use std::num::NonZeroU64;

use cosmwasm_std::{Binary, HexBinary};
use lookout_api::config::{Order, Params, Rules, SequentialRules};
use lookout_api::response::Phase;
use lookout_api::validator::Incident;
use lookout_api::vrf::{self, Draw};
use lookout_game::{Game, Round, Window, order};
use lookout_ledger::{Error, Ledger, Member, Protocol, Result, Seat, SeatSet, Timetable};
use lookout_vrf::PublicKey;
use serde::{Deserialize, Serialize};

pub mod contract {
    //! The entry points.
    use super::{Sequential, SequentialRules};

    lookout_ledger::entry_points!(Sequential(SequentialRules));
}

#[derive(Serialize, Deserialize)]
pub struct Sequential(pub SequentialRules);

impl Sequential {
    /// The seats of `round`'s members, first slot first.
    fn turns(&self, ledger: &Ledger, round: Round, draw: Option<Draw>) -> Result<Vec<Seat>> {
        let members: Vec<Seat> = ledger.members(round).iter().collect();
        let order = match self.0.order {
            Order::Lexicographic => order::lexicographic(members.len(), round),
            Order::Rotating => order::rotating(members.len(), round),
            Order::Vrf { .. } => draw
                .ok_or_else(|| bad_proof(round, "there is none"))?
                .order(members.len()),
        };
        let seats = order.into_iter().filter_map(|member| members.get(member));
        Ok(seats.copied().collect())
    }

    fn vrf_key(&self) -> Result<Option<PublicKey>> {
        let Order::Vrf { public_key } = &self.0.order else {
            return Ok(None);
        };
        let key = PublicKey::from_bytes(public_key).map_err(|error| Error::BadVrfKey {
            reason: error.to_string(),
        })?;
        Ok(Some(key))
    }

    fn slot(&self, ledger: &Ledger, round: Round, earlier: u32) -> Result<Window> {
        Ok(ledger.clock().slot(round, earlier, self.0.slot_blocks)?)
    }

    /// The seats whose turn came before `member`'s, if it is `member`'s turn.
    fn require_turn(
        &self,
        ledger: &Ledger,
        member: &Member,
        draw: Option<Draw>,
    ) -> Result<SeatSet> {
        let turns = self.turns(ledger, member.round, draw)?.into_iter();
        let earlier: SeatSet = turns.take_while(|seat| *seat != member.seat).collect();
        let window = self.slot(ledger, member.round, earlier.count())?;
        if window.contains(ledger.height) {
            return Ok(earlier);
        }
        Err(Error::OutsideSlot {
            node: member.address.clone(),
            slot: earlier.count().saturating_add(1),
            round: member.round,
            window,
            height: ledger.height,
        })
    }
}

impl Protocol for Sequential {
    const NAME: &'static str = "sequential";
    const CONTRACT: (&'static str, &'static str) =
        ("crates.io:lookout-sequential", env!("CARGO_PKG_VERSION"));

    /// A slot for every seat, taken or not, so that the period does not depend on the roster.
    fn period(&self, params: &Params) -> Result<NonZeroU64> {
        self.vrf_key()?;
        let positive =
            |field, value: u32| NonZeroU64::new(value.into()).ok_or(Error::Zero { field });
        let slots = positive("max_nodes", params.max_nodes)?;
        Ok(slots.saturating_mul(positive("slot_blocks", self.0.slot_blocks)?))
    }

    fn rules(&self) -> Rules {
        Rules::Sequential(self.0.clone())
    }

    fn game(&self) -> Game {
        Game::Sequential
    }

    fn timetable(&self, ledger: &Ledger) -> Result<Timetable> {
        let round = ledger.now();
        let first_empty = self.slot(ledger, round, ledger.members(round).count())?;
        let held = Window {
            start: ledger.clock().start_of(round)?,
            end: first_empty.start,
        };
        Ok(vec![(Phase::Alert, held)])
    }

    /// An alert settles its own round, so nothing is ever due.
    fn settle_due(&self, _: &mut Ledger) -> Result<()> {
        Ok(())
    }

    fn draw(
        &self,
        ledger: &Ledger,
        round: Round,
        proof: Option<HexBinary>,
    ) -> Result<Option<Draw>> {
        let Some(proof) = proof else {
            return Ok(None);
        };
        let key = self.vrf_key()?.ok_or(Error::Unsupported {
            protocol: "this order",
            message: "VRF",
        })?;
        let input = vrf::input(
            &ledger.env.block.chain_id,
            ledger.env.contract.address.as_str(),
            round,
        );
        let output = key
            .verify(&input, &proof)
            .map_err(|error| bad_proof(round, error))?;
        Ok(Some(Draw(output)))
    }

    fn alert(
        &self,
        ledger: &mut Ledger,
        member: Member,
        evidence: Binary,
        draw: Option<Draw>,
    ) -> Result<Incident> {
        let round = member.round;
        if ledger.is_alerted(round)? {
            return Err(Error::RoundEnded { round });
        }
        let earlier = self.require_turn(ledger, &member, draw)?;
        let proof = ledger.judge_once(round, evidence)?;
        let incident = ledger.count_alert(member, proof)?;
        ledger.slash_earlier(earlier)?;
        Ok(incident)
    }

    fn slots(
        &self,
        ledger: &Ledger,
        round: Round,
        draw: Option<Draw>,
    ) -> Result<Vec<(Seat, Window)>> {
        let turns = self.turns(ledger, round, draw)?.into_iter().zip(0u32..);
        turns
            .map(|(seat, earlier)| Ok((seat, self.slot(ledger, round, earlier)?)))
            .collect()
    }
}

fn bad_proof(round: Round, reason: impl ToString) -> Error {
    let reason = reason.to_string();
    Error::BadVrfProof { round, reason }
}
