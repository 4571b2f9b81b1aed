//! What the bank module knows of a denomination.

use cosmrs::proto::cosmos::bank::v1beta1 as bank;
use cosmrs::proto::cosmos::base::v1beta1::Coin;
use cosmwasm_std::{Uint128, Uint256};

use super::{ChainError, Rpc};
use crate::config::HttpUrl;
use crate::units::Units;

impl Rpc {
    /// Saturates at `u128::MAX`, as the bank counts to 2^256.
    pub fn balance(&self, address: &str, denom: &str) -> Result<u128, ChainError> {
        let request = bank::QueryBalanceRequest {
            address: address.to_owned(),
            denom: denom.to_owned(),
        };
        let pick = |reply: bank::QueryBalanceResponse| amount_of(reply.balance?);
        self.query("/cosmos.bank.v1beta1.Query/Balance", &request, None, pick)
    }

    /// 0 for a denomination that does not exist. It saturates as a balance does.
    pub fn supply(&self, denom: &str) -> Result<u128, ChainError> {
        let denom = denom.to_owned();
        let request = bank::QuerySupplyOfRequest { denom };
        let pick = |reply: bank::QuerySupplyOfResponse| amount_of(reply.amount?);
        self.query("/cosmos.bank.v1beta1.Query/SupplyOf", &request, None, pick)
    }

    /// The config's units for `denom`, or else the chain's if they are plausible, or else base units.
    pub fn units(&self, denom: &str) -> Units {
        let configured = self.config().units(denom);
        match configured.symbol() {
            Some(_) => configured,
            None => (self.claimed_units(denom).ok().flatten()).unwrap_or(configured),
        }
    }

    /// Of the denomination in which fees are paid.
    pub fn fee_units(&self) -> Units {
        self.units(self.config().gas_price.denom())
    }

    /// An endpoint whose metadata is not that of `units`. One that is silent disputes nothing.
    pub fn endpoint_disputing(&self, units: &Units) -> Option<HttpUrl> {
        let disputes = |one: &Self| match one.claimed_units(units.denom()) {
            Ok(own) => own.as_ref() != Some(units),
            Err(error) => matches!(error, ChainError::Refused { .. }),
        };
        self.find_endpoint(disputes)
    }

    fn claimed_units(&self, denom: &str) -> Result<Option<Units>, ChainError> {
        let request = bank::QueryDenomMetadataRequest {
            denom: denom.to_owned(),
        };
        let path = "/cosmos.bank.v1beta1.Query/DenomMetadata";
        let pick = |reply: bank::QueryDenomMetadataResponse| Some(reply.metadata);
        let metadata = self.query(path, &request, None, pick)?;
        let fee_denom = self.config().gas_price.denom();
        Ok((metadata.filter(|it| it.base == denom)).and_then(|it| units_in(&it, fee_denom)))
    }
}

fn amount_of(coin: Coin) -> Option<u128> {
    let amount: Uint256 = coin.amount.parse().ok()?;
    Some(Uint128::try_from(amount).map_or(u128::MAX, u128::from))
}

/// The unit that `display` names. Injective's token factory names none, and gives one besides the base.
fn units_in(metadata: &bank::Metadata, fee_denom: &str) -> Option<Units> {
    let larger = Vec::from_iter(metadata.denom_units.iter().filter(|it| it.exponent > 0));
    let unit = match (metadata.display.as_str(), larger.as_slice()) {
        ("", [only]) => only,
        (display, _) => (larger.iter()).find(|it| it.denom.eq_ignore_ascii_case(display))?,
    };
    let symbol = match metadata.symbol.as_str() {
        symbol if symbol.is_empty() || symbol == metadata.base => unit.denom.to_ascii_uppercase(),
        symbol => symbol.into(),
    };
    Units::claimed(&metadata.base, &symbol, unit.exponent, fee_denom)
}
