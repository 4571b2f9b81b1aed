//! Evidence that was never good, each piece with its reason.

use cosmwasm_std::Binary;
use lookout_light::StorageProof;
use lookout_state_validator::evidence::{Evidence, Route};

use super::scene::{
    CHECKPOINT, Judged, OTHER, OWN, Scene, equal, second, stores, vault_key, watch, watched,
};

#[test]
fn only_a_block_in_which_the_condition_holds_is_an_incident() {
    let scene = Scene::of(OWN);
    scene
        .judge_block(1009)
        .is_refused("the condition does not hold");
    scene.judge_block(1010).counts();
}

#[test]
fn another_chains_header_is_refused() {
    let scene = Scene::of(OWN);
    let verdict = scene.judge(watched(OTHER, watch()).breach(0, 1010));
    verdict.is_refused("it is of the chain other-1, not of own-1");
    let mut twin = watched(OWN, watch());
    twin.chain.change_validators(0, equal(5..=8));
    let verdict = scene.judge_under(&twin.block(1011));
    verdict.is_refused("held 0 of the trusted validators' 40 voting power");
}

#[test]
fn too_little_voting_power_is_refused() {
    let scene = Scene::of(OWN);
    let block = |voters| scene.voted(1011, |number| (number <= voters).then(|| second(1011)));
    scene.judge_under(&block(3)).counts();
    scene
        .judge_under(&block(2))
        .is_refused("hold 20 of 40 voting power");
}

#[test]
fn a_repeated_signer_is_refused() {
    let scene = Scene::of(OWN);
    let block = scene.voted(1011, |number| (number <= 2).then(|| second(1011)));
    let mut hop = serde_json::json!(scene.watched.hop(CHECKPOINT, &block));
    hop["validators"][2] = hop["validators"][0].clone();
    let route = Route::new(0, vec![serde_json::from_value(hop).unwrap()]);
    let verdict = scene.judge(scene.watched.breach_by(route, 0, 1010));
    verdict.is_refused("appears twice");
}

#[test]
fn a_forged_time_or_signature_is_refused_also_beyond_the_needed_two_thirds() {
    let scene = Scene::of(OTHER);
    let good = serde_json::json!(scene.watched.hop(CHECKPOINT, &scene.watched.block(1011)));
    let signature = Binary::from([1; 64]).to_base64();
    for place in 0..4 {
        for (field, forged) in [
            ("nanos", (-1).into()),
            ("signature", signature.clone().into()),
        ] {
            let mut hop = good.clone();
            hop["validators"][place][1][field] = forged;
            let route = Route::new(0, vec![serde_json::from_value(hop).unwrap()]);
            let verdict = scene.judge(scene.watched.breach_by(route, 0, 1010));
            verdict.is_refused("the signature of validator");
        }
    }
}

#[test]
fn a_proof_of_another_key_store_or_height_is_refused() {
    let scene = Scene::of(OWN);
    let prove = |store, key: &[u8], height| scene.watched.chain.prove(store, key, height).unwrap();
    let noise = StorageProof {
        entry: b"?".into(),
        store: b"?".into(),
    };
    for (proof, reason) in [
        (prove("bank", &[9], 1005), "of another key"),
        (prove("twin", &vault_key(), 1005), "of another store"),
        (prove("bank", &vault_key(), 1010), "of another height"),
        (noise, "not a pair of ICS-23 proofs"),
    ] {
        let mut breach = scene.watched.breach(0, 1005);
        breach.proofs = vec![Some(proof)];
        scene.judge(breach).is_refused(reason);
    }
}

#[test]
fn a_balance_that_is_proven_absent_is_zero_and_one_that_is_left_out_is_unknown() {
    let mut scene = Scene::of(OWN);
    scene.watched.chain.record(1005, second(1005), stores(None));
    let mut breach = scene.watched.breach(0, 1004);
    scene.judge(breach.clone()).counts();
    breach.proofs = vec![None];
    scene
        .judge(breach.clone())
        .is_refused("`held` cannot be evaluated: its value is not proven");
    breach.proofs.clear();
    scene
        .judge(breach)
        .is_refused("reads 1 places, and the evidence is about 0");
}

#[test]
fn a_held_balance_cannot_be_shown_absent_by_the_gap_beside_it() {
    let scene = Scene::of(OWN);
    let mut breach = scene.watched.breach(0, 1005);
    breach.proofs = vec![scene.watched.chain.prove("bank", &[1], 1005).ok()];
    scene.judge(breach).is_refused("of another key");
}

#[test]
fn no_block_before_the_checkpoint_counts() {
    let mut watched = watched(OWN, watch());
    watched.checkpoint = 1050;
    let scene = Scene::new(watched);
    scene.judge_block(1050).counts();
    for height in [1049, 1010] {
        scene
            .judge_block(height)
            .is_refused("not later than the trusted block 1050");
    }
}

#[test]
fn a_header_from_the_future_is_refused() {
    Scene::of(OTHER)
        .judge_block(1699)
        .is_refused("over ten minutes ahead");
}

#[test]
fn a_condition_or_an_anchor_that_does_not_exist_is_refused() {
    let scene = Scene::of(OWN);
    let mut breach = scene.watched.breach(0, 1010);
    breach.condition = 1;
    scene.judge(breach).is_refused("there is no condition 1");
    scene
        .judge_along(1, &[1005, 1011])
        .is_refused("there is no anchor 1");
}

#[test]
fn a_route_has_one_to_eight_hops() {
    let scene = Scene::of(OWN);
    let along =
        |hops: u64| scene.judge_along(0, &Vec::from_iter((0..=hops).map(|it| 1000 + it * 11)));
    along(0).is_refused("1 to 8 headers, and this one has 0");
    along(8).counts();
    along(9).is_refused("1 to 8 headers, and this one has 9");
}

#[test]
fn evidence_with_a_byte_more_or_any_fewer_is_refused() {
    let scene = Scene::of(OWN);
    let good = scene.watched.evidence(0, 1010);
    let longer = [&good, &Evidence::Freeze.encode()].map(|it| [it, &[0][..]].concat());
    let shorter = (0..good.len()).map(|length| good[..length].to_vec());
    for bytes in shorter.chain(longer) {
        scene
            .judge_bytes(bytes.into(), None)
            .is_refused("not evidence for a state validator");
    }
}
