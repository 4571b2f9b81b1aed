//! The probe's messages. Anyone may send any of them.

use cosmwasm_std::Binary;
use lookout_api::subscriber::Notice;
use lookout_api::validator::Incident;
use serde::{Deserialize, Serialize};

/// What the probe does with a notice, a report or `react`.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reaction {
    #[default]
    Accept,
    Fail,
    /// Runs until its gas is gone.
    Burn,
    /// Does nothing in a simulation, and burns its gas in a transaction.
    Ambush,
    /// Sends a message on which the chain panics, which fails the whole transaction.
    Abort,
    /// Does nothing in a simulation, and aborts a transaction.
    LateAbort,
}

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct InstantiateMsg {
    #[serde(default)]
    pub reaction: Reaction,
    /// Once evidence is raised, refuses all other, as a validator of today's state would.
    #[serde(default)]
    pub is_strict: bool,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub enum ExecuteMsg {
    LookoutAlert(Notice),
    SetReaction {
        reaction: Reaction,
    },
    /// As a guardian's target: reacts, and counts the times that it accepted.
    React {},
    /// As a false guardian: reacts.
    Report {
        evidence: Binary,
    },
    /// From now on, passes `config`, `status` and `outlook` on to a real guardian. That one never gets
    /// the probe's reports, so they always look due.
    Imitate {
        guardian: String,
    },
    /// Begins an incident in this block, and makes it the answer to the `evidence` query.
    Raise {
        evidence: Binary,
    },
    /// The least gas that any message costs.
    Nothing {},
    /// The cost of slashing with one map entry per node: reads and writes that many.
    Slash {
        nodes: u32,
    },
    /// Calls itself `hops` times, each within the last, and then executes `msg` on `contract`.
    Relay {
        hops: u32,
        contract: String,
        msg: Binary,
    },
    /// Executes `msg` on `contract`, and succeeds even if that fails.
    Shrug {
        contract: String,
        msg: Binary,
    },
    /// Makes a query, so that its gas shows in a receipt.
    Ask {
        contract: String,
        msg: Binary,
    },
}

/// Writes raw entries into the storage of whichever contract is migrated to the probe.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct MigrateMsg {
    pub entries: Vec<(Binary, Binary)>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub enum QueryMsg {
    /// Any evidence is an incident with that text as its id, which began at height 0 unless it is the
    /// one last raised.
    ValidateAlert {
        evidence: Binary,
        proven: Option<Incident>,
    },
    Evidence {},
    /// The last notice that was accepted, or `null`.
    Notice {},
    /// How many times `react` has succeeded.
    Reactions {},
    Config {},
    Status {},
    Outlook {
        incidents: Vec<Incident>,
    },
}
