//! An incident's id, its onset, and how long it can be proven.

use cosmwasm_std::Timestamp;
use lookout_api::validator::Onset;
use lookout_tests::{account, balance_floor};

use super::scene::{Judged, OTHER, OWN, Scene, incident, second, watch, watched};

fn drained_at(time: u64) -> lookout_api::validator::Verdict {
    incident("drained:1000", Onset::Time(second(time)))
}

fn ms(ms: u64) -> Timestamp {
    Timestamp::from_nanos(ms * 1_000_000)
}

#[test]
fn on_its_own_chain_the_onset_is_the_next_height() {
    let verdict = Scene::of(OWN).judge_block(1010);
    assert_eq!(verdict, incident("drained:1000", Onset::Height(1011)));
}

#[test]
fn on_another_chain_the_onset_is_the_vote_time_rounded_up_in_steps_from_the_header() {
    let scene = Scene::of(OTHER);
    for (voted, onset) in [
        (900_000, 1021),
        (1_011_000, 1021),
        (1_011_500, 1021),
        (1_021_000, 1021),
        (1_021_001, 1031),
    ] {
        let block = scene.voted(1011, |_| Some(ms(voted)));
        assert_eq!(scene.judge_under(&block), drained_at(onset), "{voted}");
    }
}

#[test]
fn the_vote_time_is_the_median_by_power() {
    for (powers, onset) in [
        ([10, 10, 10], 1041),
        ([21, 10, 10], 1031),
        ([10, 10, 21], 1051),
    ] {
        let mut watched = watched(OTHER, watch());
        watched
            .chain
            .change_validators(0, (1..).zip(powers).collect());
        let scene = Scene::new(watched);
        let block = scene.voted(1011, |number| Some(second(1015 + 10 * u64::from(number))));
        assert_eq!(scene.judge_under(&block), drained_at(onset), "{powers:?}");
    }
}

#[test]
fn after_a_halt_the_onset_and_the_age_run_from_the_votes() {
    let mut scene = Scene::of(OTHER);
    let block = scene.voted(1011, |_| Some(second(2005)));
    assert_eq!(scene.at(2311).judge_under(&block), drained_at(2011));
    scene
        .at(2312)
        .judge_under(&block)
        .has_lapsed("it counted until 2311");
}

/// The first validator lies about the time, in either direction.
#[test]
fn every_choice_of_votes_gives_the_same_onset() {
    let scene = Scene::of(OTHER);
    for lie in [second(1), second(1_000_000)] {
        let time = |number| match number {
            1 => lie,
            _ => ms(1_011_000 + 900 * u64::from(number)),
        };
        for left_out in 0..=4 {
            let block = scene.voted(1011, |number| (number != left_out).then(|| time(number)));
            assert_eq!(scene.judge_under(&block), drained_at(1021), "{left_out}");
        }
    }
}

#[test]
fn an_id_is_the_name_and_the_period_of_the_headers_time() {
    let mut watch = watch();
    watch
        .conditions
        .push(balance_floor("low", &account("vault"), 200));
    let mut scene = Scene::new(watched(OWN, watch));
    scene.at(1300);
    for (condition, height, id) in [
        (0, 1098, "drained:1000"),
        (0, 1099, "drained:1100"),
        (0, 1198, "drained:1100"),
        (1, 1199, "low:1200"),
    ] {
        let verdict = scene.judge(scene.watched.breach(condition, height));
        assert_eq!(verdict, incident(id, Onset::Height(height + 1)));
    }
}

#[test]
fn evidence_past_its_age_has_lapsed_and_false_evidence_is_still_refused() {
    for id in [OWN, OTHER] {
        let mut scene = Scene::of(id);
        scene.at(1321).judge_block(1010).counts();
        let verdict = scene.at(1322).judge_block(1010);
        verdict.has_lapsed("past its maximum age: it counted until 1321, and it is 1322");
        scene.judge_block(1009).is_refused("does not hold");
    }
}

#[test]
fn what_a_round_has_proven_spares_the_age_of_evidence_that_is_no_older() {
    let (own, other) = ([1021, 1022], [1031, 1032].map(second));
    for (id, [same, later]) in [
        (OWN, own.map(Onset::Height)),
        (OTHER, other.map(Onset::Time)),
    ] {
        let mut scene = Scene::of(id);
        scene.at(1400).judge_block(1020).has_lapsed("maximum age");
        scene.judge_after(1020, "drained:1000", same).counts();
        scene.judge_after(1020, "another:1000", same).counts();
        scene
            .judge_after(1020, "drained:1000", later)
            .has_lapsed("maximum age");
        scene
            .judge_after(1020, "frozen", same)
            .has_lapsed("maximum age");
        scene
            .judge_after(1009, "drained:1000", same)
            .is_refused("does not hold");
    }
}

/// Or a bribed node could commit to stale evidence, which would count only if another node alerts.
#[test]
fn a_later_onset_of_the_other_kind_spares_nothing_in_its_period() {
    let mut scene = Scene::of(OWN);
    let after =
        |scene: &Scene, time| scene.judge_after(1020, "price:1000", Onset::Time(second(time)));
    after(scene.at(1390), 1031).counts();
    after(&scene, 1099).has_lapsed("maximum age");
}
