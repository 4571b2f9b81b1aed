//! Finding out by simulation what a guardian's actions would do, and their gas.
//!
//! The actions run together and within their limits, as in an incident, which decides whether each
//! works. A chain hides the cause of a caught failure and the gas of a call, so each also runs alone.

use anyhow::{Context, Result, bail};
use lookout_guardian::msg::{Action, ExecuteMsg};
use lookout_guardian::response::{Rehearsal, Rehearsed};
use lookout_node::chain::{Abort, ChainError, Sender};
use serde::Serialize;

use super::deployed::Guardian;
use super::grants::Grant;
use super::margin::{Fit, GOOD_MARGIN, with_margin};
use crate::text::printable;

/// How CosmWasm 2 and 3 say that a contract does not have a message.
const NO_SUCH_MESSAGE: [&str; 2] = ["Error parsing into type", "kind: Serialization"];
const SHORTAGES: [&str; 2] = ["out of gas", "insufficient funds"];
/// What wasmd puts before an error for each call that it passed through.
const CALL_PREFIX: &str = "dispatch: submessages: ";

/// How one action fared.
#[derive(Serialize)]
pub struct Trial {
    pub name: String,
    /// `None` if it works.
    pub error: Option<String>,
    /// A little above its own; `None` if it fails alone, or the endpoint does not tell.
    pub gas_used: Option<u64>,
    pub gas_limit: u64,
    pub suggested_gas_limit: Option<u64>,
    pub fit: Option<Fit>,
    pub calls: u32,
    pub attributes: Vec<String>,
    /// The roles whose lack may be why it fails.
    pub grants: Vec<Grant>,
    /// Whether a target makes calls of its own, for which the action keeps no depth.
    pub needs_spare_depth: bool,
}

/// One trial for each action, in order.
pub fn rehearse(guardian: &Guardian, sender: &mut Sender) -> Result<Vec<Trial>> {
    if guardian.config.actions.is_empty() {
        return Ok(vec![]);
    }
    let mut stage = Stage { guardian, sender };
    let abort = stage.run(None)?;
    let together = Rehearsal::from_error(&abort.log)
        .with_context(|| format!("the rehearsal did not end: {}", abort.cause))?;
    // No action has an empty name, so this stops where an action would begin.
    let baseline = stage.run(Some(""))?.gas_used;
    (guardian.config.actions.iter().zip(together.actions))
        .map(|(action, in_turn)| {
            Ok(stage
                .alone(action, baseline)?
                .judge(guardian, action, in_turn))
        })
        .collect()
}

struct Stage<'a> {
    guardian: &'a Guardian,
    sender: &'a mut Sender,
}

impl Stage<'_> {
    fn run(&mut self, action: Option<&str>) -> Result<Abort> {
        let action = action.map(str::to_owned);
        let msg = (self.guardian).message(&ExecuteMsg::Rehearse { action }, vec![])?;
        match self.sender.dry_run(&[msg])? {
            Some(abort) => Ok(abort),
            None => bail!("the rehearsal was not rolled back, as a guardian's always is"),
        }
    }

    fn alone(&mut self, action: &Action, baseline: Option<u64>) -> Result<Alone> {
        let abort = match self.run(Some(&action.name)) {
            Ok(abort) => abort,
            // Without a limit, a target that never stops uses up all that a simulation has.
            Err(error) => match error.downcast()? {
                ChainError::Refused { log, .. } => return Ok(Alone::Failed(log)),
                error => return Err(error.into()),
            },
        };
        let rehearsal = Rehearsal::from_error(&abort.log);
        let Some(rehearsed) = rehearsal.and_then(|mut all| all.actions.pop()) else {
            return Ok(Alone::Failed(abort.cause));
        };
        let above_baseline = || abort.gas_used?.checked_sub(baseline?);
        let gas_used = rehearsed.gas_used.or_else(above_baseline);
        Ok(Alone::Worked(gas_used, rehearsed))
    }
}

pub fn lacks_message(cause: &str) -> bool {
    NO_SUCH_MESSAGE.iter().any(|words| cause.contains(words))
}

fn may_lack_role(cause: &str) -> bool {
    !lacks_message(cause) && !SHORTAGES.iter().any(|words| cause.contains(words))
}

enum Alone {
    Worked(Option<u64>, Rehearsed),
    Failed(String),
}

impl Alone {
    fn judge(self, guardian: &Guardian, action: &Action, in_turn: Rehearsed) -> Trial {
        let gas_limit = action.gas_limit.unwrap_or(0);
        let error = (in_turn.error.as_deref()).map(|code| self.explain(code, gas_limit));
        let grants = match (&self, &error) {
            (Self::Failed(cause), Some(_)) if may_lack_role(cause) => {
                Grant::all_for(action, &guardian.address, &guardian.protocol.rpc)
            }
            _ => vec![],
        };
        let (gas_used, seen) = match self {
            Self::Worked(gas_used, seen) => (gas_used, seen),
            Self::Failed(_) => (None, in_turn),
        };
        Trial {
            name: printable(&action.name),
            error: error.as_deref().map(printable),
            gas_used,
            gas_limit,
            suggested_gas_limit: gas_used.map(|gas| with_margin(gas, GOOD_MARGIN)),
            fit: gas_used.map(|gas| Fit::of(gas_limit, gas)),
            calls: seen.calls,
            attributes: seen.attributes.iter().map(|it| printable(it)).collect(),
            grants,
            needs_spare_depth: action.spare_depth == 0 && seen.calls as usize > action.msgs.len(),
        }
    }

    /// Why an action failed in its turn, for which the chain gave only `code`.
    fn explain(&self, code: &str, gas_limit: u64) -> String {
        match self {
            Self::Failed(cause) => cause.trim_start_matches(CALL_PREFIX).into(),
            Self::Worked(Some(gas), _) if *gas > gas_limit => {
                format!("it runs out of gas at its limit of {gas_limit} ({code})")
            }
            Self::Worked(..) => format!(
                "it works alone, but not within its gas limit or not after the actions before it \
                 ({code})"
            ),
        }
    }
}
