//! How a command finds its guardian or its breaker.

use anyhow::{Result, bail};
use lookout_node::chain::Rpc;
use lookout_node::config::Profile;
use lookout_toolkit::address;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::subscribers::Kind;

use crate::connection;

/// The one that the user named, or else the only one among the protocol's subscribers.
pub fn find(kind: Kind, rpc: &Rpc, profile: &Profile, named: Option<&str>) -> Result<String> {
    let noun = kind.noun();
    if let Some(address) = named {
        address::check(&format!("--{noun}"), address, &profile.chain.prefix)?;
        return kind.require(rpc, address).map(|()| address.into());
    }
    let protocol = connection::contract(profile)?;
    let found = kind.among_subscribers(&Contract::open(rpc.clone(), protocol)?)?;
    match found.as_slice() {
        [only] => Ok(only.clone()),
        [] => bail!("no subscriber of {protocol} is a {noun}; name one with --{noun}"),
        several => bail!(
            "{protocol} has {} {noun}s; choose one with --{noun}: {}",
            several.len(),
            several.join(", ")
        ),
    }
}
