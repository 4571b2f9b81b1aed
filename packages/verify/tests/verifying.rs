//! The library as another program uses it, against an endpoint that tells only a protocol's terms.

#[allow(dead_code)]
#[path = "../../node/tests/client/mock.rs"]
mod mock;
#[allow(dead_code)]
#[path = "../../node/tests/client/server.rs"]
mod server;

use cosmwasm_std::testing::MockApi;
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use lookout_node::cosmrs::proto::traits::Message;
use lookout_verify::{Checksums, Code, Promise, Report, Role, Severity, Verdict, Verification};
use serde_json::{Value, json};

fn address(name: &str) -> String {
    MockApi::default()
        .with_prefix("cosmos")
        .addr_make(name)
        .into()
}

/// It answers `config` with these terms, and refuses every other query of a contract.
fn endpoint(is_allowlisted: bool) -> String {
    let config = json!({
        "start_height": 1, "period_blocks": 120, "allowlisted": is_allowlisted,
        "rules": { "sequential": { "slot_blocks": 60, "order": "rotating" } },
        "params": {
            "denom": "uatom", "penalty": "5000000", "bounty": "0", "validator": address("validator"),
            "max_nodes": 2, "unbonding_rounds": 10, "notice_blocks": 60, "max_block_time_ms": 2000,
        },
    });
    mock::Chain::new().endpoint_with("SmartContractState", move |_, params| {
        let request = hex::decode(params["data"].as_str()?).unwrap();
        let request = wasm::QuerySmartContractStateRequest::decode(&*request).unwrap();
        let query: Value = serde_json::from_slice(&request.query_data).unwrap();
        let is_known = request.address == address("protocol") && query.get("config").is_some();
        let data = config.to_string().into_bytes();
        is_known.then(|| mock::found(&wasm::QuerySmartContractStateResponse { data }))
    })
}

fn verify(url: String) -> anyhow::Result<Report> {
    Verification::on(&mock::config(&[url])).run(&address("protocol"))
}

#[test]
fn open_entry_is_a_finding_that_a_program_can_match_on() {
    let report = verify(endpoint(false)).unwrap();
    assert_eq!(report.verdict, Verdict::Failed);
    let found = (report.findings.iter()).map(|it| (it.code, it.severity, it.promise));
    let expected = (Code::OpenEntry, Severity::Warning, Promise::Cost);
    assert_eq!(Vec::from_iter(found), [expected]);
    assert_eq!(json!(report)["findings"][0]["code"], "open_entry");
    assert!(report.to_string().ends_with("Failed, with 1 finding.\n"));
    let gravity = "Graver than a warning: 0. About a node's own stake or wages: 0.";
    assert!(report.to_string().contains(gravity), "{report}");
}

#[test]
fn what_cannot_be_read_is_listed_and_never_passes() {
    let report = verify(endpoint(true)).unwrap();
    assert_eq!(report.verdict, Verdict::Incomplete);
    assert!(report.unchecked.iter().any(|it| it.what == "the nodes"));
}

#[test]
fn a_payroll_and_checksums_that_are_given_count() {
    let (chain, payroll) = (mock::config(&[endpoint(true)]), address("payroll"));
    let mut checksums = Checksums::default();
    (checksums.add(&format!("{}  sequential.wasm", "ab".repeat(32)))).unwrap();
    let compares_no_code =
        |report: &Report| (report.remarks.iter()).any(|it| it.starts_with("No code was compared"));

    let plain = Verification::on(&chain);
    assert!(compares_no_code(&plain.run(&address("protocol")).unwrap()));
    let thorough = plain.with_payroll(&payroll).trusting(checksums);
    let report = thorough.run(&address("protocol")).unwrap();
    assert!(!compares_no_code(&report));
    let last = report.contracts.last().unwrap();
    assert_eq!(
        (last.role, last.part.address.as_ref()),
        (Role::Payroll, Some(&payroll))
    );
}

#[test]
fn a_dead_endpoint_or_a_malformed_address_is_an_error_and_no_verdict() {
    let error = verify(server::dead()).unwrap_err();
    assert!(format!("{error:#}").contains("no RPC endpoint is usable"));

    let chain = mock::config(&[endpoint(true)]);
    let error = Verification::on(&chain).run("cosmos1short").unwrap_err();
    assert_eq!(error.to_string(), "the protocol \"cosmos1short\"");
}
