//! `lookout send`: coins from the key to an address, such as fees for a hot key.

use anyhow::{Result, ensure};
use lookout_node::chain::{Msg, Rpc};
use lookout_node::config::ChainConfig;
use lookout_node::units::Units;

use crate::address;
use crate::amount::{AmountArg, TypedAmount};
use crate::contract::lookout_name;
use crate::sending::SendFlags;

#[derive(clap::Args)]
pub struct Args {
    /// Who receives them
    address: String,
    #[command(flatten)]
    amount: AmountArg,
    #[command(flatten)]
    flags: SendFlags,
}

pub fn run(args: Args) -> Result<()> {
    let (to, flags, amount) = (args.address, args.flags, args.amount.typed()?);
    let profile = flags.connection.profile()?;
    let chain = &profile.chain;
    address::check("the recipient", &to, &chain.prefix)?;
    let mut sender = flags.sending.sender(chain, profile.key.as_ref(), None)?;
    require_no_trap(sender.rpc(), &to)?;
    let units = units_of(&amount, sender.rpc(), chain)?;
    let shown = units.show(amount.base_units(&units)?);
    let send = Msg::Send {
        to: to.clone(),
        amount: vec![amount.coin(&units, chain)?],
    };
    let transaction = flags.sending.send(&mut sender, &[send])?;
    let line = format!("{} sent {shown} to {to}.", sender.address());
    flags.report(transaction.map(|it| it.of(&to).telling(line)))
}

/// The coin that the amount's unit names. With no unit, or an unknown one, it is that of the fees.
fn units_of(amount: &TypedAmount, rpc: &Rpc, chain: &ChainConfig) -> Result<Units> {
    let of_fees = rpc.fee_units();
    let known = [chain.display_units(), std::slice::from_ref(&of_fees)].concat();
    if let Some(named) = known
        .into_iter()
        .find(|units| amount.is_in_display_units(units))
    {
        return Ok(named);
    }
    match amount.unit() {
        // The chain refuses to look up a name that is too short for a denomination.
        Some(denom) if denom.len() > 2 && rpc.supply(denom)? > 0 => Ok(rpc.units(denom)),
        _ => Ok(of_fees),
    }
}

/// Of Lookout's contracts, only a guardian can spend coins that came with no message.
fn require_no_trap(rpc: &Rpc, address: &str) -> Result<()> {
    if !rpc.is_contract(address)? {
        return Ok(());
    }
    let version = rpc.contract_version(address)?;
    let name = version.as_ref().and_then(|it| lookout_name(&it.contract));
    ensure!(
        name.is_none_or(|name| name == "guardian"),
        "nothing was sent, as {address} is a Lookout contract that could never pay these coins \
         out; use `lookout fund`, `lookout stake` or `lookout payroll fund`"
    );
    Ok(())
}
