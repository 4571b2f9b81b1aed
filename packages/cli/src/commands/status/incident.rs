//! Whether the latest incident still stands, which an owner must know before it reopens anything.

use std::fmt;

use anyhow::Result;
use lookout_api::response::Alert;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::terms::row;
use lookout_toolkit::text::printable;
use serde::Serialize;

use super::subscribers::SubscriberState;
use crate::evidence;

#[derive(Serialize)]
pub struct IncidentState {
    /// The id that was last proven, to the protocol or to a guardian.
    latest: Option<String>,
    /// `None` without a `latest`.
    standing: Option<Standing>,
    /// The id that the validator's own evidence proves now.
    current: Option<String>,
    /// Why the validator did not tell.
    error: Option<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Standing {
    Stands,
    Ended,
    Unknown,
}

impl IncidentState {
    pub fn read(
        contract: &Contract,
        alerts: &[Alert],
        subscribers: &[SubscriberState],
        height: u64,
        has_conditions: bool,
    ) -> Self {
        let paid = (alerts.iter()).filter_map(|it| Some((it.height, &it.incident.as_ref()?.id)));
        let reported = subscribers.iter().filter_map(SubscriberState::last_proven);
        // A false guardian could otherwise stay the latest for ever.
        let proven = paid.chain(reported).filter(|(at, _)| *at <= height);
        let latest = proven.max().map(|(_, id)| id.clone());
        let current = current_id(contract, Some(height));
        let standing = match &current {
            Ok(current) if *current == latest => Standing::Stands,
            // A state validator's own evidence is only ever of a freeze.
            Ok(_) if has_conditions => Standing::Unknown,
            Ok(_) => Standing::Ended,
            Err(_) => Standing::Unknown,
        };
        Self {
            standing: latest.is_some().then_some(standing),
            latest,
            error: current.as_ref().err().map(|error| format!("{error:#}")),
            current: current.ok().flatten(),
        }
    }
}

fn current_id(contract: &Contract, at: Option<u64>) -> Result<Option<String>> {
    let evidence = evidence::from_validator(contract, at)?;
    let incident = evidence.map(|evidence| evidence::judge(contract, evidence, at));
    Ok(incident.transpose()?.map(|incident| incident.id))
}

impl fmt::Display for IncidentState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fresh = (self.current.as_ref()).filter(|_| self.current != self.latest);
        if self.latest.is_some() || fresh.is_some() {
            writeln!(f, "\nIncident")?;
        }
        if let Some((id, standing)) = self.latest.as_ref().zip(self.standing) {
            row(f, "latest", printable(id))?;
            let answer = match standing {
                Standing::Stands => "yes",
                Standing::Ended => "no",
                Standing::Unknown => {
                    "unknown, as the validator gives no evidence of its own; for a condition, run `lookout condition eval`"
                }
            };
            row(f, "still stands", answer)?;
        }
        (fresh.iter()).try_for_each(|id| row(f, "provable now", printable(id)))
    }
}
