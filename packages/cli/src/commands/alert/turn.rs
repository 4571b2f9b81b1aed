//! Finding the next window in which a node's evidence would count.

use std::fmt;
use std::num::NonZeroU64;

use anyhow::{Context, Result, anyhow, bail};
use cosmwasm_std::Binary;
use lookout_api::QueryMsg;
use lookout_api::config::Rules;
use lookout_api::response::{CheckAlertResponse, RefusalCode, SlotsResponse};
use lookout_game::{Clock, Round, Window};

use crate::contract::Client;

/// This round's window may be over, and the next round may open too soon after the onset.
const ROUNDS_TRIED: u64 = 3;

pub struct Turn {
    pub round: Round,
    pub window: Window,
    /// The last block when the contract was asked.
    pub seen_at: u64,
}

impl Turn {
    /// The first window for which `check_alert` accepts the evidence, or else the contract's reason.
    pub fn next(client: &Client, evidence: &Binary) -> Result<Self> {
        let (contract, node) = (&client.contract, client.node());
        let seen_at = contract.rpc.height()?;
        let config = &contract.config;
        let clock = Clock {
            start_height: config.start_height,
            period: NonZeroU64::new(config.period_blocks).context("the period is 0 blocks")?,
        };
        let first = clock.round_at(seen_at + 1).unwrap_or(Round(0));
        let mut refusal = format!("{node} is not on duty");
        for ahead in 0..ROUNDS_TRIED {
            let round = first.plus(ahead)?;
            let window = window(client, clock, round, seen_at)?;
            let Some(window) = window.filter(|window| !window.is_over(seen_at + 1)) else {
                continue;
            };
            let check = QueryMsg::CheckAlert {
                node: node.into(),
                evidence: evidence.clone(),
                at_height: Some(window.start.max(seen_at + 1)),
                vrf_proof: client.vrf_proof(round)?,
            };
            match contract.query(check, Some(seen_at))? {
                CheckAlertResponse::Accepted { .. } => {
                    return Ok(Self {
                        round,
                        window,
                        seen_at,
                    });
                }
                CheckAlertResponse::Refused { code, reason } if may_pass(code) => refusal = reason,
                CheckAlertResponse::Refused { reason, .. } => bail!(would_not_count(&reason)),
            }
        }
        Err(would_not_count(&refusal))
    }

    /// Whether a transaction sent now would land in the window.
    pub fn is_due(&self) -> bool {
        self.window.contains(self.seen_at + 1)
    }

    /// Whether the last block was in the window too, as a simulation needs.
    pub fn is_open(&self) -> bool {
        self.window.contains(self.seen_at)
    }

    pub fn last(&self) -> u64 {
        self.window.end - 1
    }
}

impl fmt::Display for Turn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (round, start) = (self.round, self.window.start);
        write!(f, "the window of round {round}, at height {start}")
    }
}

fn window(client: &Client, clock: Clock, round: Round, at: u64) -> Result<Option<Window>> {
    let contract = &client.contract;
    if let Rules::Lockstep(rules) = &contract.config.rules {
        return Ok(Some(clock.opening(round, rules.window_blocks.into())?));
    }
    let query = QueryMsg::Slots {
        round: Some(round.0),
        vrf_proof: client.vrf_proof(round)?,
        node: Some(client.node().into()),
        start_after: None,
        limit: None,
    };
    let SlotsResponse { slots, .. } = contract.query(query, Some(at))?;
    Ok(slots.first().map(|slot| slot.window.into()))
}

/// Whether a later round could answer otherwise.
fn may_pass(code: RefusalCode) -> bool {
    use RefusalCode::{NotOnDuty, TooRecent, WrongTime};
    matches!(code, NotOnDuty | TooRecent | WrongTime)
}

fn would_not_count(reason: &str) -> anyhow::Error {
    anyhow!("the alert would not count, so it was not sent: {reason}")
}
