//! Commands pay what the chain asks, up to the cap. Their gas limit is 130,000, at 0.025uatom.

use lookout_node::chain::{ChainError, Msg, Receipt};
use lookout_node::config::ChainConfig;
use serde_json::{Value, json};

use crate::mock::{Chain, State, bytes, config, decode, result, sender};
use crate::server::Answer;

fn send(config: &ChainConfig) -> Result<Receipt, ChainError> {
    sender(config).send(&[Msg::execute("c", &json!({}), vec![]).unwrap()])
}

fn demand(params: &Value, required: u128, words: &str) -> Option<Answer> {
    let fee = decode(&bytes(&params["tx"]))
        .auth_info
        .unwrap()
        .fee
        .unwrap();
    let got: u128 = fee.amount[0].amount.parse().unwrap();
    let log = format!("insufficient fees; got: {got}uatom required: {words}: insufficient fee");
    (got < required).then(|| result(json!({"code": 13, "log": log})))
}

fn asking(chain: &Chain, required: u128) -> String {
    let quirk =
        move |_: &mut State, params: &Value| demand(params, required, &format!("{required}uatom"));
    chain.endpoint_with("broadcast_tx_sync", quirk)
}

#[test]
fn a_higher_price_is_paid_with_a_tenth_to_spare_and_never_above_ten_times() {
    for (required, paid) in [
        (3250, 3250),
        (6500, 7150),
        (32_000, 32_500),
        (32_500, 32_500),
    ] {
        let chain = Chain::new();
        assert_eq!(
            send(&config(&[asking(&chain, required)])).unwrap().fee,
            paid
        );
        assert_eq!(chain.state().landed.len(), 1);
    }
}

#[test]
fn above_the_cap_nothing_is_paid_and_the_error_names_the_key() {
    let chain = Chain::new();
    let table =
        "id = 'test-1'\nprefix = 'cosmos'\ngas_price = '0.025uatom'\nmax_gas_price = '0.03uatom'";
    let capped = toml::from_str(&format!("{table}\nrpc = ['{}']", asking(&chain, 3901))).unwrap();
    for config in [capped, config(&[asking(&chain, 32_501)])] {
        let error = send(&config).unwrap_err().to_string();
        assert!(error.ends_with("raise `max_gas_price`"), "{error}");
    }
    assert!(chain.state().landed.is_empty());
}

#[test]
fn a_refusal_that_names_no_amount_of_ours_doubles_the_price() {
    let quirk = |_: &mut State, params: &Value| demand(params, 7000, "9uosmo");
    let url = Chain::new().endpoint_with("broadcast_tx_sync", quirk);
    assert_eq!(send(&config(&[url])).unwrap().fee, 13_000);
}

#[test]
fn of_endpoints_that_ask_for_different_fees_the_cheapest_is_paid() {
    for (spare, paid) in [(0, 3250), (6500, 7150)] {
        let chain = Chain::new();
        let urls = [asking(&chain, 30_000), asking(&chain, spare)];
        assert_eq!(send(&config(&urls)).unwrap().fee, paid);
    }
}
