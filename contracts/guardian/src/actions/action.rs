//! One action, as the owner gives it.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::CosmosMsg;

/// Messages that succeed or fail together, and apart from other actions.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct Action {
    /// 1 to 64 letters, digits, `-`, `_`, `.` or `:`, unlike any other action's.
    pub name: String,
    /// What the guardian sends, in order. At least one.
    pub msgs: Vec<CosmosMsg>,
    /// Limits the action to incidents whose id starts with this.
    pub id_prefix: Option<String>,
    /// Whether commit-reveal's fail-safe runs it too, whatever `id_prefix` is.
    #[serde(default)]
    pub on_fail_safe: bool,
    /// The most gas that it may take from a report or a notice. Defaults to 300,000 for each message,
    /// or to an equal share of what a notice has left if that is less.
    pub gas_limit: Option<u64>,
    /// For a target that makes calls of its own and hides their failure: how deep those go, up to 8.
    /// The action fails unless the chain allows that many more levels.
    #[serde(default)]
    pub spare_depth: u8,
}

impl Action {
    /// For every proven incident, with the default gas limit.
    pub fn new(name: impl Into<String>, msgs: Vec<CosmosMsg>) -> Self {
        Self {
            name: name.into(),
            msgs,
            id_prefix: None,
            on_fail_safe: false,
            gas_limit: None,
            spare_depth: 0,
        }
    }
}
