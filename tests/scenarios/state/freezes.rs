//! Two conflicting headers stop the client.

use cosmwasm_std::Event;
use lookout_api::validator::{EvidenceResponse, Incident, Onset};
use lookout_state_validator::evidence::{Evidence, Route};
use lookout_state_validator::msg::{ExecuteMsg, QueryMsg};
use lookout_tests::Outcome;

use super::scene::{Judged, OTHER, OWN, Scene, equal, incident, second, watch, watched};

impl Scene {
    fn freeze(&mut self, first: &Route, second: &Route) -> Result<Vec<Event>, String> {
        let (first, second) = (first.encode(), second.encode());
        self.send(&ExecuteMsg::Freeze { first, second })
    }

    fn honest(&self, height: u64) -> Route {
        self.watched.route(0, &[1000, height])
    }

    fn rival(&self, height: u64) -> Route {
        self.fork(height, |header| {
            header.app_hash = vec![9; 32].try_into().unwrap()
        })
    }

    fn freeze_at(&mut self, height: u64) -> Result<Vec<Event>, String> {
        self.freeze(&self.honest(height), &self.rival(height))
    }

    fn frozen_from(&self) -> Option<u64> {
        self.client().freeze.map(|freeze| freeze.from_height)
    }
}

#[test]
fn two_headers_of_one_height_freeze_the_client_and_earlier_blocks_stay_provable() {
    let mut scene = Scene::of(OTHER);
    let events = scene.freeze_at(1050).unwrap();
    assert_eq!(
        events,
        [scene.event("wasm-lookout_state_frozen", &[("from_height", "1050")])]
    );
    scene.judge_block(1048).counts();
    scene
        .judge_block(1049)
        .has_lapsed("the client is frozen from height 1050");
    scene.advance(0, &[1000, 1049]).unwrap();
    scene
        .advance(0, &[1000, 1050])
        .refused(&["frozen from height 1050"]);
}

#[test]
fn a_higher_header_that_is_not_later_freezes_it_from_the_lower_height() {
    for dated_as in [1050, 1040] {
        let mut scene = Scene::of(OTHER);
        let time = scene.watched.chain.header(dated_as).unwrap().time;
        let backdated = scene.fork(1060, |header| header.time = time);
        scene.freeze(&backdated, &scene.honest(1050)).unwrap();
        assert_eq!(scene.frozen_from(), Some(1050));
    }
}

#[test]
fn a_false_anchor_is_frozen_by_the_true_header() {
    let mut scene = Scene::of(OTHER);
    let route = scene.rival(1050).encode();
    scene.send(&ExecuteMsg::Advance { route }).unwrap();
    scene
        .freeze(&Route::new(1, vec![]), &scene.honest(1050))
        .unwrap();
    scene
        .judge_along(1, &[1050, 1060])
        .has_lapsed("frozen from height 1050");
}

#[test]
fn honest_headers_never_freeze_it() {
    let mut scene = Scene::of(OTHER);
    scene.advance(0, &[1000, 1050]).unwrap();
    let routes = [
        Route::new(0, vec![]),
        Route::new(1, vec![]),
        scene.honest(1050),
        scene.route_to(&scene.watched.block(1050)),
        scene.watched.route(0, &[1000, 1020, 1050]),
        scene.watched.route(1, &[1050, 1051]),
    ];
    for first in &routes {
        for second in &routes {
            scene.freeze(first, second).refused(&["do not conflict"]);
        }
    }
}

#[test]
fn strangers_and_expired_validators_cannot_freeze_it() {
    let mut scene = Scene::of(OTHER);
    let mut twin = watched(OTHER, watch());
    twin.chain.change_validators(0, equal(5..=8));
    let forged = scene.route_to(&twin.block(1050));
    scene
        .freeze(&scene.honest(1050), &forged)
        .refused(&["held 0 of the trusted"]);
    scene
        .at(4000)
        .freeze_at(1050)
        .refused(&["the trusting period of block 1000 ended"]);
    assert_eq!(scene.frozen_from(), None);
}

#[test]
fn a_freeze_is_an_incident_from_the_height_of_its_transaction() {
    let mut scene = Scene::of(OTHER);
    let offered = |scene: &Scene| {
        let (querier, query) = (scene.app.wrap(), QueryMsg::Evidence {});
        querier.query_wasm_smart::<EvidenceResponse>(&scene.validator, &query)
    };
    let refusal = offered(&scene).unwrap_err().to_string();
    assert!(refusal.contains("has no evidence to give"), "{refusal}");
    scene
        .judge_bytes(Evidence::Freeze.encode(), None)
        .is_refused("the client is not frozen");
    scene.at(1107).freeze_at(1050).unwrap();
    let evidence = offered(scene.at(9000)).unwrap().evidence.unwrap();
    assert_eq!(
        scene.judge_bytes(evidence, None),
        incident("frozen", Onset::Height(1107))
    );
}

#[test]
fn a_freeze_moves_only_down_and_is_then_no_new_incident() {
    let mut scene = Scene::of(OTHER);
    scene.freeze_at(1050).unwrap();
    for height in [1050, 1060] {
        scene
            .at(1200)
            .freeze_at(height)
            .refused(&["frozen from height 1050"]);
    }
    scene.freeze_at(1040).unwrap();
    assert_eq!(scene.frozen_from(), Some(1040));
    let verdict = scene.judge_bytes(Evidence::Freeze.encode(), None);
    assert_eq!(verdict, incident("frozen", Onset::Height(1100)));
}

#[test]
fn a_freeze_in_mid_window_spares_a_round_that_has_proven_a_breach() {
    let mut scene = Scene::of(OWN);
    scene.freeze_at(1050).unwrap();
    scene
        .judge_after(1060, "drained:1000", Onset::Height(1055))
        .counts();
    scene
        .judge_after(1060, "other:900", Onset::Height(1005))
        .counts();
    scene
        .judge_after(1060, "frozen", Onset::Height(1100))
        .has_lapsed("frozen");
}

#[test]
fn after_a_freeze_a_low_height_with_a_new_time_proves_nothing() {
    let mut scene = Scene::of(OTHER);
    scene.freeze_at(1050).unwrap();
    let time = scene.watched.chain.header(1200).unwrap().time;
    let forged = scene.fork(1030, |header| header.time = time);
    let breach = scene.watched.breach_by(forged, 0, 1029);
    scene.at(1210).judge(breach).has_lapsed("frozen");
}

#[test]
fn the_keys_of_an_expired_anchor_cannot_join_a_round_that_another_node_has_proven() {
    let mut scene = Scene::of(OWN);
    let chain = &scene.watched.chain;
    let mut header = chain.header(5000).unwrap();
    header.time = chain.header(1020).unwrap().time;
    let backdated = scene.route_to(&chain.sign(header, |_| Some(second(1020))).unwrap());
    let evidence = Evidence::Breach(scene.watched.breach_by(backdated, 0, 4999)).encode();
    let proven = Incident {
        id: "drained:4900".into(),
        onset: Onset::Height(4990),
    };
    let verdict = scene.at(5010).judge_bytes(evidence, Some(proven));
    verdict.has_lapsed("past its maximum age");
}
