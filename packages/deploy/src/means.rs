//! Whether the payer can afford a deployment, asked before the first fee.

use anyhow::{Result, ensure};
use lookout_node::chain::Sender;
use lookout_node::config::{ChainConfig, GasPrice};
use lookout_node::units::Units;

use crate::creator::Creator;
use crate::options::Purpose;

/// Less than any transaction of a deployment takes.
const LEAST_GAS: u64 = 100_000;

pub struct Bill<'a> {
    pub gas_price: &'a GasPrice,
    pub units: &'a Units,
    /// Who is to get how much from the payer, in `units`.
    pub gifts: &'a [(&'a str, u128)],
}

impl<'a> Bill<'a> {
    pub fn of_fees(chain: &'a ChainConfig, units: &'a Units) -> Self {
        Self {
            gas_price: &chain.gas_price,
            units,
            gifts: &[],
        }
    }

    /// A transaction that is only written down may be sent once its payer has been funded.
    pub fn check(&self, creator: &Creator, purpose: Purpose) -> Result<()> {
        match self.require_means(&creator.sender) {
            Err(error) if purpose == Purpose::SignLater => {
                creator.progress.warn(&format!("{error:#}"));
                Ok(())
            }
            verdict => verdict,
        }
    }

    fn require_means(&self, payer: &Sender) -> Result<()> {
        let (rpc, payer) = (payer.rpc(), payer.address());
        // A multisig's fees are paid by whoever executes its proposal.
        let fee = match rpc.is_contract(payer)? {
            true => 0,
            false => self.gas_price.fee(LEAST_GAS),
        };
        let fee_denom = self.gas_price.denom();
        let can_pay = fee == 0 || rpc.balance(payer, fee_denom)? > 0;
        ensure!(can_pay, "{payer} has no {fee_denom} to pay fees with");

        let gifts = || self.gifts.iter().filter(|(_, amount)| *amount > 0);
        if gifts().next().is_none() {
            return Ok(());
        }
        let fee = if fee_denom == self.units.denom() {
            fee
        } else {
            0
        };
        let needed = gifts().try_fold(fee, |sum, (_, amount)| sum.checked_add(*amount));
        let balance = rpc.balance(payer, self.units.denom())?;
        let tell = |(whom, amount): &(&str, u128)| {
            format!("{whom} is to get {}", self.units.show(*amount))
        };
        ensure!(
            needed.is_some_and(|needed| needed <= balance),
            "{payer} has {}, and {}{}",
            self.units.show(balance),
            Vec::from_iter(gifts().map(tell)).join(" and "),
            if fee > 0 { ", beside the fees" } else { "" }
        );
        Ok(())
    }
}
