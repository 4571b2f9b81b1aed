use std::io::Read;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use cosmwasm_std::{Event, coins};
use lookout_node::chain::{ChainError, Fate, MAX_SEQUENCE_RETRIES, Msg, Receipt};
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1::MsgStoreCode;
use serde_json::{Value, json};

use crate::mock::{Chain, GAS, State, config, decode, error, refused, result, sender};
use crate::server::{Answer, dead};

const BROADCAST: &str = "broadcast_tx_sync";

fn stake() -> [Msg; 1] {
    [Msg::execute("c", &json!({"stake": {}}), coins(5, "uatom")).unwrap()]
}

fn send(urls: &[String]) -> Result<Receipt, ChainError> {
    sender(&config(urls)).send(&stake())
}

fn lose_the_reply(state: &mut State, params: &Value) -> Option<Answer> {
    state.broadcast(params);
    Some(Answer::HangUp)
}

fn assert_signed_once(chain: &Chain) {
    let sent = chain.state().broadcasts.clone();
    assert!(sent.len() > 1 && sent.iter().all(|tx| *tx == sent[0]));
}

#[test]
fn send_pays_for_the_adjusted_gas() {
    let chain = Chain::new();
    let receipt = send(&[chain.endpoint()]).unwrap();
    assert_eq!(
        (receipt.height, receipt.gas_used, receipt.fee),
        (101, GAS, 3250)
    );
    let fee = decode(&chain.state().landed[0]).auth_info.unwrap().fee;
    assert_eq!(fee.unwrap().gas_limit, 130_000);
}

#[test]
fn the_gas_margin_gives_way_to_the_block_limit() {
    let limited = |limit: &'static str| {
        let params = json!({"consensus_params": {"block": {"max_gas": limit}}});
        send(&[Chain::new()
            .endpoint_with("consensus_params", move |_, _| Some(result(params.clone())))])
    };
    assert_eq!(limited("120000").unwrap().fee, 3000);
    assert!(matches!(
        limited("99999"),
        Err(ChainError::TooMuchGas { .. })
    ));
}

#[test]
fn the_timeout_height_follows_the_pace_of_the_chain() {
    // 45 of the 60 seconds, in whole blocks, and at least five.
    for (block_ms, blocks) in [(28, 1607), (6000, 7), (30_000, 5)] {
        let chain = Chain::new();
        chain.state().block_ms = block_ms;
        send(&[chain.endpoint()]).unwrap();
        let body = decode(&chain.state().landed[0]).body.unwrap();
        assert_eq!(body.timeout_height, 100 + blocks);
    }
}

#[test]
fn two_senders_on_one_key_recover_the_sequence_from_the_mempool() {
    let chain = Chain::new();
    chain.state().is_stuck = true;
    let config = config(&[chain.endpoint()]);
    let (mut a, mut b) = (sender(&config), sender(&config));
    assert_eq!(a.submit(&stake(), GAS, 200).unwrap().sequence, 0);
    assert_eq!(b.submit(&stake(), GAS, 200).unwrap().sequence, 1);
    assert_eq!(a.simulate(&stake()).unwrap().gas_used, GAS);
    assert_eq!(a.submit(&stake(), GAS, 200).unwrap().sequence, 2);
    chain.state().mempool.clear();
    assert_eq!(a.submit(&stake(), GAS, 200).unwrap().sequence, 0);
}

#[test]
fn sequence_retries_are_bounded() {
    let chain = Chain::new();
    let url = chain.endpoint_with(BROADCAST, |state, _| {
        state.sequence += 1;
        None
    });
    assert!(matches!(
        send(&[url]),
        Err(ChainError::Refused { code: 32, .. })
    ));
    assert_eq!(
        chain.state().broadcasts.len() as u32,
        MAX_SEQUENCE_RETRIES + 1
    );
}

#[test]
fn a_lost_reply_and_then_a_sequence_mismatch_do_not_stake_twice() {
    let chain = Chain::new();
    let urls = [
        chain.endpoint_with(BROADCAST, lose_the_reply),
        chain.endpoint(),
    ];
    assert_eq!(send(&urls).unwrap().height, 101);
    assert_signed_once(&chain);
}

#[test]
fn send_succeeds_though_every_reply_to_its_broadcast_is_lost() {
    let chain = Chain::new();
    send(&[chain.endpoint_with(BROADCAST, lose_the_reply)]).unwrap();
    assert_signed_once(&chain);
}

#[test]
fn a_transaction_already_in_the_cache_is_accepted() {
    let chain = Chain::new();
    chain.state().is_stuck = true;
    let urls = [
        chain.endpoint_with(BROADCAST, lose_the_reply),
        chain.endpoint(),
    ];
    let mut sender = sender(&config(&urls));
    let tx = sender.submit(&stake(), GAS, 200).unwrap();
    sender.rebroadcast(&tx).unwrap();
    assert_eq!(chain.state().mempool, [tx.bytes]);
    assert_signed_once(&chain);
}

#[test]
fn endpoints_that_surely_took_nothing_leave_no_doubt() {
    let chain = Chain::new();
    let full = chain.endpoint_with(BROADCAST, |_, _| Some(error("mempool is full")));
    let error = send(&[full, dead()]).unwrap_err();
    assert!(matches!(error, ChainError::Unreachable { .. }), "{error}");
}

#[test]
fn fate_follows_the_sequence_and_the_timeout_height() {
    let chain = Chain::new();
    chain.state().is_stuck = true;
    let mut sender = sender(&config(&[chain.endpoint()]));
    let tx = sender.submit(&stake(), GAS, 105).unwrap();
    assert_eq!(sender.fate(&tx, 104).unwrap(), Fate::Pending);
    assert_eq!(sender.fate(&tx, 105).unwrap(), Fate::Expired);
    chain.state().sequence = 1;
    assert_eq!(sender.fate(&tx, 105).unwrap(), Fate::Spent(None));
    chain.state().landed.push(tx.bytes.clone());
    assert!(matches!(sender.fate(&tx, 105), Ok(Fate::Spent(Some(r))) if r.hash == tx.hash));
}

#[test]
fn giving_up_names_the_hash_and_says_that_it_may_still_land() {
    let chain = Chain::new();
    chain.state().is_stuck = true;
    let mut config = config(&[chain.endpoint()]);
    config.confirm_seconds = 1;
    let error = sender(&config).send(&stake()).unwrap_err();
    let ChainError::Unconfirmed { hash, .. } = &error else {
        panic!("{error}")
    };
    let text = error.to_string();
    assert!(
        text.contains(hash) && text.contains("may still land until height 105"),
        "{text}"
    );
}

#[test]
fn a_transaction_past_its_timeout_height_has_expired() {
    let chain = Chain::new();
    chain.state().is_stuck = true;
    let url = chain.endpoint_with("abci_info", |state, _| {
        state.height += 50;
        None
    });
    assert!(matches!(send(&[url]), Err(ChainError::Expired { .. })));
}

#[test]
fn without_an_index_nothing_is_sent_unless_another_endpoint_has_one() {
    let chain = Chain::new();
    let unindexed =
        chain.endpoint_with("tx", |_, _| Some(error("transaction indexing is disabled")));
    let urls = [unindexed, chain.endpoint()];
    let error = send(&urls[..1]).unwrap_err();
    assert!(
        error.to_string().contains("keeps no transaction index"),
        "{error}"
    );
    assert!(chain.state().broadcasts.is_empty());
    assert_eq!(send(&urls).unwrap().height, 101);
}

#[test]
fn a_transaction_that_fails_in_its_block_is_an_error() {
    let chain = Chain::new();
    let log = "failed to execute message; message index: 0: too late: execute wasm contract failed";
    chain.state().tx_result = Some(json!({"code": 5, "log": log, "events": null}));
    let error = send(&[chain.endpoint()]).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("failed at height 101: too late"),
        "{error}"
    );
}

#[test]
fn events_read_the_same_in_plain_text_and_in_base64() {
    let plain = [["code_id", "1234"], ["_contract_address", "c1"]];
    let base64 = [
        ["Y29kZV9pZA==", "MTIzNA=="],
        ["X2NvbnRyYWN0X2FkZHJlc3M=", "YzE="],
    ];
    for pairs in [plain, base64] {
        let [code, address] = pairs.map(|[key, value]| json!({"key": key, "value": value}));
        let chain = Chain::new();
        chain.state().tx_result = Some(json!({"events": [
            {"type": "store_code", "attributes": [code, {"key": pairs[1][0], "value": null}]},
            {"type": "instantiate", "attributes": [address]},
        ]}));
        let receipt = send(&[chain.endpoint()]).unwrap();
        assert_eq!(receipt.code_id(), Some(1234));
        assert_eq!(receipt.contract_address().unwrap(), "c1");
    }
}

#[test]
fn code_is_sent_gzipped() {
    let wasm = b"\0asm".repeat(1000);
    let mut sender = sender(&config(&[Chain::new().endpoint()]));
    let tx = sender
        .submit(&[Msg::Store { wasm: wasm.clone() }], GAS, 0)
        .unwrap();
    let store: MsgStoreCode = decode(&tx.bytes).body.unwrap().messages[0]
        .to_msg()
        .unwrap();
    let mut unzipped = Vec::new();
    flate2::read::GzDecoder::new(store.wasm_byte_code.as_slice())
        .read_to_end(&mut unzipped)
        .unwrap();
    assert_eq!(unzipped, wasm);
}

#[test]
fn a_node_without_the_transaction_service_simulates_in_its_app() {
    let url = Chain::new().endpoint_with("Simulate|simulate", |_, params| {
        let events = json!([{"type": "message", "attributes": [{"key": "action", "value": "x"}]}]);
        let reply = json!({"gas_info": {"gas_used": "77"}, "result": {"events": events}});
        Some(match params["path"].as_str() {
            Some("/app/simulate") => {
                result(json!({"response": {"value": BASE64_STANDARD.encode(reply.to_string())}}))
            }
            _ => refused(6, "unknown query path: unknown request"),
        })
    });
    let simulation = sender(&config(&[url])).simulate(&stake()).unwrap();
    assert_eq!(simulation.gas_used, 77);
    assert_eq!(
        simulation.events,
        [Event::new("message").add_attribute("action", "x")]
    );
}

#[test]
fn a_refusal_inside_an_rpc_error_is_still_a_refusal() {
    let wrapped = |code: u32, log: &str| {
        let start = "broadcast error on transaction validation: tx AB is invalid";
        Some(error(&format!(
            "{start}: code={code}, data=, log='{log}', codespace='sdk'"
        )))
    };
    let url = Chain::new().endpoint_with(BROADCAST, move |state, _| {
        state.sequence += 1;
        match state.sequence {
            1 => wrapped(
                32,
                "account sequence mismatch, expected 1, got 0: incorrect account sequence",
            ),
            _ => wrapped(5, "insufficient funds"),
        }
    });
    let error = send(&[url]).unwrap_err();
    assert_eq!(error.to_string(), "the chain refused: insufficient funds");
}
