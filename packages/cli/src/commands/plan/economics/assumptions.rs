//! What the economics rest on, beside the protocol's terms.

use std::num::NonZeroU32;

use anyhow::{Context, Result};
use cosmwasm_std::Uint128;
use serde::Serialize;

use crate::amount::number;

#[derive(Clone, clap::Args, Serialize)]
#[command(next_help_heading = "Economics, with --nodes and --penalty")]
#[group(requires_all = ["nodes", "penalty"])]
pub struct Assumptions {
    /// What a payroll pays a node for each epoch; 0 for no payroll
    #[arg(long, value_name = "AMOUNT", default_value = "0", value_parser = amount)]
    pub wage: Uint128,
    /// The length of the payroll's epochs
    #[arg(long, value_name = "BLOCKS", default_value = "50000", value_parser = positive)]
    pub epoch_blocks: NonZeroU32,
    /// The length of a round, in each of which commit-reveal and tee cost two fees
    #[arg(long, value_name = "BLOCKS", default_value = "120", value_parser = positive)]
    pub period_blocks: NonZeroU32,
    /// The chain's usual time between blocks
    #[arg(long, value_name = "MS", default_value = "1000", value_parser = positive)]
    pub block_time_ms: NonZeroU32,
    /// What a unit of gas costs, in the unit of the other amounts [default: fees are left out]
    #[arg(long, value_name = "PRICE", value_parser = price)]
    pub gas_price: Option<f64>,
    /// What a node stakes [default: two penalties]
    #[arg(long, value_name = "AMOUNT", value_parser = amount)]
    pub stake: Option<Uint128>,
    /// How many incidents there are in a year
    #[arg(long = "incidents", value_name = "N", default_value = "4", value_parser = rate)]
    pub incidents_a_year: f64,
    /// What a node's server and upkeep cost in a year
    #[arg(long, value_name = "AMOUNT", default_value = "0", value_parser = amount)]
    pub running_cost: Uint128,
}

fn amount(text: &str) -> Result<Uint128> {
    Ok(number(text)?.into())
}

fn positive(text: &str) -> Result<NonZeroU32> {
    let value = u32::try_from(number(text)?).ok().and_then(NonZeroU32::new);
    value.with_context(|| format!("expected a number from 1 to {}", u32::MAX))
}

fn rate(text: &str) -> Result<f64> {
    decimal(text).context("expected a number of 0 or more, such as 4 or 0.5")
}

/// A config file's `gas_price` can be pasted, with its denomination.
fn price(text: &str) -> Result<f64> {
    let without_denom = || {
        let (digits, denom) = text.split_at(start_of_denom(text)?);
        decimal(digits).filter(|_| denom.len() >= 3 && !denom.starts_with(char::is_uppercase))
    };
    (decimal(text).or_else(without_denom))
        .context("expected a price in the base denomination, such as 160000000inj or 0.025")
}

/// The first letter that does not begin an exponent.
fn start_of_denom(text: &str) -> Option<usize> {
    let is_exponent = |rest: &str| {
        let power = rest.strip_prefix(['e', 'E']);
        power.is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c)))
    };
    let mut letters = text.match_indices(char::is_alphabetic).map(|(at, _)| at);
    letters.find(|at| !is_exponent(&text[*at..]))
}

/// The bound keeps every product finite.
fn decimal(text: &str) -> Option<f64> {
    let value = (text.parse().ok()).or_else(|| number(text).ok().map(|whole| whole as f64))?;
    // Adding zero turns -0 into 0.
    (0.0..=u128::MAX as f64)
        .contains(&value)
        .then_some(value + 0.0)
}
