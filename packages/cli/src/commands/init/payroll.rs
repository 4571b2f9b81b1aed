//! Which payroll a node's config names.

use anyhow::{Context, Result, ensure};
use lookout_payroll::msg::QueryMsg;
use lookout_payroll::response::ConfigResponse;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::payroll::{PAYROLL_NAME, payrolls_by};
use lookout_toolkit::subscribers::cw2_name;
use lookout_toolkit::text::printable;

use crate::output::warn;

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
    let Some(creator) = creator_of(protocol)? else {
        return Ok(None);
    };
    let mut found = payrolls_by(&protocol.rpc, &creator, &protocol.address)?;
    if found.len() > 1 {
        let all = printable(&found.join(", "));
        warn(format_args!(
            "the protocol's creator has made several payrolls, so none is named: {all}"
        ));
        return Ok(None);
    }
    Ok(found.pop())
}

/// `None` if that is a contract, which may be a factory and create for anyone.
fn creator_of(protocol: &Contract) -> Result<Option<String>> {
    match protocol.rpc.contract_info(&protocol.address)? {
        Some(info) if !protocol.rpc.is_contract(&info.creator)? => Ok(Some(info.creator)),
        _ => Ok(None),
    }
}

/// The protocol whose nodes `address` pays, if it is a payroll.
fn paid_by(protocol: &Contract, address: &str) -> Result<Option<String>> {
    if cw2_name(&protocol.rpc, address)?.as_deref() != Some(PAYROLL_NAME) {
        return Ok(None);
    }
    let config: ConfigResponse =
        (protocol.rpc).query_contract(address, &QueryMsg::Config {}, None)?;
    Ok(Some(config.protocol.into()))
}
