//! An action as a file has it.

use anyhow::{Context, Error, Result, anyhow};
use lookout_guardian::msg::Action;
use serde::Deserialize;

use crate::plain::{Body, Funds, Message, Messages};
use crate::template::Addresses;

#[derive(Deserialize)]
#[serde(try_from = "ActionTable")]
pub struct WrittenAction {
    /// All but its messages.
    settings: Action,
    msgs: Vec<Message>,
}

/// Repeats the keys of [`Messages`], as the parser cannot refuse unknown keys in a flattened table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ActionTable {
    name: String,
    contract: Option<String>,
    msg: Option<Body>,
    funds: Option<Funds>,
    msgs: Option<Vec<Message>>,
    id_prefix: Option<String>,
    #[serde(default)]
    on_fail_safe: bool,
    gas_limit: Option<u64>,
    #[serde(default)]
    spare_depth: u8,
}

impl TryFrom<ActionTable> for WrittenAction {
    type Error = Error;

    fn try_from(table: ActionTable) -> Result<Self> {
        let messages = Messages {
            contract: table.contract,
            msg: table.msg,
            funds: table.funds,
            msgs: table.msgs,
        };
        let name = table.name;
        let msgs = (messages.into_list()).map_err(|flaw| anyhow!("action {name:?}: {flaw}"))?;
        let mut settings = Action::new(name, vec![]);
        settings.id_prefix = table.id_prefix;
        settings.on_fail_safe = table.on_fail_safe;
        settings.gas_limit = table.gas_limit;
        settings.spare_depth = table.spare_depth;
        Ok(Self { settings, msgs })
    }
}

pub fn encode_all(
    actions: &[WrittenAction],
    addresses: &Addresses,
    prefix: &str,
) -> Result<Vec<Action>> {
    let encode = |written: &WrittenAction| {
        let mut action = written.settings.clone();
        let msgs = written.msgs.iter().map(|msg| msg.encode(addresses, prefix));
        action.msgs = (msgs.collect::<Result<_>>())
            .with_context(|| format!("action {:?} is malformed", action.name))?;
        Ok(action)
    };
    actions.iter().map(encode).collect()
}
