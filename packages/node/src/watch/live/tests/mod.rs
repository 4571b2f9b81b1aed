//! The watcher's way to the chain, through mock endpoints whose blocks come when a test says so.

mod disagreement;
mod events;

use std::thread;
use std::time::{Duration, Instant};

use cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use cosmrs::proto::traits::Message;
use lookout_api::QueryMsg;
use lookout_tests::Protocol;
use serde_json::{Value, json};

use super::Wire;
use crate::mock::{State, config, found, key, sender};
use crate::server::Answer;
use crate::watch::{Live, Post};

const LIMIT: Duration = Duration::from_secs(120);

/// A real contract's answers to the two questions that following blocks takes.
#[derive(Clone)]
struct Contract {
    config: Value,
    round: Value,
}

impl Contract {
    fn new() -> Self {
        let suite = Protocol::Lockstep.with_nodes(2).build();
        let ask = |msg| (suite.app.wrap()).query_wasm_smart(&suite.contract, &msg);
        Self {
            config: ask(QueryMsg::Config {}).unwrap(),
            round: ask(QueryMsg::Round {}).unwrap(),
        }
    }

    fn answer(&self, params: &Value) -> Answer {
        let data = hex::decode(params["data"].as_str().unwrap()).unwrap();
        let request = wasm::QuerySmartContractStateRequest::decode(data.as_slice()).unwrap();
        let mut round = self.round.clone();
        round["height"] = json!(height_in(params));
        let answer = match serde_json::from_slice(&request.query_data).unwrap() {
            QueryMsg::Config {} => &self.config,
            _ => &round,
        };
        let data = answer.to_string().into_bytes();
        found(&wasm::QuerySmartContractStateResponse { data })
    }

    /// For `Chain::endpoint_with`.
    fn quirk(self) -> impl Fn(&mut State, &Value) -> Option<Answer> {
        move |_, params| Some(self.answer(params))
    }
}

fn height_in(params: &Value) -> u64 {
    params["height"].as_str().unwrap().parse().unwrap()
}

fn open(urls: &[String]) -> (Wire, Post) {
    let config = config(urls);
    let (sender, contract) = (sender(&config), key().address("cosmos").unwrap());
    let poll = Duration::from_millis(20);
    Wire::open(Live { sender, config }, (&contract, None), false, poll).unwrap()
}

#[track_caller]
fn eventually<T>(mut find: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = find() {
            return found;
        }
        assert!(start.elapsed() < LIMIT, "waited in vain");
        thread::sleep(Duration::from_millis(20));
    }
}
