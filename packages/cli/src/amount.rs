//! An amount as typed on the command line.

use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use cosmwasm_std::Coin;

/// A positive whole number, and the denomination if one followed it.
#[derive(Clone)]
pub struct TypedAmount {
    value: u128,
    denom: Option<String>,
}

impl TypedAmount {
    /// Refuses any suffix but `denom`: `5atom` must not become 5 uatom.
    pub fn coin(&self, denom: &str) -> Result<Coin> {
        match &self.denom {
            Some(typed) if typed != denom => {
                bail!("the contract counts in {denom}, and the amount is in {typed}")
            }
            _ => Ok(Coin::new(self.value, denom)),
        }
    }

    /// With an empty denomination if none was typed.
    pub fn as_typed(&self) -> Coin {
        Coin::new(self.value, self.denom.clone().unwrap_or_default())
    }

    pub fn value(&self, denom: &str) -> Result<u128> {
        self.coin(denom).map(|_| self.value)
    }
}

impl FromStr for TypedAmount {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let denom = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[..text.len() - denom.len()];
        ensure!(
            !digits.is_empty() && denom.chars().next().is_none_or(|c| c.is_ascii_alphabetic()),
            "expected a whole number of the base denomination, such as 1000 or 1000uatom"
        );
        let Ok(value) = digits.parse() else {
            bail!("the largest amount is {}", u128::MAX);
        };
        ensure!(value > 0, "the amount must be above 0");
        let denom = Some(denom.to_owned()).filter(|denom| !denom.is_empty());
        Ok(Self { value, denom })
    }
}
