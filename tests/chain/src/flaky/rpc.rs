//! JSON-RPC calls, and which fault bears on which.

use std::io;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Fault, Index, Node, heights, mempool, upstream};

/// A call's result, or the text of its internal error.
pub(super) type Answer = Result<Value, String>;

#[derive(Clone, Deserialize)]
pub(super) struct Call {
    id: Value,
    pub method: String,
    #[serde(default)]
    pub params: Value,
}

impl Call {
    pub fn parse(bytes: &[u8]) -> io::Result<Self> {
        Ok(serde_json::from_slice(bytes)?)
    }

    pub fn forward(&self) -> Answer {
        upstream::ask(&self.method, &self.params)
    }

    pub fn with(&self, name: &str, value: impl ToString) -> Self {
        let mut call = self.clone();
        call.params[name] = value.to_string().into();
        call
    }

    pub fn reply(&self, answer: Answer) -> String {
        let mut reply = json!({ "jsonrpc": "2.0", "id": self.id });
        match answer {
            Ok(result) => reply["result"] = result,
            Err(text) => {
                reply["error"] =
                    json!({ "code": -32603, "message": "Internal error", "data": text });
            }
        }
        reply.to_string()
    }
}

pub(super) fn answer(node: &Node, fault: Fault, call: &Call) -> Answer {
    match (call.method.as_str(), fault) {
        ("abci_info", _) => heights::info(call, node.announce(fault)),
        ("status", _) => heights::status(call, fault).map(|status| name_index(node, status)),
        ("broadcast_tx_sync", _) => mempool::broadcast(node, fault, call),
        ("tx" | "tx_search", _) => require_index(node).and_then(|()| read(call, fault)),
        ("abci_query", Fault::FailsQueries) => Err("context deadline exceeded".into()),
        ("abci_query", Fault::RefusesQueries) => refuse_query(111_222, "leveldb: closed: panic"),
        ("abci_query", Fault::WrongSequence(offset)) => mempool::query(call, offset),
        ("abci_query", Fault::SimulatesGas(gas)) => mempool::misjudge_gas(call, gas),
        _ => read(call, fault),
    }
}

fn read(call: &Call, fault: Fault) -> Answer {
    match fault {
        Fault::Lag(_) | Fault::FrozenAt(_) | Fault::RepeatsAt(_) => {
            heights::read(call, fault.height(upstream::tip()))
        }
        _ => call.forward(),
    }
}

fn require_index(node: &Node) -> Result<(), String> {
    match node.setup.index {
        Index::Kv => Ok(()),
        Index::Null => Err("transaction indexing is disabled".into()),
        Index::Psql => Err("the TxIndexer.Get method is not supported".into()),
    }
}

/// A node with a `psql` index says that it has one.
fn name_index(node: &Node, mut status: Value) -> Value {
    if matches!(node.setup.index, Index::Null) {
        status["node_info"]["other"]["tx_index"] = "off".into();
    }
    status
}

pub(super) fn refuse_query(code: u32, log: &str) -> Answer {
    Ok(json!({ "response": {
        "code": code, "codespace": "sdk", "log": log, "info": "", "index": "0", "height": "0",
        "key": null, "value": null, "proofOps": null,
    } }))
}

/// CometBFT writes its numbers as strings, and reads them either way.
pub(super) fn number(value: &Value) -> Option<u64> {
    value.as_u64().or_else(|| value.as_str()?.parse().ok())
}
