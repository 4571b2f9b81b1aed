//! `lookout send`: coins from the key to an address, such as fees for a hot key.

use anyhow::{Result, bail, ensure};
use lookout_node::chain::{Msg, Rpc};
use lookout_node::config::ChainConfig;
use lookout_node::units::Units;
use lookout_toolkit::address;
use lookout_toolkit::amount::TypedAmount;
use lookout_toolkit::identity::lookout_name;

use crate::amount::AmountArg;
use crate::output::Stderr;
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
        amount: vec![amount.coin(&units, chain, &Stderr)?],
    };
    let transaction = flags.sending.send(&mut sender, &[send])?;
    let line = format!("{} sent {shown} to {to}.", sender.address());
    flags.report(transaction.map(|it| it.of(&to).telling(line)))
}

/// The coin that the amount's unit names. With no unit, or an unknown one, it is that of the fees.
fn units_of(amount: &TypedAmount, rpc: &Rpc, chain: &ChainConfig) -> Result<Units> {
    let of_fees = rpc.fee_units();
    let known = [chain.display_units(), std::slice::from_ref(&of_fees)].concat();
    if let Some(named) = named_by(amount, known)? {
        return Ok(named);
    }
    match amount.unit() {
        // The chain refuses to look up a name that is too short for a denomination.
        Some(denom) if denom.len() > 2 && rpc.supply(denom)? > 0 => Ok(rpc.units(denom)),
        _ => Ok(of_fees),
    }
}

/// A denomination comes before a symbol, which two coins may share.
fn named_by(amount: &TypedAmount, mut known: Vec<Units>) -> Result<Option<Units>> {
    if let Some(exact) = known.iter().find(|it| amount.unit() == Some(it.denom())) {
        return Ok(Some(exact.clone()));
    }
    known.retain(|units| amount.is_in_display_units(units));
    if let Some(other) = known.iter().find(|it| it.denom() != known[0].denom()) {
        let (first, other) = (known[0].denom(), other.denom());
        bail!("{amount} could be of {first} or of {other}; give it in base units of one");
    }
    Ok(known.into_iter().next())
}

/// Of Lookout's contracts, only a guardian can spend whatever coins come with no message.
fn require_no_trap(rpc: &Rpc, address: &str) -> Result<()> {
    if !rpc.is_contract(address)? {
        return Ok(());
    }
    let version = rpc.contract_version(address)?;
    let name = version.as_ref().and_then(|it| lookout_name(&it.contract));
    ensure!(
        name.is_none_or(|name| name == "guardian"),
        "nothing was sent, as {address} is a Lookout contract in which coins that come with no \
         message can be lost; use `lookout fund`, `lookout stake` or `lookout payroll fund`"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use lookout_node::units::Units;

    use super::named_by;

    #[test]
    fn a_symbol_neither_captures_a_denomination_nor_picks_one_of_two_coins() {
        let coins = [
            ("ibc/A", "USDC"),
            ("ibc/B", "USDC"),
            ("gold", "INJ"),
            ("inj", "IN"),
        ];
        let known = coins.map(|(denom, symbol)| Units::new(denom, symbol, 6).unwrap());
        let named = |text: &str| named_by(&text.parse().unwrap(), known.to_vec());
        assert_eq!(named("5inj").unwrap().unwrap().denom(), "inj");
        assert_eq!(named("5INJ").unwrap().unwrap().denom(), "gold");
        let error = named("5USDC").unwrap_err().to_string();
        assert!(error.contains("of ibc/A or of ibc/B"), "{error}");
    }
}
