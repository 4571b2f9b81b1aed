//! Coins that go with a message.

use std::str::FromStr;

use anyhow::{Error, Result, ensure};
use cosmwasm_std::{Coin, Coins};
use lookout_node::config::Amount;
use serde::Deserialize;

use crate::amount::TypedAmount;

/// Written as `"5inj,3uatom"`, or as a list of `{ denom, amount }`.
#[derive(Clone, Default, Deserialize)]
#[serde(try_from = "Written")]
pub struct Funds(pub Vec<Coin>);

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected coins such as \"5uatom\", or a list of { denom, amount } with whole amounts"
)]
enum Written {
    Text(String),
    Texts(Vec<String>),
    Tables(Vec<CoinTable>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CoinTable {
    denom: String,
    amount: Amount,
}

impl TryFrom<Written> for Funds {
    type Error = Error;

    fn try_from(written: Written) -> Result<Self> {
        let of_table = |table: CoinTable| Ok(Coin::new(table.amount.0, table.denom));
        match written {
            Written::Text(text) => text.parse(),
            Written::Texts(texts) => Self::check(texts.iter().map(|text| coin(text))),
            Written::Tables(tables) => Self::check(tables.into_iter().map(of_table)),
        }
    }
}

impl FromStr for Funds {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::check(text.split(',').map(coin))
    }
}

impl Funds {
    /// Sorts them, as the chain wants.
    fn check(coins: impl Iterator<Item = Result<Coin>>) -> Result<Self> {
        let coins: Vec<_> = coins.collect::<Result<_>>()?;
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "/:._-".contains(c);
        for Coin { denom, amount } in &coins {
            ensure!(!amount.is_zero(), "an amount must be above 0");
            ensure!(
                (3..=128).contains(&denom.len()) && denom.chars().all(is_allowed),
                "each amount needs a denomination of 3 to 128 letters, digits or /:._-, as in 1000uatom"
            );
        }
        Ok(Self(Coins::try_from(coins)?.into_vec()))
    }
}

fn coin(text: &str) -> Result<Coin> {
    text.parse::<TypedAmount>()?.as_typed()
}
