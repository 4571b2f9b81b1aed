//! Replies whose size or delay a contract decides must not hold up the watcher, or fail an endpoint.

use std::time::Duration;

use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_node::chain::Fate;
use lookout_node::watch::{Link, Live};
use serde_json::{Value, json};

use crate::mock::{Chain, GAS, config, sender};
use crate::server::Answer;

/// Its first endpoint answers `call` without end, and its second is sound.
fn stalled_at(call: &'static str) -> Live {
    let chain = Chain::new();
    let endless = chain.endpoint_with(call, |_, _| {
        Some(Answer::Endless {
            head: "HTTP/1.1 200 OK\r\n\r\n",
            chunk: b" ",
            pause_ms: 5,
        })
    });
    let config = config(&[endless, chain.endpoint()]);
    let sender = sender(&config);
    Live { sender, config }
}

#[test]
fn a_transaction_whose_receipt_cannot_be_read_is_still_known_to_be_spent() {
    let mut link = stalled_at("tx");
    let contract = link.address().to_owned();
    let tx = link.submit_other(&contract, &json!({}), GAS, 0).unwrap();
    assert_eq!(link.fate(&tx, 105).unwrap(), Fate::Spent(None));
    assert_eq!(link.sender.rpc().failovers(), 0);
}

#[test]
fn a_contract_that_never_answers_is_given_up_on_and_no_other_endpoint_is_tried() {
    let (link, timeout) = (stalled_at("SmartContractState"), Duration::from_millis(20));
    let answer = link.query_briefly::<Value>(link.address(), &json!({}), 100, timeout);
    assert!(answer.unwrap_err().to_string().contains("within 20 ms"));
    assert_eq!(link.sender.rpc().failovers(), 0);
}

#[test]
fn a_simulation_that_never_ends_takes_all_the_patience_of_its_block_and_none_of_the_next() {
    let mut link = stalled_at("Simulate");
    let (contract, msg) = (
        link.address().to_owned(),
        ProtocolMsg::from(ExecuteMsg::Settle {}),
    );
    let mut error_at = |height| {
        let simulation = link.simulate_briefly(&contract, &msg, height);
        simulation.unwrap_err().to_string()
    };
    assert!(error_at(100).contains("within"));
    assert!(error_at(100).contains("used up the time of block 100"));
    assert!(error_at(101).contains("within"));
    assert_eq!(link.sender.rpc().failovers(), 0);
}
