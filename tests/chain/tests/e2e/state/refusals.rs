//! Real headers and proofs that raise no alert, each with its reason.

use cosmwasm_std::Binary;
use lookout_api::ExecuteMsg;
use lookout_api::response::NodeStatus;
use lookout_api::validator::Verdict;
use lookout_chain_tests::{
    Plan, RESERVES, Staking, Token, chain, other_chain, other_rpcs, wait_for,
};
use lookout_light::{LightBlock, StorageProof};
use lookout_node::chain::Msg;
use lookout_node::cosmrs::tendermint::block::CommitSig;
use lookout_node::facts::Archive;
use lookout_state_validator::evidence::Evidence;
use serde_json::json;

use super::{PENALTIES, Validator, light_block, timing, timing_of, unbacked};

/// The block, with only its first two votes.
fn half_signed(block: &LightBlock) -> LightBlock {
    let mut block = block.clone();
    let votes = block.signed_header.commit.signatures.iter_mut();
    (votes.filter(|vote| vote.is_commit()).skip(2))
        .for_each(|it| *it = CommitSig::BlockIdFlagAbsent);
    block
}

/// Evidence in which one voter stands in for every validator.
fn with_one_signer_throughout(evidence: &Binary) -> Binary {
    let mut json = serde_json::to_value(Evidence::decode(evidence).unwrap()).unwrap();
    let members = json["Breach"]["route"]["hops"][0]["validators"]
        .as_array_mut()
        .unwrap();
    let voter = members.iter().find(|it| !it[1].is_null()).unwrap().clone();
    members.fill(voter);
    serde_json::from_value::<Evidence>(json).unwrap().encode()
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn false_headers_and_proofs_raise_no_alert_on_two_chains() {
    Staking::set_powers([1000; 4]);
    let [operator, node] = chain().accounts();
    let mut token = Token::new(other_chain());
    let (validator, deployment) = Validator::deploy(
        (Plan::always_open(), operator),
        other_chain(),
        &unbacked(&token),
        timing(),
    );
    let settings = json!({ "watched_chain": { "id": other_chain().id(), "rpc": other_rpcs() } });
    deployment.stake_with(&node, PENALTIES, settings);
    let height = token.breach_for_one_block().height;
    let (block, proofs) = (
        light_block(other_chain(), height + 1),
        validator.proofs(height),
    );
    let with_block = |block: &LightBlock| validator.evidence_of(block, proofs.clone());
    let with_reserves =
        |proof: StorageProof| validator.evidence_of(&block, vec![proof, proofs[1].clone()]);
    let supply = other_chain().rpc.prove("bank", b"\0inj", height).unwrap();
    let foreign = light_block(chain(), chain().height());
    let sound = light_block(other_chain(), height);
    let cases = [
        (with_block(&foreign), "is of the chain lookout-1"),
        (
            with_block(&half_signed(&block)),
            "hold 2000 of 4000 voting power",
        ),
        (
            with_one_signer_throughout(&with_block(&block)),
            "appears twice",
        ),
        (with_reserves(supply), "of another key"),
        (with_reserves(proofs[1].clone()), "of another store"),
        (with_block(&sound), "of another height"),
    ];
    deployment.wait_for_status(&node, NodeStatus::OnDuty);

    let alert = |evidence| {
        let alert = ExecuteMsg::Alert {
            node: None,
            evidence,
            vrf_proof: None,
        };
        let msg = Msg::execute(&deployment.contract, &alert, vec![]).unwrap();
        node.sender().send(&[msg])
    };
    for (evidence, reason) in cases {
        let refusal = alert(evidence).unwrap_err().to_string();
        assert!(refusal.contains(reason), "{reason}: {refusal}");
    }
    assert!(deployment.proven().is_empty());
    wait_for("the true evidence to count", || {
        alert(with_block(&block)).ok()
    });
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn evidence_past_its_age_and_an_expired_client_lapse() {
    let [operator] = chain().accounts();
    let mut token = Token::new(chain());
    let conditions = unbacked(&token);
    // Storing the code takes a while, which a short trusting period does not have.
    chain().code_id("state-validator");
    let [brief, neglected] = [timing_of(8, 3_600), timing_of(5, 15)].map(|timing| {
        let checkpoint = light_block(chain(), chain().height());
        Validator::by_hand(&operator, checkpoint, &conditions, timing)
    });
    let height = token.mint(RESERVES);
    let lapse = |verdict| match verdict {
        Verdict::Incident(_) => None,
        Verdict::Lapsed { reason } => Some(reason),
        Verdict::Refused { reason } => panic!("authentic evidence was refused: {reason}"),
    };

    let evidence = brief.evidence(height);
    assert_eq!(lapse(brief.verdict(evidence.clone())), None);
    let reason = wait_for("a lapse", || lapse(brief.verdict(evidence.clone())));
    assert!(reason.contains("past its maximum age"), "{reason}");

    let client = wait_for("expiry", || {
        Some(neglected.client()).filter(|client| client.time > client.expires_at)
    });
    assert_eq!(client.anchor_count, 1);
    let reason = lapse(neglected.verdict(neglected.evidence(chain().height()))).unwrap();
    assert!(reason.contains("the client had expired"), "{reason}");
}
