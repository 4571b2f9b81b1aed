//! Which role a target must give a guardian, and how.

use std::fmt;

use cosmwasm_std::{CosmosMsg, WasmMsg};
use lookout_guardian::msg::Action;
use lookout_node::chain::Rpc;
use serde::Serialize;
use serde_json::{Value, json};

use crate::subscribers::cw2_name;
use crate::text::printable;

const DEMO_MARKET: &str = "crates.io:lookout-demo-market";

#[derive(PartialEq, Serialize)]
pub struct Grant {
    target: String,
    to: String,
    /// The role's name, if the message is a known one.
    role: Option<&'static str>,
    /// What the target's owner sends it to grant the role, if that is known.
    msg: Option<Value>,
    /// The name of the message that the role must allow.
    allows: String,
}

impl Grant {
    /// One for each kind of call that `action` makes.
    pub fn all_for(action: &Action, guardian: &str, rpc: &Rpc) -> Vec<Self> {
        let grants = (action.msgs.iter()).filter_map(|msg| Self::for_call(msg, guardian, rpc));
        let mut grants: Vec<_> = grants.collect();
        grants.dedup();
        grants
    }

    fn for_call(msg: &CosmosMsg, guardian: &str, rpc: &Rpc) -> Option<Self> {
        let CosmosMsg::Wasm(WasmMsg::Execute {
            contract_addr, msg, ..
        }) = msg
        else {
            return None;
        };
        let allows = match serde_json::from_slice(msg).ok()? {
            Value::Object(table) => table.keys().next()?.clone(),
            word => word.as_str()?.to_owned(),
        };
        let contract = cw2_name(rpc, contract_addr).ok().flatten();
        let (role, msg) = known_role(&allows, contract.as_deref(), guardian).unzip();
        Some(Self {
            target: printable(contract_addr),
            to: guardian.into(),
            role,
            msg: msg.flatten(),
            allows: printable(&allows),
        })
    }
}

/// The role that may send `message`, and the message that gives it to `to`.
fn known_role(
    message: &str,
    contract: Option<&str>,
    to: &str,
) -> Option<(&'static str, Option<Value>)> {
    let (role, grant) = match (message, contract) {
        // Mars params.
        ("emergency_update", _) => (
            "emergency owner",
            json!({ "update_owner": { "set_emergency_owner": { "emergency_owner": to } } }),
        ),
        // Levana's factory.
        ("shutdown", Some("levana.finance:factory")) => (
            "kill switch",
            json!({ "set_kill_switch": { "kill_switch": to } }),
        ),
        // Osmosis's transmuter.
        ("set_active_status", _) => (
            "moderator",
            json!({ "assign_moderator": { "address": to } }),
        ),
        // DAO DAO. The guardian must then accept, with `accept_admin_nomination`.
        ("execute_admin_msgs", _) => ("admin", json!({ "nominate_admin": { "admin": to } })),
        // Axelar's router.
        ("disable_routing", _) => return Some(("admin", None)),
        ("pause", Some(DEMO_MARKET)) => ("pauser", json!({ "set_pauser": { "address": to } })),
        _ => return None,
    };
    Some((role, Some(grant)))
}

impl fmt::Display for Grant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} must still grant ", self.target)?;
        match self.role {
            Some(role) => write!(f, "its {role} role"),
            None => write!(f, "the role that may send `{}`", self.allows),
        }?;
        write!(f, " to {}, unless it has", self.to)?;
        match &self.msg {
            Some(msg) => write!(f, ". Its owner does that by sending it {msg}"),
            None => write!(f, "."),
        }
    }
}
