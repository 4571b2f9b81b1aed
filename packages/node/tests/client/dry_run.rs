use lookout_node::chain::{Abort, ChainError, Msg};
use serde_json::json;

use crate::mock::{Chain, config, refused, sender};

const FAILED: &str = "failed to execute message; message index: 0: ";

fn dry_run(url: String) -> Result<Option<Abort>, ChainError> {
    let msg = Msg::execute("c", &json!({"rehearse": {}}), vec![]).unwrap();
    sender(&config(&[url])).dry_run(&[msg])
}

fn refusing(call: &'static str, log: String) -> String {
    Chain::new().endpoint_with(call, move |_, params| {
        let is_hidden = call != "Simulate" && params["path"] != "/app/simulate";
        Some(match is_hidden {
            true => refused(6, "unknown query path: unknown request"),
            false => refused(5, &log),
        })
    })
}

#[test]
fn a_failed_message_gives_its_whole_error_and_the_chains_own_gas() {
    let words = format!("\u{1b}{} gas used: '1'", "x".repeat(20_000));
    let log =
        format!("{FAILED}{words} With gas wanted: '0' and gas used: '4321' : unknown request");
    let abort = dry_run(refusing("Simulate", log)).unwrap().unwrap();
    assert_eq!(abort.gas_used, Some(4321));
    assert!(abort.log.contains(&words));
    assert!(abort.cause.starts_with("xxx") && abort.cause.len() < 2000);
}

#[test]
fn a_node_without_the_service_gives_the_error_and_no_gas() {
    let url = refusing("Simulate|simulate", format!("{FAILED}paused"));
    let abort = dry_run(url).unwrap().unwrap();
    assert_eq!((abort.cause.as_str(), abort.gas_used), ("paused", None));
}

#[test]
fn neither_a_success_nor_an_unsound_transaction_is_an_abort() {
    assert!(dry_run(Chain::new().endpoint()).unwrap().is_none());
    let outcome = dry_run(refusing("Simulate", "insufficient funds".into()));
    assert!(matches!(outcome, Err(ChainError::Refused { .. })));
}
