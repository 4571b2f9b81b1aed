//! The contract that is to be migrated, and what it could not survive.

use anyhow::{Context, Result, ensure};
use cw2::ContractVersion;
use lookout_node::chain::Rpc;
use lookout_toolkit::identity::lookout_name;

use super::code::NewCode;

pub struct Target {
    pub address: String,
    pub version: ContractVersion,
    pub admin: String,
    pub code_id: u64,
    pub checksum: [u8; 32],
}

impl Target {
    pub fn read(rpc: &Rpc, address: &str) -> Result<Self> {
        let info = (rpc.contract_info(address)?)
            .with_context(|| format!("there is no contract at {address} on this chain"))?;
        let version = (rpc.contract_version(address)?)
            .filter(|version| lookout_name(&version.contract).is_some())
            .with_context(|| {
                format!("{address} is not one of Lookout's contracts; use the chain's own client")
            })?;
        let admin = info.admin.with_context(|| {
            format!(
                "{address} has no migration admin, so only the chain's governance can replace its \
                 code; deploy anew, and have the nodes move"
            )
        })?;
        Ok(Self {
            address: address.into(),
            version,
            admin,
            code_id: info.code_id,
            checksum: rpc.code(info.code_id)?.checksum,
        })
    }

    pub fn require_admin(&self, sender: &str) -> Result<()> {
        ensure!(
            sender == self.admin,
            "only the admin {} can migrate {}, and the sender is {sender}; --generate-only \
             prepares the migration for the admin",
            self.admin,
            self.address
        );
        Ok(())
    }

    /// A contract's Wasm holds the name that it stores.
    pub fn require_successor(&self, code: &NewCode) -> Result<()> {
        let (address, name) = (&self.address, &self.version.contract);
        ensure!(
            code.checksum != self.checksum,
            "{address} runs that code already, as code {}",
            self.code_id
        );
        ensure!(
            code.mentions(name),
            "{address} is {name}, and the new code is not; --contract chooses what to migrate"
        );
        Ok(())
    }
}
