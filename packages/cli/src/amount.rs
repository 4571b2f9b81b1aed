//! Amounts as people type them on the command line.

use anyhow::{Result, bail, ensure};
use lookout_node::units::{Number, NumberError};
use lookout_toolkit::amount::TypedAmount;

/// Letters that may follow a plain number, and the powers of ten that they stand for. A small `m`
/// could be a thousandth.
const MULTIPLES: [(&str, u32); 4] = [("k", 3), ("K", 3), ("M", 6), ("B", 9)];

/// A command's amount, in one argument or two.
#[derive(clap::Args)]
pub struct AmountArg {
    /// In base units, as in 1000, 1e18 or 1000inj; or in display units, as in 5INJ or 1.5 INJ
    amount: TypedAmount,
    /// The amount's unit, if a space parts it from the number
    unit: Option<String>,
}

impl AmountArg {
    /// Refuses what is wrong in any denomination, so that no chain is needed to hear of it.
    pub fn typed(&self) -> Result<TypedAmount> {
        let typed = match &self.unit {
            Some(unit) => format!("{} {unit}", self.amount).parse()?,
            None => self.amount.clone(),
        };
        typed.require_positive()?;
        Ok(typed)
    }
}

/// A clap parser for a whole number that has no denomination, such as `1_000`, `1e6` or `50M`.
pub fn number(text: &str) -> Result<u128> {
    let text = text.trim();
    if let Some(figure) = text.strip_prefix(['$', '€', '£']) {
        let bare = number(figure.trim_start_matches(['$', '€', '£']))?;
        bail!("amounts have no currency: write {bare}, and give every amount in the same unit");
    }
    let (figure, suffix) = Number::split(text.strip_prefix('+').unwrap_or(text))?;
    if suffix.is_empty() {
        return Ok(figure.whole()?);
    }
    let multiple = MULTIPLES.iter().find(|(it, _)| *it == suffix.trim_start());
    let Some((_, power)) = multiple else {
        bail!(
            "{}, with no unit; k, M or B may follow it",
            NumberError::Shape
        );
    };
    ensure!(
        !figure.is_zero(),
        "a shell makes 0M of $50M; write it without the dollar sign, as in 50M"
    );
    Ok(figure.scaled(*power)?)
}
