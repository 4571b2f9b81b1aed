//! Queries about past alerts.

use cosmwasm_std::{Int256, Order};
use lookout_api::response::{self, AlertsResponse, Payoff, PayoffsResponse};
use lookout_game::Round;

use crate::alerts::{ALERTS, Alert};
use crate::settlement::Settlement;
use crate::{Error, Ledger, Result, SeatSet};

pub fn alerts(ledger: &Ledger, start_before: Option<u64>, size: usize) -> Result<AlertsResponse> {
    let end = start_before.map(u64::to_be_bytes);
    let end = end.as_ref().map(|key| key.as_slice());
    let alerts = ALERTS
        .range(ledger.storage, &[], end, Order::Descending)
        .take(size)
        .map(|entry| {
            let (key, alert) = entry?;
            let round = key
                .try_into()
                .map_err(|_| Error::Corrupt("a key is not a round"))?;
            describe(ledger, Round(u64::from_be_bytes(round)), alert)
        });
    Ok(AlertsResponse {
        alerts: alerts.collect::<Result<_>>()?,
    })
}

pub fn payoffs(
    ledger: &Ledger,
    round: Round,
    start_after: Option<u32>,
    size: usize,
) -> Result<PayoffsResponse> {
    let Some(Settlement {
        alerters,
        payers,
        split,
        ..
    }) = ledger.settlement(round)?
    else {
        return Ok(PayoffsResponse { payoffs: vec![] });
    };
    let reward = Int256::from(split.reward_each);
    let penalty = Int256::zero().saturating_sub(ledger.config.params.penalty.into());
    let seats: SeatSet = alerters.iter().chain(payers.iter()).collect();
    let page = seats
        .iter()
        .filter(|seat| start_after < Some(seat.number()))
        .take(size);
    let payoffs = page.map(|seat| {
        Ok(Payoff {
            seat: seat.number(),
            node: ledger.holder(seat, round)?,
            amount: if alerters.contains(seat) {
                reward
            } else {
                penalty
            },
        })
    });
    Ok(PayoffsResponse {
        payoffs: payoffs.collect::<Result<_>>()?,
    })
}

fn describe(ledger: &Ledger, round: Round, alert: Alert) -> Result<response::Alert> {
    let height = alert.height;
    let notice = alert.notice(round);
    Ok(response::Alert {
        round: round.0,
        height,
        cause: notice.cause,
        incident: notice.incident,
        settlement: ledger.settlement(round)?.map(summarize),
    })
}

fn summarize(
    Settlement {
        members,
        alerters,
        payers,
        split,
    }: Settlement,
) -> response::Settlement {
    response::Settlement {
        members,
        alerters: alerters.count(),
        payers: payers.count(),
        slashed: split.slashed.into(),
        bounty: split.bounty.into(),
        reward_each: split.reward_each.into(),
        burned: split.burned.into(),
        to_pool: split.to_pool.into(),
    }
}
