//! From a protocol's address to its report.

use anyhow::Result;
use lookout_node::chain::Rpc;
use lookout_node::config::{ChainConfig, Settings, WatchedChain};
use lookout_toolkit::address;
use lookout_toolkit::contract::Contract;

use crate::checksums::Checksums;
use crate::reader::Reader;
use crate::report::Report;

/// Where to look at a deployment, and what to hold it against.
#[derive(Clone, Debug)]
#[must_use = "nothing is verified until it is run"]
pub struct Verification<'a> {
    chain: &'a ChainConfig,
    watched_chain: Option<&'a WatchedChain>,
    payroll: Option<&'a str>,
    checksums: Option<Checksums>,
}

impl<'a> Verification<'a> {
    /// For a deployment on `chain`.
    pub fn on(chain: &'a ChainConfig) -> Self {
        Self {
            chain,
            watched_chain: None,
            payroll: None,
            checksums: None,
        }
    }

    /// With the chain, the watched chain and the payroll that a config file names.
    pub fn of(settings: &'a Settings) -> Self {
        Self {
            watched_chain: settings.options.watched_chain.as_ref(),
            payroll: settings.options.payroll.as_deref(),
            ..Self::on(&settings.profile.chain)
        }
    }

    /// For a state validator that watches another chain. Without it, its checkpoint and its conditions
    /// are unchecked.
    pub fn watching(mut self, chain: &'a WatchedChain) -> Self {
        self.watched_chain = Some(chain);
        self
    }

    /// Checks this payroll too. A protocol does not know its own.
    pub fn with_payroll(mut self, address: &'a str) -> Self {
        self.payroll = Some(address);
        self
    }

    /// Holds each contract's code against `checksums`. Without them, a contract is taken at its word.
    pub fn trusting(mut self, checksums: Checksums) -> Self {
        self.checksums = Some(checksums);
        self
    }

    /// Reads the protocol at the address `protocol`, and all that it trusts or calls.
    ///
    /// # Errors
    ///
    /// If an address is malformed, no endpoint answers, or the contract is no Lookout protocol. Any
    /// later query that fails costs only its own fact, and is listed in [`Report::unchecked`].
    pub fn run(&self, protocol: &str) -> Result<Report> {
        let check = |name, text| address::check(name, text, &self.chain.prefix);
        check("the protocol", protocol)?;
        (self.payroll).map_or(Ok(()), |payroll| check("the payroll", payroll))?;

        Ok(self.run_on(&Contract::open(Rpc::new(self.chain), protocol)?))
    }

    /// For a protocol that is open already, so that nothing can fail.
    #[doc(hidden)]
    pub fn run_on(&self, protocol: &Contract) -> Report {
        let reader = Reader::new(self.chain, self.watched_chain);
        let mut facts = reader.deployed(protocol, self.payroll);
        facts.checksums.clone_from(&self.checksums);
        Report::of(&facts)
    }
}
