//! The watched chain behind CometBFT's RPC, on loopback.

use cosmwasm_std::{Binary, Timestamp};
use lookout_light::mock::MockChain;
use lookout_node::chain::ChainError;
use lookout_node::config::WatchedChain;
use lookout_node::facts::Archive;
use serde_json::{Value, json};

use self::server::Answer;
use super::past::{Endpoint, generation};
use super::scene::sound_stores;

#[allow(dead_code, reason = "the client's tests use the rest")]
#[path = "../../client/server.rs"]
mod server;

/// Whatever an endpoint forges says that the vaults are full.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conduct {
    Sound,
    /// Gives true headers, and proofs of another state.
    ForgesValues,
    /// Puts that state's hash in the true headers too.
    AltersHeaders,
    /// Has validators of its own sign headers of that state.
    SignsHeaders,
    /// Names this as its latest block.
    ClaimsHeight(u64),
    /// Begins each reply, and never ends it.
    Stalls,
}

pub fn watched_chain(id: &str, urls: &[String], timeout_ms: u64) -> WatchedChain {
    toml::from_str(&format!(
        "id = '{id}'\nrpc = {urls:?}\ntimeout_ms = {timeout_ms}"
    ))
    .unwrap()
}

/// Gives the URL.
pub fn serve(endpoint: &Endpoint, chain_id: &'static str, conduct: Conduct) -> String {
    let mut forged = MockChain::new(chain_id);
    forged.change_validators(0, generation(9));
    forged.record(1, Timestamp::from_seconds(990), sound_stores());
    let node = Node {
        endpoint: endpoint.clone(),
        forged,
        chain_id,
        conduct,
    };
    server::serve(move |body| node.answer(&serde_json::from_slice(body).unwrap()))
}

struct Node {
    endpoint: Endpoint,
    forged: MockChain,
    chain_id: &'static str,
    conduct: Conduct,
}

impl Node {
    fn answer(&self, request: &Value) -> Answer {
        if self.conduct == Conduct::Stalls {
            return Answer::Endless {
                head: "HTTP/1.1 200 OK\r\n\r\n",
                chunk: b" ",
                pause_ms: 100,
            };
        }
        let reply = match self.result(request["method"].as_str().unwrap(), &request["params"]) {
            Ok(result) => json!({"result": result}),
            Err(error) => {
                let data = error.to_string();
                json!({"error": {"code": -32603, "message": "Internal error", "data": data}})
            }
        };
        Answer::Body(reply.to_string())
    }

    fn result(&self, method: &str, params: &Value) -> Result<Value, ChainError> {
        let height = || params["height"].as_str().unwrap().parse().unwrap();
        match method {
            "status" => Ok(json!({"node_info": {"network": self.chain_id}})),
            "abci_info" => self.info(),
            "commit" => self.commit(height()),
            "validators" => self.validators(height()),
            "abci_query" => self.proof(params, height()),
            _ => panic!("a watched chain is not asked for {method}"),
        }
    }

    fn info(&self) -> Result<Value, ChainError> {
        let height = match self.conduct {
            Conduct::ClaimsHeight(height) => height,
            _ => self.endpoint.height()?,
        };
        Ok(json!({"response": {"last_block_height": height.to_string()}}))
    }

    fn commit(&self, height: u64) -> Result<Value, ChainError> {
        let mut signed = self.endpoint.signed_header(height)?;
        let forged = || self.forged.light_block(height).unwrap().signed_header;
        match self.conduct {
            Conduct::AltersHeaders => signed.header.app_hash = forged().header.app_hash,
            Conduct::SignsHeaders => signed = forged(),
            _ => {}
        }
        Ok(json!({"signed_header": signed}))
    }

    fn validators(&self, height: u64) -> Result<Value, ChainError> {
        let validators = match self.conduct {
            Conduct::SignsHeaders => self.forged.validators(height),
            _ => self.endpoint.validators(height)?,
        };
        Ok(json!({"total": validators.len().to_string(), "validators": validators}))
    }

    fn proof(&self, params: &Value, height: u64) -> Result<Value, ChainError> {
        let store = params["path"].as_str().unwrap().split('/').nth(2).unwrap();
        let key = hex::decode(params["data"].as_str().unwrap()).unwrap();
        let proof = match self.conduct {
            Conduct::ForgesValues | Conduct::AltersHeaders | Conduct::SignsHeaders => {
                self.forged.prove(store, &key, height).unwrap()
            }
            _ => self.endpoint.prove(store, &key, height)?,
        };
        let step = |data: &[u8]| json!({"type": "ics23", "key": "", "data": Binary::from(data)});
        let ops = [step(&proof.entry), step(&proof.store)];
        Ok(json!({"response": {"height": height.to_string(), "proofOps": {"ops": ops}}}))
    }
}
