//! Instantiation and migration.

use cosmwasm_std::testing::{message_info, mock_dependencies, mock_env};
use cosmwasm_std::{coins, from_json};
use lookout_price_deviation::ContractError;
use lookout_price_deviation::contract::{instantiate, migrate, query};
use lookout_price_deviation::msg::{MigrateMsg, QueryMsg};
use serde_json::{Value, json};

use crate::suite::{Suite, terms};

const SIGNER: &str = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";

#[test]
fn a_bad_term_is_named() {
    for (field, value, message) in [
        ("signers", json!([]), "number of signers is 0"),
        (
            "signers",
            json!(vec![SIGNER; 33]),
            "number of signers is 33",
        ),
        (
            "signers",
            json!([SIGNER, SIGNER[2..].to_lowercase(), SIGNER]),
            "twice",
        ),
        (
            "signers",
            json!([SIGNER, "0xabcd", SIGNER]),
            "\"0xabcd\" is not",
        ),
        ("threshold", json!(0), "threshold is 0"),
        (
            "threshold",
            json!(6),
            "threshold is 6, and must be from 1 to 5",
        ),
        ("report_feed", json!("ETH "), "\"ETH \" is not"),
        ("report_decimals", json!(37), "report_decimals is 37"),
        ("max_deviation_bps", json!(0), "max_deviation_bps is 0"),
        (
            "max_deviation_bps",
            json!(10_000),
            "max_deviation_bps is 10000",
        ),
        (
            "max_report_age_seconds",
            json!(0),
            "max_report_age_seconds is 0",
        ),
        (
            "feed",
            json!({"pyth": {"address": "nobody", "id": "07"}}),
            "nobody",
        ),
    ] {
        let mut msg = json!(terms());
        msg[field] = value;
        let error = Suite::with(serde_json::from_value(msg).unwrap())
            .err()
            .unwrap();
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn coins_and_a_feed_that_does_not_answer_are_refused() {
    let mut deps = mock_dependencies();
    let operator = deps.api.addr_make("operator");
    let mut send = |funds| {
        instantiate(
            deps.as_mut(),
            mock_env(),
            message_info(&operator, funds),
            terms(),
        )
    };
    let coin = coins(1, "ucoin");
    assert!(matches!(send(&coin), Err(ContractError::Payment(_))));
    assert!(matches!(send(&[]), Err(ContractError::Feed(_))));
}

#[test]
fn the_config_reads_back_with_eight_decimals_by_default() {
    let mut msg = json!(terms());
    msg.as_object_mut().unwrap().remove("report_decimals");
    let suite = Suite::with(serde_json::from_value(msg.clone()).unwrap()).unwrap();
    let config = query(suite.deps.as_ref(), mock_env(), QueryMsg::Config {}).unwrap();
    msg["report_decimals"] = 8.into();
    assert_eq!(from_json::<Value>(config).unwrap(), msg);
}

#[test]
fn only_this_contracts_earlier_state_migrates() {
    for (name, version, accepted) in [
        ("crates.io:lookout-price-deviation", "0.0.1", true),
        ("crates.io:lookout-price-deviation", "99.0.0", false),
        ("crates.io:lookout-stale-feed", "0.0.1", false),
    ] {
        let mut deps = Suite::new().deps;
        cw2::set_contract_version(&mut deps.storage, name, version).unwrap();
        assert_eq!(
            migrate(deps.as_mut(), mock_env(), MigrateMsg {}).is_ok(),
            accepted
        );
    }
}
