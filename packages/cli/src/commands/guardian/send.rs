//! `lookout guardian send`: the owner's own messages, sent with the guardian's roles.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use cosmwasm_std::CosmosMsg;
use lookout_guardian::msg::ExecuteMsg;
use lookout_toolkit::guardian::check::Sandbox;
use lookout_toolkit::plain::{Funds, ListOr, Message, Messages};
use lookout_toolkit::template::{OWNER, PROTOCOL};
use lookout_toolkit::terms::count;

use super::session::Scope;

#[derive(clap::Args)]
pub struct Args {
    /// The contract to call
    #[arg(required_unless_present = "file", requires = "msg")]
    target: Option<String>,
    /// The message as plain JSON, such as '{"resume":{}}'
    msg: Option<String>,
    /// TOML or JSON with `contract` and `msg`, or with `msgs`, as in an action
    #[arg(long, value_name = "FILE", conflicts_with = "target")]
    file: Option<PathBuf>,
    /// Coins that this key pays: to the target, or with --file to the guardian for its messages
    #[arg(long, value_name = "COINS")]
    funds: Option<Funds>,
}

pub fn run(args: Args, scope: &Scope) -> Result<()> {
    let (messages, prefix) = (args.messages()?, scope.prefix());
    ensure!(!messages.is_empty(), "there are no messages to send");
    let encode = |protocol: &str, owner: &str| -> Result<Vec<CosmosMsg>> {
        let known = [(PROTOCOL, protocol), (OWNER, owner)];
        (messages.iter().map(|each| each.encode(&known, prefix))).collect()
    };
    let stand_in = Sandbox::new(prefix).stand_in(PROTOCOL);
    encode(&stand_in, &stand_in)?;

    let mut session = scope.open_as_owner()?;
    let protocol = &session.guardian.protocol;
    let msgs = encode(&protocol.address, &protocol.owner()?)?;
    let line = format!("The guardian sent {}.", count(msgs.len() as u64, "message"));
    let funds = args.funds.unwrap_or_default().0;
    let transaction = session.execute(&ExecuteMsg::Send { msgs }, funds, 0)?;
    scope.flags.report(transaction.map(|it| it.telling(line)))
}

impl Args {
    fn messages(&self) -> Result<Vec<Message>> {
        let Some(file) = &self.file else {
            let call = Messages {
                contract: self.target.clone(),
                msg: self.msg.as_deref().map(str::parse).transpose()?,
                funds: self.funds.clone(),
                msgs: None,
            };
            return call.into_list();
        };
        match ListOr::<_, Messages>::read(file)? {
            ListOr::List(list) => Ok(list),
            ListOr::Table(table) => (table.into_list()).with_context(|| file.display().to_string()),
        }
    }
}
