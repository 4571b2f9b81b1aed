//! Whether a guardian is ready for an incident, and what to do if not.

use std::fmt;

use lookout_api::response::OwnershipResponse;
use serde::Serialize;

use super::margin::Fit;
use super::rehearsal::Trial;
use crate::table::Align::{Left, Right};
use crate::table::Table;
use crate::terms::{count, row};
use crate::text::printable;

const SET_GAS: &str = "`lookout guardian rehearse --set-gas`";

#[derive(Serialize)]
pub struct Review {
    pub guardian: String,
    pub ownership: OwnershipResponse,
    pub actions: Vec<Trial>,
    /// What a notice may take.
    pub needed_gas: u64,
    /// `None` if it is not a subscriber.
    pub subscriber_gas_limit: Option<u64>,
    pub warnings: Vec<String>,
    pub transactions: Vec<String>,
}

impl Review {
    /// The name of each action that fails, and why.
    pub fn failing(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.actions.iter()).filter_map(|it| Some((it.name.as_str(), it.error.as_deref()?)))
    }

    fn table(&self) -> Table<5> {
        let columns = [
            ("action", Left),
            ("rehearsal", Left),
            ("gas", Right),
            ("limit", Right),
            ("events", Left),
        ];
        let cells = |trial: &Trial| {
            [
                trial.name.clone(),
                trial.error.as_ref().map_or("works", |_| "fails").into(),
                trial.gas_used.map_or("?".into(), |gas| gas.to_string()),
                trial.gas_limit.to_string(),
                trial.attributes.join(" "),
            ]
        };
        Table::new(columns, self.actions.iter().map(cells))
    }
}

/// What is amiss in an action, short of its failing.
pub fn warnings_of(trial: &Trial) -> impl Iterator<Item = String> {
    let (name, limit) = (&trial.name, trial.gas_limit);
    let misfit = match trial.fit {
        Some(Fit::TooLow) => Some("too low"),
        Some(Fit::TooHigh) => Some("needlessly high"),
        Some(Fit::Good) | None => None,
    };
    let gas = misfit.zip(trial.suggested_gas_limit).map(|(misfit, good)| {
        format!("the gas limit of {name}, {limit}, is {misfit}; {SET_GAS} makes it {good}.")
    });
    let depth = trial.needs_spare_depth.then(|| {
        format!(
            "{name} makes {}, more than it has messages. If its target hides the failure of a call, \
             a reporter at the chain's depth limit can have it count as done; {SET_GAS} gives it \
             a spare_depth.",
            count(trial.calls, "call")
        )
    });
    let unmeasured = (trial.error.is_none() && trial.gas_used.is_none()).then(|| {
        format!(
            "the gas of {name} is unknown, so its limit is neither judged nor set: either it works \
             only after other actions, or the endpoint has its gRPC and REST servers off."
        )
    });
    gas.into_iter().chain(unmeasured).chain(depth)
}

impl fmt::Display for Review {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Guardian {}", self.guardian)?;
        row(f, "owner", printable(self.ownership.owner.as_str()))?;
        let limit = self.subscriber_gas_limit;
        let limit = limit.map_or("not subscribed".into(), |limit| format!("{limit} gas"));
        let need = self.needed_gas;
        row(f, "notices", format_args!("{limit}; it needs {need}"))?;
        (self.transactions.iter()).try_for_each(|hash| row(f, "transaction", hash))?;
        match self.actions.is_empty() {
            true => Ok(()),
            false => write!(f, "\n{}", self.table()),
        }?;
        for trial in &self.actions {
            if let Some(error) = &trial.error {
                writeln!(f, "\n{} fails: {error}", trial.name)?;
            }
            (trial.grants.iter()).try_for_each(|grant| writeln!(f, "  {grant}"))?;
        }
        if self.actions.iter().any(|trial| !trial.grants.is_empty()) {
            writeln!(f, "\nOnce the roles are granted, run {SET_GAS}.")?;
        }
        if let Some(heir) = &self.ownership.proposed {
            let heir = printable(heir.as_str());
            writeln!(
                f,
                "\n{heir} becomes the guardian's owner once it runs `lookout guardian accept`."
            )?;
        }
        (self.warnings.iter()).try_for_each(|warning| writeln!(f, "\nwarning: {warning}"))
    }
}
