//! The contracts around a protocol: each must go on doing its job with what it had stored.

use cosmwasm_std::testing::{
    MockApi, MockQuerier, MockStorage, message_info, mock_dependencies, mock_env,
};
use cosmwasm_std::{
    Binary, ContractResult, OwnedDeps, SystemResult, WasmQuery, from_json, to_json_binary,
};
use lookout_api::enclave::{Binding, Checkpoint};
use lookout_nitro::test_root::{AUTHORITY, MEASUREMENT};
use lookout_redstone::testing::{TestKey, payload};
use lookout_tests::{Impostor, account, owner};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{restore, snapshots};

type Deps = OwnedDeps<MockStorage, MockApi, MockQuerier>;

fn typed<T: DeserializeOwned>(value: Value) -> T {
    serde_json::from_value(value).unwrap()
}

fn now() -> u64 {
    mock_env().block.time.seconds()
}

/// Every other contract is a feed whose price is 1, and 1,000 seconds old.
fn chain() -> Deps {
    let mut deps = mock_dependencies();
    deps.querier.update_wasm(|query| {
        let updated = (now() - 1000).to_string();
        let answer = match query {
            WasmQuery::Smart { .. } => json!({ "rate": 10u64.pow(18).to_string(), "last_updated_base": updated, "last_updated_quote": updated }),
            _ => json!({ "code_id": 1, "creator": owner(), "pinned": false }),
        };
        SystemResult::Ok(ContractResult::Ok(to_json_binary(&answer).unwrap()))
    });
    deps
}

fn feed() -> Value {
    json!({ "band": { "address": account("feed"), "base": "ETH", "quote": "USD" } })
}

/// Instantiates a contract and lets `$prepare` act on it. Then migrates each snapshot, and gives its
/// answer to `$query`.
macro_rules! answers {
    ($name:literal, $krate:ident, $instantiate:expr, $prepare:expr, $query:expr) => {{
        use $krate::contract::{instantiate, migrate, query};
        let mut deps = chain();
        instantiate(
            deps.as_mut(),
            mock_env(),
            message_info(&owner(), &[]),
            typed($instantiate),
        )
        .unwrap();
        let prepare: fn(&mut Deps) = $prepare;
        prepare(&mut deps);
        snapshots($name, &deps.storage)
            .into_iter()
            .map(move |snapshot| {
                restore(&mut deps.storage, &snapshot);
                migrate(deps.as_mut(), mock_env(), typed(json!({}))).unwrap();
                from_json::<Value>(query(deps.as_ref(), mock_env(), typed($query)).unwrap())
                    .unwrap()
            })
    }};
}

#[test]
fn a_tripped_breaker_stays_tripped() {
    let trip = |deps: &mut Deps| {
        let notice = typed(json!({ "lookout_alert": { "round": 7, "cause": "missing_reveals" } }));
        let info = message_info(&account("protocol"), &[]);
        lookout_circuit_breaker::contract::execute(deps.as_mut(), mock_env(), info, notice)
            .unwrap();
    };
    let msg = json!({ "protocol": account("protocol") });
    for status in answers!(
        "circuit-breaker",
        lookout_circuit_breaker,
        msg,
        trip,
        json!({ "status": {} })
    ) {
        assert_eq!(
            (&status["tripped"], &status["notice"]["round"]),
            (&json!(true), &json!(7))
        );
    }
}

#[test]
fn stale_feed_still_proves_an_outage() {
    let msg = json!({ "feed": feed(), "max_age_seconds": 999 });
    let ask = || json!({ "validate_alert": { "evidence": Binary::from((now() - 1000).to_string().as_bytes()) } });
    for verdict in answers!("stale-feed", lookout_stale_feed, msg, |_| (), ask()) {
        assert_eq!(verdict["incident"]["id"], format!("stale:{}", now() - 1000));
    }
}

#[test]
fn price_deviation_still_proves_a_wrong_price() {
    let msg = json!({
        "feed": feed(), "report_feed": "ETH", "report_decimals": 0, "signers": [TestKey(1).signer().to_string()],
        "threshold": 1, "max_deviation_bps": 100, "max_report_age_seconds": 300,
    });
    let report = Binary::from(payload(&[
        TestKey(1).package(now() * 1000, &[("ETH", 2u8.into())])
    ]));
    let ask = json!({ "validate_alert": { "evidence": report } });
    for verdict in answers!(
        "price-deviation",
        lookout_price_deviation,
        msg,
        |_| (),
        ask.clone()
    ) {
        assert!(
            verdict["incident"]["id"]
                .as_str()
                .unwrap()
                .starts_with("deviation:")
        );
    }
}

#[test]
fn the_verifier_still_accepts_its_image() {
    let measurement = lookout_nitro_verifier::msg::Measurement::from(MEASUREMENT);
    let root = cosmwasm_std::to_hex(AUTHORITY.root_sha256());
    let msg = json!({ "root_sha256": root, "measurements": [measurement], "max_age_seconds": 600 });
    let binding = Binding {
        chain_id: String::new(),
        contract: String::new(),
        node: String::new(),
        checkpoint: Checkpoint {
            height: 1,
            hash: [0; 32].into(),
        },
        trusting_period_seconds: 0,
    };
    let ask = json!({ "verify_attestation": { "document": Impostor::new(1).attest(&binding, now() - 600) } });
    for answer in answers!(
        "nitro-verifier",
        lookout_nitro_verifier,
        msg,
        |_| (),
        ask.clone()
    ) {
        assert_eq!(
            answer["valid"]["user_data"],
            cosmwasm_std::to_hex(binding.user_data())
        );
    }
}

#[test]
fn the_demo_feed_keeps_its_price() {
    let ask = json!({ "get_reference_data": { "symbol_pair": ["ETH", "USD"] } });
    for answer in answers!(
        "demo-feed",
        lookout_demo_feed,
        json!({ "price": "2.5" }),
        |_| (),
        ask.clone()
    ) {
        assert_eq!(answer["rate"], "2500000000000000000");
    }
}

#[test]
fn the_demo_market_keeps_its_loans_its_pause_and_its_pauser() {
    let lend_and_pause = |deps: &mut Deps| {
        for msg in [
            json!({ "set_pauser": { "address": account("pauser") } }),
            json!({ "borrow": { "amount": "5" } }),
            json!({ "pause": {} }),
        ] {
            let admin = message_info(&owner(), &[]);
            lookout_demo_market::contract::execute(deps.as_mut(), mock_env(), admin, typed(msg))
                .unwrap();
        }
    };
    let expected = json!({
        "paused": true, "paused_at_height": mock_env().block.height,
        "pauser": account("pauser"), "admin": owner(), "borrowed": "5",
    });
    for status in answers!(
        "demo-market",
        lookout_demo_market,
        json!({}),
        lend_and_pause,
        json!({ "status": {} })
    ) {
        assert_eq!(status, expected);
    }
}
