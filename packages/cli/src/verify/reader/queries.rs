//! What a chain's own modules record of a contract, its code and a denomination.

use anyhow::{Context, Result, ensure};
use cosmwasm_std::HexBinary;
use cw2::ContractVersion;
use lookout_node::chain::Rpc;
use lookout_node::cosmrs::proto::cosmos::bank::v1beta1 as bank;
use lookout_node::cosmrs::proto::cosmos::base::query::v1beta1::PageRequest;
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use lookout_node::cosmrs::proto::traits::Message;
use lookout_node::tendermint_rpc::endpoint::abci_query;

/// Its code id, and its migration admin.
pub fn contract_record(rpc: &Rpc, address: &str) -> Result<(u64, Option<String>)> {
    let address = address.into();
    let request = wasm::QueryContractInfoRequest { address };
    let reply: wasm::QueryContractInfoResponse =
        ask(rpc, "/cosmwasm.wasm.v1.Query/ContractInfo", &request)?;
    let info = reply
        .contract_info
        .context("the chain has no record of it")?;
    Ok((info.code_id, Some(info.admin).filter(|it| !it.is_empty())))
}

/// From a page of one in the list of codes, as the query for a single code sends all of its Wasm.
pub fn checksum(rpc: &Rpc, code_id: u64) -> Result<HexBinary> {
    let pagination = Some(PageRequest {
        key: code_id.to_be_bytes().into(),
        limit: 1,
        ..PageRequest::default()
    });
    let request = wasm::QueryCodesRequest { pagination };
    let reply: wasm::QueryCodesResponse = ask(rpc, "/cosmwasm.wasm.v1.Query/Codes", &request)?;
    let code = reply
        .code_infos
        .into_iter()
        .find(|it| it.code_id == code_id);
    Ok(code.context("the chain does not list it")?.data_hash.into())
}

/// The name and the version that a contract has stored for itself, if any.
pub fn claim(rpc: &Rpc, address: &str) -> Result<Option<ContractVersion>> {
    let entry = rpc.contract_entry(address, cw2::CONTRACT.as_slice())?;
    Ok(serde_json::from_slice(&entry).ok())
}

pub fn has_supply(rpc: &Rpc, denom: &str) -> Result<bool> {
    let denom = denom.into();
    let request = bank::QuerySupplyOfRequest { denom };
    let reply: bank::QuerySupplyOfResponse =
        ask(rpc, "/cosmos.bank.v1beta1.Query/SupplyOf", &request)?;
    Ok(reply.amount.context("the chain names no amount")?.amount != "0")
}

fn ask<R: Message + Default>(rpc: &Rpc, path: &str, request: &impl Message) -> Result<R> {
    let request = abci_query::Request::new(Some(path.into()), request.encode_to_vec(), None, false);
    let response = rpc.call(request)?.response;
    ensure!(response.code.is_ok(), "the chain refused: {}", response.log);
    Ok(R::decode(response.value.as_slice())?)
}
