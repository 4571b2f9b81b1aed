//! The amounts of a file, which may be in display units.

use anyhow::{Context, Error, Result, anyhow};
use cosmwasm_std::Uint128;
use lookout_node::config::ChainConfig;
use lookout_node::units::Units;
use lookout_toolkit::Progress;
use lookout_toolkit::amount::TypedAmount;

pub struct Amounts<'a> {
    /// Of the stakes' denomination.
    pub units: &'a Units,
    pub chain: &'a ChainConfig,
    pub progress: &'a dyn Progress,
}

impl Amounts<'_> {
    /// In base units. One that the file leaves out is 0.
    pub fn read(&self, key: &str, typed: Option<&TypedAmount>) -> Result<u128> {
        let convert = |typed| self.convert(typed).map_err(|error| self.blame(key, error));
        typed.map_or(Ok(0), convert)
    }

    /// An endpoint's word for a display unit is shown back, as it is for coins that move.
    fn convert(&self, typed: &TypedAmount) -> Result<u128> {
        if !(self.units.is_from_chain() && typed.is_in_display_units(self.units)) {
            return typed.base_units(self.units);
        }
        let amount = typed.coin(self.units, self.chain, self.progress)?.amount;
        let amount = Uint128::try_from(amount).ok().context("it is too large")?;
        Ok(amount.u128())
    }

    /// With a symbol for `denom`, right amounts look wrong.
    fn blame(&self, key: &str, error: Error) -> Error {
        let denom = self.units.denom();
        let mut known = self.chain.display_units().iter();
        match known.find(|it| it.symbol() == Some(denom) && it.denom() != denom) {
            Some(meant) => anyhow!(
                "denom = {denom:?} is a display unit; write its base denomination, denom = {:?}",
                meant.denom()
            ),
            None => error.context(format!("`{key}`")),
        }
    }
}
