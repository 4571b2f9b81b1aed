//! Finding the display units that the file gives. Later commands trust them, so a wrong exponent would
//! multiply every amount that is typed.

use anyhow::{Context, Result, bail, ensure};
use lookout_node::units::Units;
use lookout_toolkit::text::printable;

use super::chain::Chain;
use super::denominations::Denominations;
use crate::output::warn;

/// For nodes that stake `denom`, whose unit the flags may give.
pub fn learn(chain: &Chain, denom: &str) -> Result<Denominations> {
    let stakes = match &chain.given_unit {
        Some((symbol, exponent)) => {
            Units::new(denom, symbol, *exponent).context("--symbol and --exponent")?
        }
        None => agreed(chain, denom).context("pass --symbol and --exponent")?,
    };
    let fees = match chain.gas_price.denom() {
        same if same == denom => stakes.clone(),
        other => (agreed(chain, other).inspect_err(|dispute| warn(dispute)))
            .unwrap_or_else(|_| Units::base(other)),
    };
    Ok(Denominations { stakes, fees })
}

/// The registry's or the chain's, unless any two of them and the endpoints differ.
fn agreed(chain: &Chain, denom: &str) -> Result<Units> {
    let listed = (chain.registry.as_ref()).and_then(|it| it.units(denom, chain.gas_price.denom()));
    let told = chain.rpc.as_ref().map(|rpc| (rpc, rpc.units(denom)));
    let Some((rpc, told)) = told.filter(|(_, units)| units.symbol().is_some()) else {
        return Ok(listed.unwrap_or_else(|| Units::base(denom)));
    };
    let denom = printable(denom);
    if let Some(url) = rpc.endpoint_disputing(&told) {
        bail!(
            "{url} and {} give different units for {denom}",
            rpc.endpoint()
        );
    }
    let units = listed.unwrap_or_else(|| told.clone());
    ensure!(
        units.exponent() == told.exponent(),
        "the registry gives {denom} the exponent {}, and the chain {}",
        units.exponent(),
        told.exponent()
    );
    Ok(units)
}
