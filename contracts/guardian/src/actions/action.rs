//! One action, as the owner gives it.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::CosmosMsg;

/// Messages that succeed or fail together, and apart from other actions. One incident can run an
/// action many times, so it must be safe to repeat.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct Action {
    /// 1 to 64 letters, digits, `-`, `_`, `.` or `:`, unlike any other action's.
    pub name: String,
    /// What the guardian sends, in order. At least one. A target must be a contract other than the
    /// guardian and the protocol, and its message must be JSON. A `custom` message is refused, and
    /// an `any` message is not checked.
    pub msgs: Vec<CosmosMsg>,
    /// Limits the action to incidents whose id starts with this: 1 to 128 printable ASCII
    /// characters, without spaces. `null` runs it for every incident.
    pub id_prefix: Option<String>,
    /// Whether commit-reveal's fail-safe runs it too, whatever `id_prefix` is. One absent node can
    /// cause that, and attested mode's cost of silence relies on it. Defaults to `false`.
    #[serde(default)]
    pub on_fail_safe: bool,
    /// The most gas that it may take from a report or a notice, and at least 20,000. Defaults to
    /// 300,000 for each message, or to an equal share of what a notice has left if that is less.
    pub gas_limit: Option<u64>,
    /// For a target that makes calls of its own and hides their failure: how deep those go, up to
    /// 8. The action fails unless the chain allows that many more levels. Defaults to 0.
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
