//! Advancing the light client, and what happens if nobody does.

use lookout_api::validator::Onset;
use lookout_state_validator::evidence::Route;
use lookout_state_validator::msg::{ExecuteMsg, QueryMsg};
use lookout_state_validator::response::{AnchorsResponse, ValidatorsResponse};
use lookout_tests::Outcome;

use super::scene::{Judged, OTHER, OWN, Scene, equal, second};

/// Validators 1 to 4 give way to 5 to 8 at block 1020, all at once.
fn replaced() -> Scene {
    let mut scene = Scene::of(OTHER);
    scene.watched.chain.change_validators(1020, equal(5..=8));
    scene
}

#[test]
fn an_advance_makes_an_anchor_of_each_header_and_announces_it() {
    let mut scene = Scene::of(OTHER);
    let events = scene.advance(0, &[1000, 1030, 1060]).unwrap();
    let anchored = |number, height: u64| {
        let hash = scene.watched.chain.header(height).unwrap().hash();
        let (height, hash) = (height.to_string(), hash.to_string().to_lowercase());
        let attributes = [("anchor", number), ("height", &*height), ("hash", &*hash)];
        scene.event("wasm-lookout_state_anchored", &attributes)
    };
    assert_eq!(events, [anchored("1", 1030), anchored("2", 1060)]);
    let client = scene.client();
    assert_eq!(
        (
            client.anchor_count,
            client.latest.number,
            client.latest.height
        ),
        (3, 2, 1060)
    );
    assert_eq!(
        (client.proves_until, client.expires_at),
        (second(3760), second(4060))
    );
    scene.judge_along(2, &[1060, 1070]).counts();
}

#[test]
fn an_advance_to_an_older_block_leaves_the_latest_anchor() {
    let mut scene = Scene::of(OTHER);
    scene.advance(0, &[1000, 1060]).unwrap();
    scene.advance(0, &[1000, 1030]).unwrap();
    assert_eq!(
        (scene.client().anchor_count, scene.client().latest.height),
        (3, 1060)
    );
}

#[test]
fn no_advance_makes_good_evidence_bad() {
    let mut scene = replaced();
    let before = scene.judge_block(1010);
    before.counts();
    scene.advance(0, &[1000, 1011, 1019, 1090]).unwrap();
    scene.advance(0, &[1000, 1005]).unwrap();
    assert_eq!(scene.judge_block(1010), before);
}

#[test]
fn evidence_bridges_a_wholly_replaced_set_without_an_advance() {
    let scene = replaced();
    scene
        .judge_block(1050)
        .is_refused("held 0 of the trusted validators' 40");
    scene
        .judge_along(0, &[1000, 1018, 1051])
        .is_refused("does not verify from block 1018");
    scene.judge_along(0, &[1000, 1019, 1051]).counts();
}

#[test]
fn a_bad_route_advances_nothing() {
    let mut scene = replaced();
    scene
        .advance(0, &[1000, 1018, 1051])
        .refused(&["does not verify from block 1018"]);
    scene.advance(0, &[1000]).refused(&["1 to 8 headers"]);
    scene
        .advance(1, &[1000, 1010])
        .refused(&["there is no anchor 1"]);
    let good = scene.watched.route(0, &[1000, 1010]).encode();
    let route = [&good, &[0][..]].concat().into();
    scene
        .send(&ExecuteMsg::Advance { route })
        .refused(&["the bytes are not a route"]);
    assert_eq!(scene.client().anchor_count, 1);
}

#[test]
fn a_bridge_cannot_name_validators_of_its_own() {
    let scene = Scene::of(OTHER);
    let mut bridge = scene.watched.block(1019);
    let usurpers = replaced().watched;
    bridge.next_validators = usurpers.chain.validators(1020);
    let hops = vec![
        scene.watched.hop(1000, &bridge),
        usurpers.hop(1019, &usurpers.block(1051)),
    ];
    let verdict = scene.judge(scene.watched.breach_by(Route::new(0, hops), 0, 1050));
    verdict.is_refused("does not verify from block 1019");
}

/// The checkpoint is trusted until 4000, and evidence counts for 300 seconds.
#[test]
fn an_anchor_proves_only_what_lapses_before_it_expires() {
    for id in [OWN, OTHER] {
        let mut scene = Scene::of(id);
        scene.at(3999).judge_block(3688).counts();
        scene.at(4000).judge_block(3688).has_lapsed("maximum age");
        let expired = "the client had expired for this block: anchor 0 proves onsets before 3700";
        scene.at(3700).judge_block(3689).has_lapsed(expired);
        scene
            .judge_after(3689, "drained:3600", Onset::Height(1))
            .has_lapsed(expired);
        scene
            .judge_along(0, &[1000, 3000, 3690])
            .has_lapsed(expired);
        scene.advance(0, &[1000, 3000]).unwrap();
        scene.judge_along(1, &[3000, 3690]).counts();
    }
}

#[test]
fn an_expired_client_cannot_be_advanced() {
    let mut scene = Scene::of(OTHER);
    scene.at(3999).advance(0, &[1000, 1001]).unwrap();
    let late = scene.at(4000).advance(0, &[1000, 3990]);
    late.refused(&["the trusting period of block 1000 ended at 4000"]);
}

/// Or a bribed node could commit to a route from the next anchor, and then add a fresh one if another
/// node alerts, and otherwise an old one, by which its evidence would lapse at no cost.
#[test]
fn a_sender_cannot_choose_afterwards_which_block_its_route_starts_from() {
    let mut scene = Scene::of(OTHER);
    scene.at(3800).advance(0, &[1000, 1001]).unwrap();
    scene
        .judge_along(1, &[3700, 3750])
        .is_refused("it was packed to follow block 3700");
}

#[test]
fn anchors_come_in_pages() {
    let mut scene = Scene::of(OTHER);
    for last in (0..13).map(|route| 8 * route) {
        let height = 1000 + u64::from(last);
        (scene.advance(last, &Vec::from_iter(height..=height + 8))).unwrap();
    }
    for (start_after, limit, numbers) in [
        (None, None, 0..30),
        (None, Some(1000), 0..100),
        (Some(3), Some(2), 4..6),
        (Some(99), None, 100..105),
        (Some(104), None, 0..0),
        (Some(u32::MAX), None, 0..0),
    ] {
        let page: AnchorsResponse = scene.query(QueryMsg::Anchors { start_after, limit });
        assert!(
            page.anchors.iter().map(|it| it.number).eq(numbers),
            "{start_after:?}"
        );
    }
}

#[test]
fn an_anchor_lists_the_next_blocks_validators_strongest_first() {
    let mut scene = Scene::of(OTHER);
    scene
        .watched
        .chain
        .change_validators(1020, vec![(1, 5), (2, 7)]);
    scene.advance(0, &[1000, 1019]).unwrap();
    let listed: ValidatorsResponse = scene.query(QueryMsg::Validators { anchor: 1 });
    let listed = (listed.validators.iter()).map(|it| (it.key.to_vec(), it.power.u64()));
    let key = |place: usize| {
        scene.watched.chain.validators(1020)[place]
            .pub_key
            .to_bytes()
    };
    assert_eq!(Vec::from_iter(listed), [(key(1), 7), (key(0), 5)]);
}

#[test]
fn a_header_becomes_an_anchor_once() {
    let mut scene = Scene::of(OTHER);
    scene.advance(0, &[1000, 1050]).unwrap();
    (scene.advance(0, &[1000, 1050])).refused(&["block 1050 is an anchor already"]);
    scene.advance(0, &[1000, 1050, 1060]).unwrap();
    assert_eq!(scene.client().anchor_count, 3);
}
