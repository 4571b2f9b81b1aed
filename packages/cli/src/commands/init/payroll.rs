//! Which payroll a node's config names.

use anyhow::{Context, Result, ensure};
use lookout_payroll::msg::QueryMsg;
use lookout_payroll::response::ConfigResponse;

use super::endpoint;
use crate::contract::Contract;
use crate::output::{printable, warn};
use crate::subscribers::cw2_name;

const NAME: &str = "crates.io:lookout-payroll";

pub fn check(protocol: &Contract, payroll: &str) -> Result<()> {
    let paid = paid_by(protocol, payroll)?;
    let paid = paid.with_context(|| format!("--payroll {payroll} is not a Lookout payroll"))?;
    ensure!(
        paid == protocol.address,
        "the payroll {payroll} pays the nodes of {}, not of {}",
        printable(&paid),
        protocol.address
    );
    Ok(())
}

/// Anyone can create a payroll that names a protocol, so only one by the protocol's own creator counts.
pub fn find(protocol: &Contract) -> Result<Option<String>> {
    let mut found = vec![];
    for address in made_later_by_its_creator(protocol).unwrap_or_default() {
        if paid_by(protocol, &address)?.as_ref() == Some(&protocol.address) {
            found.push(address);
        }
    }
    if found.len() > 1 {
        let all = printable(&found.join(", "));
        warn(format_args!(
            "the protocol's creator has made several payrolls, so none is named: {all}"
        ));
        return Ok(None);
    }
    Ok(found.pop())
}

fn made_later_by_its_creator(protocol: &Contract) -> Option<Vec<String>> {
    let rpc = &protocol.rpc;
    let creator = rpc.contract_info(&protocol.address).ok()??.creator;
    // A contract may be a factory, which creates for anyone.
    (!rpc.is_contract(&creator).ok()?).then_some(())?;
    let mut made = endpoint::contracts_by(rpc, &creator)?;
    made.truncate(made.iter().position(|each| *each == protocol.address)?);
    Some(made)
}

/// The protocol whose nodes `address` pays, if it is a payroll.
fn paid_by(protocol: &Contract, address: &str) -> Result<Option<String>> {
    if cw2_name(&protocol.rpc, address)?.as_deref() != Some(NAME) {
        return Ok(None);
    }
    let config: ConfigResponse =
        (protocol.rpc).query_contract(address, &QueryMsg::Config {}, None)?;
    Ok(Some(config.protocol.into()))
}
