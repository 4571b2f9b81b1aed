//! Payrolls that an account has made already. A protocol does not know its own.

use anyhow::Result;
use lookout_node::chain::Rpc;
use lookout_node::cosmrs::proto::cosmos::base::query::v1beta1::PageRequest;
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use lookout_node::cosmrs::proto::traits::Message;
use lookout_node::tendermint_rpc::endpoint::abci_query;

use super::deployed::Payroll;
use crate::subscribers::cw2_name;

pub const PAYROLL_NAME: &str = "crates.io:lookout-payroll";
/// How many of an account's latest contracts are looked at.
const PAGE_CONTRACTS: u8 = 100;

/// Those for `protocol`, newest first. There are none if the chain does not list contracts by creator.
pub fn payrolls_by(rpc: &Rpc, creator: &str, protocol: &str) -> Result<Vec<String>> {
    let latest = contracts_by(rpc, creator)?.into_iter();
    let later = latest
        .take(PAGE_CONTRACTS.into())
        .take_while(|it| it != protocol);
    let mut found = vec![];
    for address in later {
        if cw2_name(rpc, &address)?.as_deref() == Some(PAYROLL_NAME)
            && Payroll::open(rpc, &address, None)?.terms.protocol.as_str() == protocol
        {
            found.push(address);
        }
    }
    Ok(found)
}

/// A lost request is an error, or a payroll that exists would be funded a second time.
fn contracts_by(rpc: &Rpc, creator: &str) -> Result<Vec<String>> {
    let request = wasm::QueryContractsByCreatorRequest {
        creator_address: creator.into(),
        pagination: Some(PageRequest {
            limit: PAGE_CONTRACTS.into(),
            reverse: true,
            ..PageRequest::default()
        }),
    };
    let path = "/cosmwasm.wasm.v1.Query/ContractsByCreator".into();
    let request = abci_query::Request::new(Some(path), request.encode_to_vec(), None, false);
    let reply = rpc.call(request)?.response;
    if reply.code.is_err() {
        return Ok(vec![]);
    }
    Ok(wasm::QueryContractsByCreatorResponse::decode(&*reply.value)?.contract_addresses)
}
