//! New actions as one transaction, for an owner whose key is not at hand.

use anyhow::Result;
use lookout_guardian::msg::{Action, ExecuteMsg};
use lookout_node::chain::Msg;
use lookout_toolkit::guardian::check::Sandbox;
use lookout_toolkit::text::printable;

use super::session::{Scope, Session};
use crate::output::{progress, warn};

/// Sets `actions`, and the guardian's limit as a subscriber to `gas_limit` or else to their need.
pub fn run(
    scope: &Scope,
    mut session: Session,
    actions: Vec<Action>,
    gas_limit: Option<u64>,
) -> Result<()> {
    let guardian = &session.guardian;
    let need = match actions.is_empty() {
        true => None,
        false => Some(Sandbox::new(scope.prefix()).need(&guardian.protocol.address, &actions)?),
    };
    let mut msgs = vec![guardian.message(&ExecuteMsg::SetActions { actions }, vec![])?];
    if let Some(gas_limit) = gas_limit.or(need) {
        msgs.extend(resubscription(&session, gas_limit)?);
    }
    progress("Once this has landed, check it with `lookout guardian rehearse`.");
    let transaction = scope.flags.sending.send(&mut session.sender, &msgs)?;
    let own = transaction.map(|it| it.of(&session.guardian.address));
    (scope.flags).report(own.map(|it| it.telling("The actions are replaced.")))
}

/// A guardian that the protocol's owner has left out stays out.
fn resubscription(session: &Session, gas_limit: u64) -> Result<Option<Msg>> {
    let (protocol, address) = (&session.guardian.protocol, session.guardian.address.clone());
    if (session.guardian.subscriber_gas_limit()?).is_none_or(|limit| limit == gas_limit) {
        return Ok(None);
    }
    let owner = protocol.owner()?;
    if owner != session.sender.address() {
        warn(format_args!(
            "the protocol's owner {} must then run `lookout owner add-subscriber {address} \
             --gas-limit {gas_limit}`",
            printable(&owner)
        ));
        return Ok(None);
    }
    let add = lookout_api::ExecuteMsg::AddSubscriber { address, gas_limit };
    Ok(Some(Msg::execute(&protocol.address, &add, vec![])?))
}
