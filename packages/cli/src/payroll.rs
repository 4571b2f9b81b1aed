//! How a command finds its payroll.

use anyhow::Result;
use lookout_node::config::Settings;
use lookout_toolkit::address;

#[derive(clap::Args)]
pub struct PayrollFlag {
    /// The payroll contract, instead of the config file's
    #[arg(long, value_name = "ADDRESS")]
    payroll: Option<String>,
}

impl PayrollFlag {
    pub fn is_given(&self) -> bool {
        self.payroll.is_some()
    }

    /// The flag's, or else the config file's.
    pub fn address(&self, settings: &Settings) -> Result<Option<String>> {
        if let Some(payroll) = &self.payroll {
            address::check("--payroll", payroll, &settings.profile.chain.prefix)?;
        }
        Ok((self.payroll.clone()).or_else(|| settings.options.payroll.clone()))
    }
}
