use lookout_node::chain::{Account, ChainError, MAX_REPLY_BYTES, Msg};
use lookout_node::cosmrs::Any;
use lookout_node::cosmrs::proto::cosmos::{auth::v1beta1 as auth, vesting::v1beta1 as vesting};
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1::QuerySmartContractStateResponse;
use serde_json::json;

use crate::mock::{Chain, config, error, found, key, refused, result, rpc, sender};
use crate::server::{Answer, dead, serve};

const OK: &str = "HTTP/1.1 200 OK\r\n\r\n";

fn contract_saying(json: String) -> String {
    Chain::new().endpoint_with("SmartContractState", move |_, _| {
        let data = json.clone().into_bytes();
        Some(found(&QuerySmartContractStateResponse { data }))
    })
}

fn contract_refusing(log: &'static str) -> String {
    Chain::new().endpoint_with("SmartContractState", move |_, _| Some(refused(6, log)))
}

fn other_chain() -> String {
    serve(|_| result(json!({"node_info": {"network": "other-9"}})))
}

#[test]
fn every_kind_of_bad_endpoint_is_passed_over_once() {
    let bad = |answer: fn() -> Answer| {
        Chain::new().endpoint_with("abci_info", move |_, _| Some(answer()))
    };
    let urls = [
        dead(),
        other_chain(),
        bad(|| Answer::Status(502)),
        bad(|| Answer::HangUp),
        bad(|| Answer::Body("<html>".into())),
        bad(|| Answer::Body("{}".into())),
        bad(|| Answer::Body(r#"{"error":{"code":-32005,"message":"rate limited"}}"#.into())),
        bad(|| Answer::Body(format!(r#"{{"result":{{"x":{}"#, "[".repeat(1_000_000)))),
        bad(|| Answer::Endless {
            head: OK,
            chunk: &[b' '; 1 << 16],
            pause_ms: 0,
        }),
        Chain::new().endpoint(),
    ];
    let rpc = rpc(&urls);
    assert_eq!(rpc.height().unwrap(), 100);
    assert_eq!(rpc.clone().endpoint().expose(), urls[9]);
    assert_eq!(rpc.height().unwrap(), 100);
    assert_eq!(rpc.failovers(), 1);
}

#[test]
fn when_all_fail_the_error_gives_each_reason() {
    let huge = serve(|_| Answer::Body(" ".repeat(MAX_REPLY_BYTES + 1)));
    let error = rpc(&[dead(), other_chain(), huge]).height().unwrap_err();
    let ChainError::Unreachable { failures } = error else {
        panic!("{error}")
    };
    assert!(failures[0].ends_with("connection refused"), "{failures:?}");
    assert!(failures[1].ends_with("it is on the chain other-9, not test-1"));
    assert!(failures[2].ends_with("limit of 8388608 bytes"));
}

#[test]
fn a_reply_that_never_ends_is_a_failure() {
    let mut config = config(&[serve(|_| Answer::Endless {
        head: OK,
        chunk: b" ",
        pause_ms: 5,
    })]);
    config.timeout_ms = 200;
    let error = lookout_node::chain::Rpc::new(&config).height().unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("no complete reply within 200 ms"),
        "{error}"
    );
}

#[test]
fn failing_over_by_hand_wraps_around_and_skips_another_chain() {
    let urls = [Chain::new().endpoint(), other_chain()];
    let rpc = rpc(&urls);
    rpc.fail_over();
    assert_eq!(rpc.endpoint().expose(), urls[1]);
    assert_eq!(rpc.height().unwrap(), 100);
    assert_eq!(rpc.endpoint().expose(), urls[0]);
}

#[test]
fn a_refusal_is_tidied_and_is_no_reason_to_fail_over() {
    for log in [
        r#"failed to simulate tx: [reason:"x"  metadata:{key:"ABCICode"  value:"5"}]: slot [4] is closed"#,
        "rpc error: code = Unknown desc = rpc error: code = Unknown desc = failed to execute message; \
         message index: 0: slot [4] is closed: execute wasm contract failed \
         [CosmWasm/wasmd@v0.53.0/x/wasm/keeper/keeper.go:422] with gas used: '9': unknown request",
        "\ngithub.com/CosmWasm/wasmd/x/wasm/keeper.Keeper.Execute\n\tgithub.com/CosmWasm/wasmd/keeper.go:3\n\
         slot [4] is closed: query wasm contract failed With gas wanted: '0' and gas used: '9' : invalid request",
    ] {
        let rpc = rpc(&[contract_refusing(log), contract_saying("5".into())]);
        let error = rpc.query_contract::<u8>("c", &(), None).unwrap_err();
        assert_eq!(error.to_string(), "the chain refused: slot [4] is closed");
        assert_eq!(rpc.failovers(), 0);
    }
}

#[test]
fn an_endpoint_that_lacks_the_height_is_passed_over() {
    let rpc = rpc(&[
        contract_refusing("cannot query with height in the future; please provide a valid height"),
        contract_refusing("failed to load state at height 90; version does not exist"),
        Chain::new().endpoint_with("SmartContractState", |_, _| {
            Some(error(
                "height 90 must be less than or equal to the current blockchain height 8",
            ))
        }),
        contract_saying("5".into()),
    ]);
    assert_eq!(rpc.query_contract::<u8>("c", &(), Some(90)).unwrap(), 5);
}

#[test]
fn a_contract_cannot_overflow_the_stack() {
    let rpc = rpc(&[contract_saying("[".repeat(500_000))]);
    let error = rpc
        .query_contract::<serde_json::Value>("c", &(), None)
        .unwrap_err();
    assert!(matches!(error, ChainError::Decode { .. }), "{error}");
}

#[test]
fn an_older_sdk_gives_plain_and_vesting_accounts() {
    let base = Chain::new().state().account();
    let vesting = vesting::DelayedVestingAccount {
        base_vesting_account: Some(vesting::BaseVestingAccount {
            base_account: Some(base.clone()),
            end_time: 9,
            ..Default::default()
        }),
    };
    for any in [
        Any::from_msg(&base).unwrap(),
        Any::from_msg(&vesting).unwrap(),
    ] {
        let url = Chain::new().endpoint_with("AccountInfo|Account", move |_, params| {
            Some(match params["path"].as_str().unwrap().ends_with("Info") {
                true => refused(6, "unknown query path: unknown request"),
                false => found(&auth::QueryAccountResponse {
                    account: Some(any.clone()),
                }),
            })
        });
        let account = rpc(&[url]).account(&base.address).unwrap();
        assert_eq!(
            account,
            Account {
                number: 7,
                sequence: 0
            }
        );
    }
}

#[test]
fn an_unknown_account_is_told_to_get_funds() {
    let log = "rpc error: code = NotFound desc = account cosmos1x not found: key not found";
    let url = Chain::new().endpoint_with("AccountInfo", move |_, _| Some(refused(22, log)));
    let error = rpc(&[url])
        .account(&key().address("cosmos").unwrap())
        .unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("fund it by sending it some uatom"),
        "{error}"
    );
}

#[test]
fn an_endpoint_that_lags_is_left_for_one_that_does_not() {
    let (slow, fast) = (Chain::new(), Chain::new());
    let urls = [slow.endpoint(), dead(), other_chain(), fast.endpoint()];
    let rpc = rpc(&urls);
    fast.state().height += 1;
    rpc.leave_if_lagging();
    assert_eq!(rpc.endpoint().expose(), urls[0], "one block is no lag");
    fast.state().height += 1;
    rpc.leave_if_lagging();
    assert_eq!(rpc.endpoint().expose(), urls[3]);
}

#[test]
fn a_transaction_is_spread_to_the_spare_endpoints_that_answer() {
    let (first, spare) = (Chain::new(), Chain::new());
    let mut sender = sender(&config(&[first.endpoint(), dead(), spare.endpoint()]));
    let msg = Msg::execute("contract", &json!({}), vec![]).unwrap();
    let tx = sender.submit(&[msg], 100_000, 0).unwrap();
    sender.rpc().leave_if_lagging();
    sender.rpc().spread(&tx.bytes);
    assert_eq!(spare.state().broadcasts, [tx.bytes]);
    assert_eq!(first.state().broadcasts.len(), 1);
}

#[test]
fn base64_that_makes_its_decoder_panic_is_only_a_bad_endpoint() {
    let garbled = Chain::new().endpoint_with("SmartContractState", |_, _| {
        Some(result(json!({"response": {"value": "AAAAAAA=="}})))
    });
    let rpc = rpc(&[garbled, contract_saying("7".into())]);
    assert_eq!(
        rpc.query_contract::<u8>("contract", &json!({}), None)
            .unwrap(),
        7
    );
}

#[test]
fn a_spares_quick_error_does_not_beat_a_slow_answer() {
    let slow = Chain::new().endpoint_with("SmartContractState", |_, _| {
        std::thread::sleep(std::time::Duration::from_millis(1500));
        Some(found(&QuerySmartContractStateResponse {
            data: b"5".into(),
        }))
    });
    let broken =
        Chain::new().endpoint_with("SmartContractState", |_, _| Some(error("leveldb: closed")));
    assert_eq!(
        rpc(&[slow, broken])
            .query_contract::<u8>("c", &(), None)
            .unwrap(),
        5
    );
}

#[test]
fn a_height_that_an_only_endpoint_lacks_now_and_then_is_asked_for_again() {
    let url = Chain::new().endpoint_with("SmartContractState", |state, _| {
        state.height += 1;
        Some(match state.height {
            ..104 => refused(26, "cannot query with height in the future"),
            _ => found(&QuerySmartContractStateResponse { data: b"5".into() }),
        })
    });
    assert_eq!(
        rpc(&[url])
            .query_contract::<u8>("c", &(), Some(104))
            .unwrap(),
        5
    );
}

#[test]
fn a_token_that_an_endpoint_quotes_is_hidden() {
    let quotes: [fn() -> Answer; 2] = [
        || error("bad key s3cr3t-t0ken"),
        || refused(4, "bad key s3cr3t-t0ken"),
    ];
    for quote in quotes {
        let url = Chain::new().endpoint_with("SmartContractState", move |_, _| Some(quote()));
        let answer = rpc(&[format!("{url}/s3cr3t-t0ken")]).query_contract::<u8>("c", &(), None);
        let said = answer.unwrap_err().to_string();
        assert!(said.ends_with("bad key <hidden>"), "{said}");
    }
}
