//! Sequential in the private order. Slots have 2 blocks.

use cosmwasm_std::HexBinary;
use lookout_api::response::{CheckAlertResponse, RefusalCode, SlotsResponse};
use lookout_api::{ExecuteMsg, QueryMsg, vrf};
use lookout_game::Round;
use lookout_tests::*;
use lookout_vrf::SecretKey;
use serde_json::json;

fn alert_with(suite: &mut Suite, number: usize, vrf_proof: Option<HexBinary>) -> Sent {
    let evidence = suite.validator.incident("stale");
    suite.send(
        &node(number),
        &ExecuteMsg::Alert {
            node: None,
            evidence,
            vrf_proof,
        },
    )
}

#[test]
fn the_alerter_is_paid_by_the_slots_that_the_proof_puts_before_it() {
    let mut suite = Protocol::Vrf.with_nodes(5).build();
    let order = suite.order(3);
    suite.go_to(3, 4);
    let proof = suite.vrf_proof(3);
    alert_with(&mut suite, order[3], proof.clone()).refused(&["has slot 4"]);
    alert_with(&mut suite, order[2], proof).unwrap();
    let mut expected = vec![(order[0], -100), (order[1], -100), (order[2], 200)];
    expected.sort_unstable();
    assert_eq!(suite.payoffs(3), expected);
}

#[test]
fn every_order_of_three_comes_up() {
    let suite = Protocol::Vrf.with_nodes(3).build();
    let orders: std::collections::BTreeSet<_> = (0..60).map(|round| suite.order(round)).collect();
    assert_eq!(orders.len(), 6);
}

#[test]
fn only_this_rounds_proof_for_this_contract_and_key_will_do() {
    let mut suite = Protocol::Vrf.with_nodes(1).build();
    suite.go_to(1, 0);
    let contract = suite.contract.to_string();
    let prove = |secret, chain, contract| {
        let input = vrf::input(chain, contract, Round(1));
        Some(SecretKey::from_bytes(&secret).prove(&input).unwrap().into())
    };
    for proof in [
        None,
        Some([0; 80].into()),
        Some([1; 5000].into()),
        suite.vrf_proof(0),
        suite.vrf_proof(2),
        prove([9; 32], "lookout-test", &contract),
        prove(VRF_SECRET, "other-1", &contract),
        prove(VRF_SECRET, "lookout-test", "other"),
    ] {
        alert_with(&mut suite, 1, proof.clone()).refused(&["VRF proof of round 1"]);
        let answer = suite.query(QueryMsg::CheckAlert {
            node: node(1).into(),
            evidence: suite.validator.incident("stale"),
            at_height: None,
            vrf_proof: proof,
        });
        assert!(matches!(
            answer,
            CheckAlertResponse::Refused {
                code: RefusalCode::BadVrfProof,
                ..
            }
        ));
    }
    alert_with(&mut suite, 1, prove(VRF_SECRET, "lookout-test", &contract)).unwrap();
}

#[test]
fn without_a_proof_the_order_cannot_be_read() {
    let suite = Protocol::Vrf.with_nodes(3).build();
    suite
        .try_query::<SlotsResponse>(&json!({ "slots": {} }))
        .refused(&["VRF proof"]);
}

#[test]
fn a_weak_or_malformed_key_is_refused_at_instantiation() {
    let identity = format!("01{}", "00".repeat(31));
    for (key, complaint) in [(identity.as_str(), "small order"), ("0102", "32 bytes")] {
        let plan = Protocol::Vrf
            .with_nodes(0)
            .set("rules.order.vrf.public_key", key);
        plan.try_build().refused(&[complaint]);
    }
}

#[test]
fn a_proof_is_refused_where_the_order_is_not_private() {
    for protocol in [Protocol::Lockstep, Protocol::Sequential] {
        let mut suite = protocol.with_nodes(1).build();
        alert_with(suite.go_to(0, 0), 1, Some([0; 80].into())).refused(&["has no VRF"]);
    }
}
