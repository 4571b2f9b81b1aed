//! Queries about the current round and those to come.

use cosmwasm_std::{Binary, HexBinary};
use lookout_api::assessment::{Assessment, Basis};
use lookout_api::response::{
    CheckAlertResponse, Phase, PhaseWindow, Resistance, ResistanceResponse, RoundResponse, Slot,
    SlotsResponse,
};
use lookout_game::Round;

use crate::{Error, Ledger, Protocol, Result, SeatSet};

pub fn current(protocol: &impl Protocol, ledger: &Ledger) -> Result<RoundResponse> {
    let round = ledger.now();
    let timetable = protocol.timetable(ledger)?;
    Ok(RoundResponse {
        height: ledger.height,
        round: round.0,
        span: ledger.clock().span(round)?.into(),
        phase: ledger.phase(&timetable)?,
        windows: (timetable.into_iter())
            .map(|(phase, window)| PhaseWindow {
                phase,
                window: window.into(),
            })
            .collect(),
        members: ledger.members(round).count(),
        alerted: ledger.is_alerted(round)?,
    })
}

pub fn resistance(protocol: &impl Protocol, ledger: &Ledger) -> Result<Assessment> {
    let round = match ledger.phase(&protocol.timetable(ledger)?)? {
        Phase::Closed => ledger.now().next()?,
        Phase::Pending | Phase::Alert | Phase::Commit | Phase::Reveal => ledger.now(),
    };
    let (game, terms) = (protocol.game_on_chain(ledger), ledger.terms()?);
    let price = |seats: SeatSet| -> Result<Resistance> {
        let nodes = seats.count();
        Ok(Resistance {
            nodes,
            cost_of_silence: game.cost_of_silence(terms, nodes)?.into(),
        })
    };
    let basis = Basis::of(game, &protocol.rules());
    let figures = ResistanceResponse {
        now: price(ledger.members(round))?,
        after_exits: price(ledger.roster.staying())?,
        bounty: terms.bounty.into(),
        at_most: basis.at_most,
    };
    Ok(Assessment::new(figures, basis))
}

pub fn check_alert(
    protocol: &impl Protocol,
    ledger: &mut Ledger,
    node: &str,
    evidence: Binary,
    vrf_proof: Option<HexBinary>,
) -> Result<CheckAlertResponse> {
    let member = ledger.member(&ledger.address("node", node)?, None);
    let incident = member.and_then(|member| {
        let draw = protocol.draw(ledger, member.round, vrf_proof)?;
        protocol.check_alert(ledger, member, evidence, draw)
    });
    match incident {
        Ok(incident) => Ok(CheckAlertResponse::Accepted {
            round: ledger.now().0,
            incident,
        }),
        Err(error) => match error.refusal_code() {
            Some(code) => Ok(CheckAlertResponse::Refused {
                code,
                reason: error.to_string(),
            }),
            None => Err(error),
        },
    }
}

pub fn slots(
    protocol: &impl Protocol,
    ledger: &Ledger,
    round: Round,
    vrf_proof: Option<HexBinary>,
    node: Option<String>,
    start_after: Option<u32>,
    size: usize,
) -> Result<SlotsResponse> {
    if round < ledger.now() {
        return Err(Error::WrongRound {
            round,
            current: ledger.now(),
        });
    }
    let node = node.map(|node| ledger.address("node", &node)).transpose()?;
    let seat_of_node = node.as_ref().map(|node| ledger.seat_of(node)).transpose()?;
    let draw = protocol.draw(ledger, round, vrf_proof)?;
    let slots = (protocol.slots(ledger, round, draw)?.into_iter().zip(1u32..))
        .filter(|((seat, _), slot)| {
            start_after < Some(*slot) && seat_of_node.is_none_or(|wanted| wanted == Some(*seat))
        })
        .take(size)
        .map(|((seat, window), slot)| {
            Ok(Slot {
                slot,
                seat: seat.number(),
                node: ledger.holder(seat, round)?,
                window: window.into(),
            })
        });
    Ok(SlotsResponse {
        round: round.0,
        slots: slots.collect::<Result<_>>()?,
    })
}
