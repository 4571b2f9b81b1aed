//! A chain with one account, behind CometBFT's RPC. Its errors are worded as the SDK's are.

use std::sync::{Arc, Mutex, MutexGuard};

use base64::Engine;
use base64::prelude::BASE64_STANDARD as BASE64;
use lookout_node::chain::{Rpc, Sender};
use lookout_node::config::ChainConfig;
use lookout_node::cosmrs::proto::cosmos::base::abci::v1beta1::GasInfo;
use lookout_node::cosmrs::proto::cosmos::{auth::v1beta1 as auth, tx::v1beta1 as tx};
use lookout_node::cosmrs::proto::traits::Message;
use lookout_node::cosmrs::tendermint::Time;
use lookout_node::key::Key;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::server::{Answer, serve};

pub const GAS: u64 = 100_000;

#[derive(Default)]
pub struct State {
    pub height: u64,
    pub block_ms: u64,
    pub sequence: u64,
    /// Accepts transactions, and never includes them.
    pub is_stuck: bool,
    pub mempool: Vec<Vec<u8>>,
    pub landed: Vec<Vec<u8>>,
    pub broadcasts: Vec<Vec<u8>>,
    /// Replaces a successful `tx_result`.
    pub tx_result: Option<Value>,
}

#[derive(Clone)]
pub struct Chain(Arc<Mutex<State>>);

impl Chain {
    pub fn new() -> Self {
        let state = State {
            height: 100,
            block_ms: 1000,
            ..State::default()
        };
        Self(Arc::new(Mutex::new(state)))
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }

    pub fn endpoint(&self) -> String {
        self.endpoint_with("", |_, _| None)
    }

    /// An endpoint at which `quirk` may answer `call`, a method or the end of a query's path.
    pub fn endpoint_with(
        &self,
        call: &'static str,
        quirk: impl Fn(&mut State, &Value) -> Option<Answer> + Send + Sync + 'static,
    ) -> String {
        let chain = self.clone();
        serve(move |body| {
            // A request for a WebSocket, which this endpoint does not offer.
            if body.is_empty() {
                return Answer::Status(404);
            }
            let request: Value = serde_json::from_slice(body).unwrap();
            let params = &request["params"];
            let name = params["path"].as_str().or(request["method"].as_str());
            let name = name.unwrap().rsplit('/').next().unwrap();
            let mut state = chain.state();
            let is_quirky = call.split('|').any(|call| call == name);
            let answer = is_quirky.then(|| quirk(&mut state, params)).flatten();
            answer.unwrap_or_else(|| state.answer(name, params))
        })
    }
}

impl State {
    fn answer(&mut self, call: &str, params: &Value) -> Answer {
        match call {
            "status" => result(json!({"node_info": {"network": "test-1"}})),
            "abci_info" => {
                result(json!({"response": {"last_block_height": self.height.to_string()}}))
            }
            "consensus_params" => result(json!({"consensus_params": {"block": {"max_gas": "-1"}}})),
            "blockchain" => self.headers(),
            "broadcast_tx_sync" => self.broadcast(params),
            "tx" => self.find(&bytes(&params["hash"])),
            "AccountInfo" => found(&auth::QueryAccountInfoResponse {
                info: Some(self.account()),
            }),
            "Simulate" => self.simulate(params),
            _ => refused(6, "unknown query path: unknown request"),
        }
    }

    pub fn account(&self) -> auth::BaseAccount {
        auth::BaseAccount {
            address: key().address("cosmos").unwrap(),
            pub_key: None,
            account_number: 7,
            sequence: self.sequence,
        }
    }

    fn headers(&self) -> Answer {
        let header = |index: u64| {
            let ms = index * self.block_ms;
            let time = Time::from_unix_timestamp(ms as i64 / 1000, (ms % 1000) as u32 * 1_000_000);
            json!({"header": {"time": time.unwrap()}})
        };
        result(json!({"block_metas": (0..20).rev().map(header).collect::<Vec<_>>()}))
    }

    fn mismatch(&self, tx: &[u8]) -> Option<String> {
        let expected = self.sequence + self.mempool.len() as u64;
        let got = decode(tx).auth_info.unwrap().signer_infos[0].sequence;
        (got != expected).then(|| {
            format!("account sequence mismatch, expected {expected}, got {got}: incorrect account sequence")
        })
    }

    fn simulate(&self, params: &Value) -> Answer {
        let data = hex::decode(params["data"].as_str().unwrap()).unwrap();
        let request = tx::SimulateRequest::decode(data.as_slice()).unwrap();
        match self.mismatch(&request.tx_bytes) {
            Some(log) => refused(
                6,
                &format!("rpc error: code = Unknown desc = {log}: unknown request"),
            ),
            None => found(&tx::SimulateResponse {
                gas_info: Some(GasInfo {
                    gas_wanted: 0,
                    gas_used: GAS,
                }),
                result: None,
            }),
        }
    }

    pub fn broadcast(&mut self, params: &Value) -> Answer {
        let tx = bytes(&params["tx"]);
        self.broadcasts.push(tx.clone());
        if self.mempool.contains(&tx) {
            return error("tx already exists in cache");
        }
        if let Some(log) = self.mismatch(&tx) {
            return result(json!({"code": 32, "log": log}));
        }
        if self.is_stuck {
            self.mempool.push(tx);
        } else {
            self.landed.push(tx);
            self.sequence += 1;
            self.height += 1;
        }
        result(json!({"code": 0, "log": ""}))
    }

    fn find(&self, hash: &[u8]) -> Answer {
        let Some(tx) = self
            .landed
            .iter()
            .find(|tx| Sha256::digest(tx)[..] == *hash)
        else {
            return error(&format!("tx ({}) not found", hex::encode_upper(hash)));
        };
        let success = json!({"code": 0, "gas_used": GAS.to_string(), "events": []});
        result(json!({
            "height": self.height.to_string(),
            "tx": BASE64.encode(tx),
            "tx_result": self.tx_result.clone().unwrap_or(success),
        }))
    }
}

pub fn bytes(base64: &Value) -> Vec<u8> {
    BASE64.decode(base64.as_str().unwrap()).unwrap()
}

pub fn decode(tx: &[u8]) -> tx::Tx {
    tx::Tx::decode(tx).unwrap()
}

pub fn result(result: Value) -> Answer {
    Answer::Body(json!({"jsonrpc": "2.0", "id": "1", "result": result}).to_string())
}

pub fn error(data: &str) -> Answer {
    let error = json!({"code": -32603, "message": "Internal error", "data": data});
    Answer::Body(json!({"jsonrpc": "2.0", "id": "1", "error": error}).to_string())
}

pub fn found(reply: &impl Message) -> Answer {
    result(json!({"response": {"code": 0, "value": BASE64.encode(reply.encode_to_vec())}}))
}

pub fn refused(code: u32, log: &str) -> Answer {
    result(json!({"response": {"code": code, "log": log}}))
}

pub fn key() -> Key {
    Key::from_bytes([1; 32]).unwrap()
}

pub fn config(urls: &[String]) -> ChainConfig {
    let table = "id = 'test-1'\nprefix = 'cosmos'\ngas_price = '0.025uatom'\ntimeout_ms = 30000";
    toml::from_str(&format!("{table}\nrpc = {urls:?}")).unwrap()
}

pub fn rpc(urls: &[String]) -> Rpc {
    Rpc::new(&config(urls))
}

pub fn sender(config: &ChainConfig) -> Sender {
    Sender::new(Rpc::new(config), key(), config).unwrap()
}
