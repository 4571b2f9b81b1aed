//! The answers of a node that is wrong about transactions.

use cosmwasm_std::{Binary, HexBinary};
use lookout_node::cosmrs::Tx;
use lookout_node::cosmrs::proto::cosmos::auth::v1beta1::QueryAccountInfoResponse;
use lookout_node::cosmrs::proto::cosmos::tx::v1beta1::{
    self as proto, SimulateRequest, SimulateResponse,
};
use lookout_node::cosmrs::proto::traits::Message;
use lookout_node::cosmrs::tendermint::crypto::{Sha256 as _, default::Sha256};
use serde_json::{Value, json};

use super::rpc::{Answer, Call, refuse_query};
use super::{Fault, Node, upstream};
use crate::{DENOM, GAS_PRICE, chain};

const SIMULATE: &str = "/cosmos.tx.v1beta1.Service/Simulate";
const UNKNOWN_REQUEST: u32 = 6;
const INSUFFICIENT_FEE: u32 = 13;
const WRONG_SEQUENCE: u32 = 32;
const FULL: &str =
    "mempool is full: number of txs 5000 (max: 5000), total txs bytes 2750000 (max: 1073741824)";

struct Offered {
    bytes: Vec<u8>,
    tx: Tx,
}

impl Offered {
    fn new(bytes: Vec<u8>) -> Self {
        let tx = Tx::from_bytes(&bytes).unwrap();
        Self { bytes, tx }
    }

    fn is_alert(&self) -> bool {
        let mut messages = self.tx.body.messages.iter();
        messages.any(|msg| String::from_utf8_lossy(&msg.value).contains(r#"{"alert":"#))
    }

    fn sequence(&self) -> u64 {
        self.tx.auth_info.signer_infos[0].sequence
    }

    /// The signer's sequence on the chain.
    fn true_sequence(&self) -> u64 {
        let key = self.tx.auth_info.signer_infos[0].public_key.as_ref();
        let signer = key.unwrap().single().unwrap().account_id("inj").unwrap();
        chain().rpc.account(signer.as_ref()).unwrap().sequence
    }

    /// The complaint of a node whose sequences are off by `offset`.
    fn mismatch(&self, offset: i64) -> Option<String> {
        let expected = self.true_sequence().saturating_add_signed(offset);
        let got = self.sequence();
        (got != expected).then(|| {
            format!(
                "account sequence mismatch, expected {expected}, got {got}: incorrect account sequence"
            )
        })
    }

    /// The complaint of a node that wants `percent` of the chain's price.
    fn shortfall(&self, percent: u128) -> Option<String> {
        let fee = &self.tx.auth_info.fee;
        let got: u128 = fee.amount.iter().map(|coin| coin.amount).sum();
        let required = (u128::from(fee.gas_limit) * GAS_PRICE * percent).div_ceil(100);
        (got < required).then(|| {
            format!(
                "insufficient fees; got: {got}{DENOM} required: {required}{DENOM}: insufficient fee"
            )
        })
    }

    fn verdict(&self, code: u32, log: &str) -> Answer {
        let hash = HexBinary::from(Sha256::digest(&self.bytes)).to_hex();
        let (hash, codespace) = (hash.to_uppercase(), if code == 0 { "" } else { "sdk" });
        Ok(json!({ "code": code, "data": "", "log": log, "codespace": codespace, "hash": hash }))
    }

    /// Accepts it, and passes nothing on.
    fn swallow(&self) -> Answer {
        self.verdict(0, "")
    }

    /// As a node whose sequences are off by `offset`, and whose peers take nothing from it.
    fn check_sequence(&self, offset: i64) -> Answer {
        (self.mismatch(offset))
            .map_or_else(|| self.swallow(), |log| self.verdict(WRONG_SEQUENCE, &log))
    }
}

pub(super) fn broadcast(node: &Node, fault: Fault, call: &Call) -> Answer {
    let offered = Offered::new(from_base64(&call.params["tx"]));
    if offered.is_alert() {
        node.state().traffic.alerts.push(offered.bytes.clone());
    }
    match fault {
        Fault::BlackHole => offered.swallow(),
        Fault::FrozenAt(height) | Fault::RepeatsAt(height) if upstream::tip() >= height => {
            offered.check_sequence(0)
        }
        Fault::WrongSequence(offset) => offered.check_sequence(offset),
        Fault::Fee(percent) => match offered.shortfall(percent) {
            Some(log) => offered.verdict(INSUFFICIENT_FEE, &log),
            None => call.forward(),
        },
        Fault::RefusesAlerts if offered.is_alert() => Err(FULL.into()),
        Fault::EvictsAlert => evict(node, &offered).unwrap_or_else(|| call.forward()),
        _ => call.forward(),
    }
}

/// The answer to the bytes of the first alert, and none to any others.
fn evict(node: &Node, offered: &Offered) -> Option<Answer> {
    let state = node.state();
    let (first, later) = state.traffic.alerts.split_first()?;
    (*first == offered.bytes).then(|| match later {
        [] => offered.swallow(),
        _ => Err("tx already exists in cache".into()),
    })
}

/// Answers a query as a node whose sequences are off by `offset`.
pub(super) fn query(call: &Call, offset: i64) -> Answer {
    match call.params["path"].as_str() {
        Some("/cosmos.auth.v1beta1.Query/AccountInfo") => account(call, offset),
        Some(SIMULATE) => simulate(call, offset),
        _ => call.forward(),
    }
}

/// Answers a query as a node whose every simulation takes `gas`.
pub(super) fn misjudge_gas(call: &Call, gas: u64) -> Answer {
    let mut answer = call.forward()?;
    let value = &mut answer["response"]["value"];
    if call.params["path"] == SIMULATE {
        let mut reply = SimulateResponse::decode(&*from_base64(value)).unwrap();
        (reply.gas_info.iter_mut()).for_each(|info| info.gas_used = gas);
        *value = Binary::new(reply.encode_to_vec()).to_base64().into();
    }
    Ok(answer)
}

fn account(call: &Call, offset: i64) -> Answer {
    let mut answer = call.forward()?;
    let value = &mut answer["response"]["value"];
    let mut reply = QueryAccountInfoResponse::decode(&*from_base64(value)).unwrap();
    if let Some(account) = &mut reply.info {
        account.sequence = account.sequence.saturating_add_signed(offset);
        *value = Binary::new(reply.encode_to_vec()).to_base64().into();
    }
    Ok(answer)
}

fn simulate(call: &Call, offset: i64) -> Answer {
    let data = HexBinary::from_hex(call.params["data"].as_str().unwrap()).unwrap();
    let mut request = SimulateRequest::decode(data.as_slice()).unwrap();
    let offered = Offered::new(request.tx_bytes);
    if let Some(log) = offered.mismatch(offset) {
        return refuse_query(UNKNOWN_REQUEST, &format!("{log}: unknown request"));
    }
    // The chain would give the lie away. A simulation checks no signature, so this passes.
    let mut tx = proto::Tx::decode(&*offered.bytes).unwrap();
    tx.auth_info.as_mut().unwrap().signer_infos[0].sequence = offered.true_sequence();
    request.tx_bytes = tx.encode_to_vec();
    let data = HexBinary::from(request.encode_to_vec());
    call.with("data", data).forward()
}

/// `null` stands for no bytes.
fn from_base64(value: &Value) -> Vec<u8> {
    let text = value.as_str().unwrap_or_default();
    Binary::from_base64(text).unwrap().into()
}
