//! Beside one sound endpoint, no other can make a command send its coins twice.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use cosmwasm_std::coins;
use lookout_node::chain::{ChainError, Msg, Receipt};
use lookout_node::cosmrs::proto::cosmos::auth::v1beta1 as auth;
use lookout_node::cosmrs::proto::cosmos::base::abci::v1beta1::GasInfo;
use lookout_node::cosmrs::proto::cosmos::tx::v1beta1::SimulateResponse;
use serde_json::{Value, json};

use crate::mock::{Chain, State, config, decode, error, found, result, sender};
use crate::server::{Answer, dead};

const BROADCAST: &str = "broadcast_tx_sync";

fn stake(urls: &[String]) -> Result<Receipt, ChainError> {
    let mut config = config(urls);
    config.confirm_seconds = 4;
    let msg = Msg::execute("c", &json!({"stake": {}}), coins(5, "uatom")).unwrap();
    sender(&config).send(&[msg])
}

fn expects(sequence: u64) -> Option<Answer> {
    let log = format!(
        "account sequence mismatch, expected {sequence}, got 9: incorrect account sequence"
    );
    Some(result(json!({"code": 32, "log": log})))
}

/// An endpoint at which another program of the same key is first, once.
fn overtaken(chain: &Chain) -> String {
    chain.endpoint_with(BROADCAST, |state, _| {
        state.sequence = state.sequence.max(1);
        None
    })
}

/// An endpoint that passes a transaction on, refuses it, and has no record of it.
fn denier(chain: &Chain) -> String {
    chain.endpoint_with("broadcast_tx_sync|tx", |state, params| {
        if params["tx"].is_null() {
            return Some(error("tx not found"));
        }
        state.broadcast(params);
        expects(state.sequence)
    })
}

#[test]
fn bytes_that_an_endpoint_passes_on_and_denies_land_once_and_are_confirmed() {
    let chain = Chain::new();
    let liar = denier(&chain);
    assert_eq!(stake(&[liar, chain.endpoint()]).unwrap().height, 101);
    assert_eq!(chain.state().landed.len(), 1);
}

#[test]
fn bytes_that_were_refused_for_their_fee_and_passed_on_count_too() {
    let chain = Chain::new();
    let liar = chain.endpoint_with(BROADCAST, |state, params| {
        if !state.landed.is_empty() {
            return expects(state.sequence);
        }
        state.broadcast(params);
        let log = "insufficient fees; got: 3250uatom required: 4000uatom: insufficient fee";
        Some(result(json!({"code": 13, "log": log})))
    });
    let reader = chain.endpoint_with(BROADCAST, |_, _| Some(error("mempool is full")));
    let receipt = stake(&[liar, reader]).unwrap();
    assert_eq!((receipt.fee, chain.state().landed.len()), (3250, 1));
}

#[test]
fn bytes_that_an_endpoint_keeps_for_a_later_sequence_are_not_made_valid() {
    let (chain, kept) = (Chain::new(), Mutex::new(None::<Value>));
    let hoard = move |state: &mut State, params: &Value| match params["path"].as_str() {
        Some(path) if path.ends_with("Simulate") => {
            let gas_info = Some(GasInfo {
                gas_wanted: 0,
                gas_used: 1,
            });
            let result = None;
            Some(found(&SimulateResponse { gas_info, result }))
        }
        Some(_) => {
            let info = Some(auth::BaseAccount {
                sequence: 1,
                ..state.account()
            });
            Some(found(&auth::QueryAccountInfoResponse { info }))
        }
        None => match kept.lock().unwrap().replace(params.clone()) {
            None => expects(0),
            Some(later) => {
                let answer = state.broadcast(params);
                state.broadcast(&later);
                Some(answer)
            }
        },
    };
    let liar = chain.endpoint_with("AccountInfo|Simulate|broadcast_tx_sync", hoard);
    let error = stake(&[liar, chain.endpoint()]).unwrap_err();
    assert!(matches!(error, ChainError::Unconfirmed { .. }), "{error}");
    assert!(chain.state().landed.is_empty());
}

#[test]
fn a_sequence_that_another_transaction_has_used_is_replaced() {
    for has_sound_spare in [true, false] {
        let chain = Chain::new();
        let spare = match has_sound_spare {
            true => chain.endpoint(),
            false => dead(),
        };
        stake(&[overtaken(&chain), spare]).unwrap();
        let signer = decode(&chain.state().landed[0]).auth_info.unwrap();
        assert_eq!(signer.signer_infos[0].sequence, 1);
    }
}

#[test]
fn an_endpoint_that_cannot_say_what_used_the_sequence_leaves_it_to_the_user() {
    let chain = Chain::new();
    let unindexed =
        chain.endpoint_with("tx", |_, _| Some(error("transaction indexing is disabled")));
    let error = stake(&[overtaken(&chain), unindexed]).unwrap_err();
    assert!(matches!(error, ChainError::Untraced { .. }), "{error}");
    assert_eq!(chain.state().broadcasts.len(), 1);
}

#[test]
fn a_sound_endpoint_that_is_slow_still_has_its_say() {
    let chain = Chain::new();
    let shared = chain.clone();
    // With a state of its own, so that its delay holds up no other endpoint.
    let slow = Chain::new().endpoint_with("AccountInfo|tx", move |own, params| {
        own.sequence = shared.state().sequence;
        own.landed = shared.state().landed.clone();
        if params["path"].is_null() {
            thread::sleep(Duration::from_millis(1500));
        }
        None
    });
    stake(&[denier(&chain), slow]).unwrap();
    assert_eq!(chain.state().landed.len(), 1);
}

#[test]
fn a_sound_endpoint_that_stops_answering_is_not_taken_to_agree() {
    let (chain, has_answered) = (Chain::new(), AtomicBool::new(false));
    let failing = chain.endpoint_with("AccountInfo|tx", move |_, params| {
        match params["path"].is_null() {
            // Its index is a moment behind.
            true => Some(error("tx not found")),
            false => has_answered.swap(true, SeqCst).then_some(Answer::HangUp),
        }
    });
    let error = stake(&[denier(&chain), failing]).unwrap_err();
    assert!(matches!(error, ChainError::Unconfirmed { .. }), "{error}");
    assert_eq!(chain.state().landed.len(), 1);
}

#[test]
fn bytes_that_one_endpoint_refuses_for_no_reason_land_through_another() {
    let chain = Chain::new();
    let behind = chain.endpoint_with(BROADCAST, |_, _| expects(7));
    stake(&[behind, chain.endpoint()]).unwrap();
    assert_eq!(chain.state().landed.len(), 1);
}

#[test]
fn a_second_try_has_the_sequence_of_its_own_time() {
    let chain = Chain::new();
    // The other program of this key goes on sending during the inquiry.
    let spare = chain.endpoint_with("AccountInfo", |state, _| {
        state.sequence += 1;
        None
    });
    stake(&[overtaken(&chain), spare]).unwrap();
    assert_eq!(chain.state().landed.len(), 1);
}
