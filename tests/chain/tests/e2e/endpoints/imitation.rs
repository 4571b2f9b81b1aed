//! The faulty endpoint itself. Were its faults not to show, the other tests would pass for nothing.

use std::net::TcpStream;

use cosmwasm_std::coins;
use lookout_chain_tests::{DENOM, Fault, Flaky, chain};
use lookout_node::chain::Msg;
use serde_json::{Value, json};

/// The height in the first event of a new subscription.
fn announced_by(endpoint: &Flaky) -> u64 {
    let address = endpoint.url().replace("http://", "");
    let stream = TcpStream::connect(&address).unwrap();
    let (mut socket, _) = tungstenite::client(format!("ws://{address}/websocket"), stream).unwrap();
    let params = json!({ "query": "tm.event='NewBlockHeader'" });
    let subscribe = json!({ "jsonrpc": "2.0", "id": 7, "method": "subscribe", "params": params });
    socket.send(subscribe.to_string().into()).unwrap();
    let mut read = || serde_json::from_slice::<Value>(&socket.read().unwrap().into_data()).unwrap();
    assert_eq!(read(), json!({ "jsonrpc": "2.0", "id": 7, "result": {} }));
    let event = read();
    let height = event["result"]["data"]["value"]["header"]["height"].as_str();
    height.unwrap().parse().unwrap()
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_faulty_endpoint_names_the_same_height_in_events_as_in_replies() {
    let [anyone] = chain().accounts();
    let endpoint = Flaky::start();
    let client = anyone.sender_through(&endpoint).rpc().clone();
    chain().wait_for_height(10);
    for (fault, offset) in [
        (Fault::None, 0),
        (Fault::Lag(8), -8),
        (Fault::WrongHeight(1000), 1000),
    ] {
        endpoint.set(fault);
        let before = chain().height();
        let named = [announced_by(&endpoint), client.height().unwrap()];
        // An event may trail the reply that first names its block.
        let real = before - 1..=chain().height();
        for height in named {
            assert!(
                real.contains(&height.strict_sub_signed(offset)),
                "{fault:?} named {height}"
            );
        }
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_frozen_endpoint_has_only_the_state_of_its_last_block() {
    let [owner] = chain().accounts();
    let (endpoint, last) = (Flaky::start(), chain().height());
    let held = chain().balance(&owner.address);
    endpoint.set(Fault::FrozenAt(last));

    let (to, amount) = (owner.address.clone(), coins(1, DENOM));
    owner.sender().send(&[Msg::Send { to, amount }]).unwrap();

    let client = owner.sender_through(&endpoint).rpc().clone();
    assert_eq!(client.height().unwrap(), last);
    assert_eq!(client.balance(&owner.address, DENOM).unwrap(), held);
    assert!(chain().balance(&owner.address) < held);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_endpoint_that_lies_about_a_sequence_keeps_to_its_lie() {
    let [owner] = chain().accounts();
    let endpoint = Flaky::start();
    endpoint.set(Fault::WrongSequence(1000));
    let mut sender = owner.sender_through(&endpoint);
    let (to, amount) = (owner.address.clone(), coins(1, DENOM));
    let msgs = [Msg::Send { to, amount }];

    assert_eq!(sender.rpc().account(&owner.address).unwrap().sequence, 1000);
    assert!(sender.simulate(&msgs).unwrap().gas_used > 0);
    assert_eq!(sender.submit(&msgs, 200_000, 0).unwrap().sequence, 1000);
}
