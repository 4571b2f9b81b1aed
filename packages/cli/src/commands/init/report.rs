//! What `init` wrote, and what to do next.

use std::fmt;

use cosmwasm_std::Uint128;
use lookout_toolkit::terms::row;
use lookout_toolkit::text::printable;
use serde::Serialize;

use super::chain::Chain;
use super::denominations::Denominations;
use super::draft::Draft;
use super::key::KeyChoice;

/// About what a check-in or a stake asks for.
const TYPICAL_GAS: u64 = 300_000;

#[derive(Serialize)]
pub struct Report {
    file: String,
    #[serde(skip)]
    is_private: bool,
    chain_id: String,
    /// Without what may be a token.
    rpc: Vec<String>,
    prefix: String,
    gas_price: String,
    /// In the denomination of the gas price.
    typical_fee: Uint128,
    #[serde(skip)]
    shown_fee: String,
    denom: String,
    symbol: Option<String>,
    exponent: Option<u32>,
    key_type: String,
    address: Option<String>,
    pub contract: Option<String>,
    pub payroll: Option<String>,
    pub evidence_source: Option<&'static str>,
    pub block_time_ms: Option<u32>,
    blanks: Vec<&'static str>,
    next: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    command: String,
    purpose: &'static str,
}

impl Report {
    pub fn new(draft: &Draft, chain: &Chain, key: &KeyChoice, units: &Denominations) -> Self {
        let fee = chain.gas_price.fee(TYPICAL_GAS);
        let (shown_fee, units) = (units.fees.show(fee), &units.stakes);
        let mut report = Self {
            file: draft.path.display().to_string(),
            is_private: draft.is_private,
            chain_id: chain.id.clone(),
            rpc: chain.urls.iter().map(ToString::to_string).collect(),
            prefix: chain.prefix.clone(),
            gas_price: chain.gas_price.to_string(),
            typical_fee: fee.into(),
            shown_fee,
            denom: units.denom().into(),
            symbol: units.symbol().map(Into::into),
            exponent: units.symbol().map(|_| units.exponent()),
            key_type: key.key_type().to_string(),
            address: key.address.clone(),
            contract: None,
            payroll: None,
            evidence_source: None,
            block_time_ms: None,
            blanks: draft.blanks.clone(),
            next: vec![],
        };
        if let Some((command, purpose)) = key.first_step(&chain.prefix) {
            report.step(command, purpose);
        }
        report
    }

    pub fn step(&mut self, command: String, purpose: &'static str) {
        self.next.push(Step { command, purpose });
    }

    fn units(&self) -> String {
        let denom = printable(&self.denom);
        match self.symbol.as_ref().zip(self.exponent) {
            Some((symbol, exponent)) => format!("1 {symbol} is 10^{exponent} {denom}"),
            None => format!("none is known for {denom}; --symbol and --exponent give one"),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Wrote {}, for the chain {}", self.file, self.chain_id)?;
        if self.is_private {
            row(
                f,
                "file mode",
                "0600, as an endpoint's URL may hold a token",
            )?;
        }
        row(f, "endpoints", self.rpc.join(", "))?;
        row(f, "gas price", &self.gas_price)?;
        row(f, "typical fee", &self.shown_fee)?;
        row(f, "display unit", self.units())?;
        row(f, "key type", &self.key_type)?;
        let unpaid = "none was found; ask the operator whether there is one";
        let payroll = self
            .contract
            .as_ref()
            .map(|_| self.payroll.as_deref().unwrap_or(unpaid));
        let block_time = self.block_time_ms.map(|ms| format!("{ms} ms"));
        for (name, value) in [
            ("address", self.address.as_deref()),
            ("protocol", self.contract.as_deref()),
            ("payroll", payroll),
            ("evidence source", self.evidence_source),
            ("block time", block_time.as_deref()),
        ] {
            value.iter().try_for_each(|value| row(f, name, value))?;
        }
        if !self.blanks.is_empty() {
            writeln!(f, "\nComplete the lines that are marked FILL IN:")?;
            (self.blanks.iter()).try_for_each(|blank| writeln!(f, "  {blank}"))?;
        }
        writeln!(f, "\nNext, run:")?;
        (self.next.iter()).try_for_each(|it| writeln!(f, "  # {}\n  {}", it.purpose, it.command))
    }
}
